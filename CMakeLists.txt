cmake_minimum_required(VERSION 3.25)

# QGIS reads the version from the plugin's metadata, so that is its one place.
set(metadata "${CMAKE_CURRENT_SOURCE_DIR}/qgis_plugin/contraflow/metadata.txt")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${metadata}")
file(STRINGS "${metadata}" version REGEX "^version=")
string(REPLACE "version=" "" version "${version}")
project(contraflow VERSION ${version} LANGUAGES C CXX
        DESCRIPTION "Evacuation times, and the roads to reverse to shorten them")

option(CONTRAFLOW_TESTS "Build the unit tests and benchmarks" OFF)
set(CONTRAFLOW_SANITIZE "" CACHE STRING "address for ASan and UBSan, or thread for TSan; both keep assertions")
option(CONTRAFLOW_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

# LEMON's CostScaling does not compile as C++20.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

if(NOT MSVC)
  # No fused multiply-add: one seed must give one plan on every processor.
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off $<$<BOOL:${CONTRAFLOW_WERROR}>:-Werror>)
endif()
# Or else position-independent code keeps GCC from inlining any function that is not private to its file.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
if(CONTRAFLOW_SANITIZE STREQUAL "thread")
  add_compile_options(-O1 -g1 -fsanitize=thread)
  add_link_options(-fsanitize=thread)
elseif(CONTRAFLOW_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                      -D_GLIBCXX_ASSERTIONS)
  # Under the sanitizers, GCC 12 gives this warning falsely inside <regex>.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  add_link_options(-fsanitize=address,undefined)
endif()

include(cmake/Unity.cmake)
add_subdirectory(native)
if(CONTRAFLOW_WINDOWS_LIBRARIES)
  include(cmake/windows/Install.cmake)
elseif(PROJECT_IS_TOP_LEVEL AND NOT CONTRAFLOW_SANITIZE AND NOT WIN32)
  include(cmake/Install.cmake)
  include(cmake/Package.cmake)
endif()
if(CONTRAFLOW_TESTS)
  enable_testing()
  add_subdirectory(tests/unit)
  add_subdirectory(benchmarks)
endif()

# The sanitizers run unit tests alone, and the thread sanitizer only the solver's.
if(CONTRAFLOW_SANITIZE AND CONTRAFLOW_TESTS)
  set_target_properties(contraflow_cli steadiness textbook_solve time_simulation PROPERTIES EXCLUDE_FROM_ALL ON)
  # These take far longer to optimise than to run.
  foreach(target contraflow_jobs solver_tests io_tests)
    target_compile_options(${target} PRIVATE -O0)
  endforeach()
  if(CONTRAFLOW_SANITIZE STREQUAL "thread")
    set_target_properties(contraflow_io contraflow_jobs io_tests PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endif()
