# What goes beside the plugin in the zip for Windows: the program, its data, and what the licences ask for.
set(libraries "${CONTRAFLOW_WINDOWS_LIBRARIES}")

install(TARGETS contraflow_cli DESTINATION .)
install(FILES "${libraries}/bin/libgeos_c.dll" DESTINATION .)
install(FILES "${libraries}/share/proj/proj.db" "${libraries}/share/proj/proj.ini" DESTINATION data/proj)
install(DIRECTORY "${libraries}/share/gdal" DESTINATION data FILES_MATCHING
        REGEX "/(gml_registry.xml|stateplane.csv|.*\\.gfs|.*\\.wkt)$")

install(FILES LICENSE DESTINATION licences RENAME contraflow.txt)
install(DIRECTORY "${libraries}/licences" DESTINATION .)
install(DIRECTORY "${libraries}/sources" DESTINATION licences)
install(FILES scripts/windows-libraries cmake/windows/Toolchain.cmake DESTINATION licences/sources)

file(GLOB notices "${libraries}/licences/*.txt")
set(versions "")
foreach(notice IN LISTS notices)
  cmake_path(GET notice STEM LAST_ONLY package)
  file(STRINGS "${libraries}/built/${package}.version" built)
  string(APPEND versions "  ${package} ${built}\n")
endforeach()
configure_file(cmake/windows/licences.txt.in licences.txt @ONLY NEWLINE_STYLE CRLF)
install(FILES "${PROJECT_BINARY_DIR}/licences.txt" DESTINATION licences RENAME README.txt)

# These come built, with the compiler.
foreach(package gcc-mingw-w64-base mingw-w64-common libz-mingw-w64)
  install(FILES /usr/share/doc/${package}/copyright DESTINATION licences RENAME ${package}.txt)
endforeach()

# Debian's notices refer to these, and do not repeat them.
file(GLOB texts RELATIVE /usr/share/common-licenses /usr/share/common-licenses/*)
foreach(text IN LISTS texts)
  file(REAL_PATH /usr/share/common-licenses/${text} file)
  install(FILES "${file}" DESTINATION licences/common-licenses RENAME ${text}.txt)
endforeach()
