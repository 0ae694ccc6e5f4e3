# Fails if a source includes a header from a folder that it must not know. docs/architecture.md says why.
#   cmake -DSOURCES=native/src -P CheckLayers.cmake
cmake_minimum_required(VERSION 3.25)

# Along each chain, a folder may include itself and those before it. Folders on no common chain never meet.
set(solving base model simulate best_case/graph best_case/network best_case/timing best_case/schedule paper
            best_case/corridors best_case search engine jobs study)
set(files base platform platform/posix platform/windows model
          import/tables import/gis import/map import/tags prepare/places prepare/turns prepare/directions prepare/noding
          prepare/people prepare/scenario import/formats markup store/styles store export export/sumo report report/pages jobs study)

file(GLOB_RECURSE sources RELATIVE "${SOURCES}" "${SOURCES}/*.cpp" "${SOURCES}/*.hpp")
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH from)
  file(STRINGS "${SOURCES}/${source}" lines REGEX "^ *# *include *(\"|<(simulate|best_case|paper|search|engine|import|prepare|markup|store|export|report|jobs|study|platform)/)")
  foreach(line IN LISTS lines)
    string(REGEX REPLACE "^[^\"<]*[\"<]([^\">]*).*" "\\1" header "${line}")
    cmake_path(GET header PARENT_PATH to)
    set(allowed OFF)
    foreach(chain solving files)
      list(FIND ${chain} "${from}" own)
      list(FIND ${chain} "${to}" other)
      if(to STREQUAL "contraflow" OR (other GREATER_EQUAL 0 AND own GREATER_EQUAL other))
        set(allowed ON)
      endif()
    endforeach()
    # The model lies on both chains, and the solvers must not reach the platform through it.
    if(NOT allowed OR (from MATCHES "^model" AND to MATCHES "^platform"))
      message(SEND_ERROR "${source} must not include ${header}. cmake/CheckLayers.cmake has the order.")
    endif()
  endforeach()
endforeach()
