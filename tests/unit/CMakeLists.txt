# The folders here mirror those of native/src. The solver's tests are a program of their own, which links no
# GDAL: that proves that the solver needs none, and keeps a build under ThreadSanitizer short.
find_package(Catch2 2 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
include(Catch)

add_library(test_support STATIC main.cpp networks.cpp reference.cpp)
set_target_properties(test_support PROPERTIES UNITY_BUILD OFF)
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC contraflow_model contraflow_lemon Catch2::Catch2)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS base/*.cpp model/*.cpp simulate/*.cpp best_case/*.cpp paper/*.cpp
     search/*.cpp engine/*.cpp)
add_executable(solver_tests ${sources})
target_link_libraries(solver_tests PRIVATE test_support contraflow_solver)
contraflow_unite_by_folder(solver_tests)
catch_discover_tests(solver_tests PROPERTIES LABELS solver)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS platform/*.cpp import/*.cpp prepare/*.cpp markup/*.cpp store/*.cpp export/*.cpp
     report/*.cpp jobs/*.cpp)
add_executable(io_tests ${sources})
target_link_libraries(io_tests PRIVATE test_support contraflow_jobs nlohmann_json::nlohmann_json)
target_compile_definitions(io_tests PRIVATE SAMPLE_DATA="${PROJECT_SOURCE_DIR}/sample_data")
contraflow_unite_by_folder(io_tests)
catch_discover_tests(io_tests PROPERTIES LABELS io)
