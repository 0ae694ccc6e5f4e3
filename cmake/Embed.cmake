# Builds the data files under native/src into the program.
# - A source takes in a .toml, .css or .wkt file as a string literal, with #include "PATH.inc".
# - markup/templates.inc lists every .mustache file by its name, for markup/templates.cpp.
function(contraflow_embed folder)
  file(GLOB_RECURSE files RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/src" CONFIGURE_DEPENDS
       src/*.toml src/*.css src/*.wkt src/*.mustache)
  set(templates "")
  set(names "")
  foreach(file IN LISTS files)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "src/${file}")
    file(READ "src/${file}" content)
    if(file MATCHES "([^/]+)\\.mustache$")
      if(CMAKE_MATCH_1 IN_LIST names)
        message(FATAL_ERROR "Two templates are named ${CMAKE_MATCH_1}.mustache. Rename src/${file}.")
      endif()
      list(APPEND names "${CMAKE_MATCH_1}")
      string(APPEND templates "{\"${CMAKE_MATCH_1}\", R\"embedded(${content})embedded\"},\n")
    else()
      contraflow_write_if_changed("${folder}/${file}.inc" "R\"embedded(${content})embedded\"\n")
    endif()
  endforeach()
  contraflow_write_if_changed("${folder}/markup/templates.inc" "${templates}")
endfunction()

function(contraflow_write_if_changed path content)
  file(WRITE "${path}.new" "${content}")
  file(COPY_FILE "${path}.new" "${path}" ONLY_IF_DIFFERENT)
endfunction()
