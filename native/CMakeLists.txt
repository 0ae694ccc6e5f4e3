find_package(Threads REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(LEMON CONFIG REQUIRED NAMES LEMON lemon)
find_package(GDAL CONFIG REQUIRED)
find_package(GEOS CONFIG REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(EXPAT REQUIRED)
find_package(tomlplusplus CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_path(OSMIUM_INCLUDE_DIR osmium/version.hpp REQUIRED)
find_path(MUSTACHE_INCLUDE_DIR kainjow/mustache.hpp REQUIRED)

include(${PROJECT_SOURCE_DIR}/cmake/MendLemon.cmake)
contraflow_mend_lemon("${CMAKE_CURRENT_BINARY_DIR}/generated")
add_library(contraflow_lemon INTERFACE)
target_include_directories(contraflow_lemon SYSTEM INTERFACE "${CMAKE_CURRENT_BINARY_DIR}/generated" ${LEMON_INCLUDE_DIRS})
target_link_libraries(contraflow_lemon INTERFACE ${LEMON_LIBRARIES})

include(${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
contraflow_embed("${CMAKE_CURRENT_BINARY_DIR}/generated")

file(GLOB_RECURSE all_sources CONFIGURE_DEPENDS src/*.cpp src/*.hpp)
set(layer_check ${PROJECT_SOURCE_DIR}/cmake/CheckLayers.cmake)
add_custom_command(OUTPUT layers.checked DEPENDS ${all_sources} ${layer_check} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DSOURCES=${CMAKE_CURRENT_SOURCE_DIR}/src -P ${layer_check}
  COMMAND ${CMAKE_COMMAND} -E touch layers.checked)
add_custom_target(contraflow_layers DEPENDS layers.checked)

# contraflow_library(NAME FOLDER...) makes one static library of some folders of src/.
function(contraflow_library name)
  list(TRANSFORM ARGN REPLACE ".+" "src/\\0/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  add_library(contraflow_${name} STATIC ${sources})
  target_include_directories(contraflow_${name} PUBLIC include src)
  add_dependencies(contraflow_${name} contraflow_layers)
  contraflow_unite_by_folder(contraflow_${name})
endfunction()

contraflow_library(model base model)
target_link_libraries(contraflow_model PUBLIC Threads::Threads fmt::fmt)

contraflow_library(solver simulate best_case paper search engine)
target_link_libraries(contraflow_solver PUBLIC contraflow_model PRIVATE contraflow_lemon)

# For a project that fetches this one, and needs contraflow/solve.hpp alone.
add_library(contraflow::solver ALIAS contraflow_solver)

set(file_folders import prepare markup store export report)
if(WIN32)
  contraflow_library(io platform/windows ${file_folders})
  target_compile_definitions(contraflow_io PUBLIC NOMINMAX)
  # libosmium includes windows.h, whose macros take words such as `near`.
  set_source_files_properties(src/import/formats/osm_file.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  # The last six are for a static GDAL and PROJ.
  target_link_libraries(contraflow_io PRIVATE ntdll ws2_32 wbemuuid psapi ole32 oleaut32 shell32)
else()
  contraflow_library(io platform/posix ${file_folders})
endif()
target_link_libraries(contraflow_io PUBLIC contraflow_model GDAL::GDAL GEOS::geos_c
  PRIVATE ZLIB::ZLIB BZip2::BZip2 EXPAT::EXPAT tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json)
target_include_directories(contraflow_io SYSTEM PUBLIC ${OSMIUM_INCLUDE_DIR}
  PRIVATE ${MUSTACHE_INCLUDE_DIR} "${CMAKE_CURRENT_BINARY_DIR}/generated")

contraflow_library(jobs jobs study)
target_link_libraries(contraflow_jobs PUBLIC contraflow_solver contraflow_io
  PRIVATE nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
target_compile_definitions(contraflow_jobs PRIVATE CONTRAFLOW_VERSION="${PROJECT_VERSION}")

# What other programs link.
add_library(contraflow INTERFACE)
add_library(contraflow::contraflow ALIAS contraflow)
target_include_directories(contraflow INTERFACE include)
target_compile_features(contraflow INTERFACE cxx_std_17)
target_link_libraries(contraflow INTERFACE $<LINK_ONLY:contraflow_jobs>)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(contraflow_cli ${cli_sources})
set_target_properties(contraflow_cli PROPERTIES OUTPUT_NAME contraflow)
target_link_libraries(contraflow_cli PRIVATE contraflow_jobs CLI11::CLI11)
if(MINGW)
  enable_language(RC)
  target_sources(contraflow_cli PRIVATE src/platform/windows/program.rc)
  set_property(SOURCE src/platform/windows/program.rc PROPERTY OBJECT_DEPENDS
               ${CMAKE_CURRENT_SOURCE_DIR}/src/platform/windows/program.manifest)
  # As much stack for each thread as Linux gives.
  target_link_options(contraflow_cli PRIVATE LINKER:--stack,0x800000)
endif()
