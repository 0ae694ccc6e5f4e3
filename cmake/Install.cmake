# What `cmake --install` puts where: the program, the library with its CMake package, and the documents.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Installed, the layers are one shared library, so that its users need none of our dependencies' headers.
add_library(contraflow_shared SHARED $<TARGET_OBJECTS:contraflow_model> $<TARGET_OBJECTS:contraflow_solver>
            $<TARGET_OBJECTS:contraflow_io> $<TARGET_OBJECTS:contraflow_jobs>)
target_link_libraries(contraflow_shared PRIVATE contraflow_jobs)
target_compile_features(contraflow_shared INTERFACE cxx_std_17)
# The options are plain structs that grow, so each minor version is an ABI of its own.
set_target_properties(contraflow_shared PROPERTIES OUTPUT_NAME contraflow EXPORT_NAME contraflow
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
                      LINKER_LANGUAGE CXX INSTALL_RPATH_USE_LINK_PATH ON)
set_target_properties(contraflow_cli PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS contraflow_cli)
install(TARGETS contraflow_shared EXPORT contraflow INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY native/include/contraflow TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/contraflow)
install(EXPORT contraflow NAMESPACE contraflow:: FILE contraflowConfig.cmake DESTINATION ${package_folder})
# A program that was written for an earlier release still compiles.
write_basic_package_version_file(contraflowConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/contraflowConfigVersion.cmake" DESTINATION ${package_folder})

set(manual "${PROJECT_BINARY_DIR}/contraflow.1")
add_custom_command(OUTPUT "${manual}.gz" BYPRODUCTS "${manual}"
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:contraflow_cli> -DVERSION=${PROJECT_VERSION}
          -DTEMPLATE=${PROJECT_SOURCE_DIR}/docs/contraflow.1.in -DOUTPUT=${manual}
          -P ${PROJECT_SOURCE_DIR}/cmake/WriteManual.cmake
  DEPENDS contraflow_cli docs/contraflow.1.in cmake/WriteManual.cmake VERBATIM)
add_custom_target(contraflow_manual ALL DEPENDS "${manual}.gz")
install(FILES "${manual}.gz" DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES README.md CHANGELOG.md TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC PATTERN "*.in" EXCLUDE)
install(DIRECTORY sample_data DESTINATION ${CMAKE_INSTALL_DATADIR}/contraflow
        PATTERN "*.py" EXCLUDE PATTERN "__pycache__" EXCLUDE)
