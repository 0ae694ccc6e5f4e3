#!/usr/bin/env bash
# Cross-compiles the libraries of the Windows program from Debian's source packages, and prints the folder that
# holds them. It is kept in the user's cache. A library is built again when its recipe below has changed.
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/setup build package mingw windows >&2

recipes=$PWD/cmake/windows
cache=${XDG_CACHE_HOME:-$HOME/.cache}/contraflow/windows
prefix=$cache/libraries
tools=x86_64-w64-mingw32
mkdir -p "$cache/apt/lists/partial" "$prefix"/{bin,built,include,lib,licences,sources}
exec 9>"$cache/lock"
flock 9

# The system's own Debian mirrors, asked for sources. The system's lists stay as they are.
apt_options=(-o "Dir::Etc::SourceList=$cache/apt/sources.list" -o Dir::Etc::SourceParts=-
  -o "Dir::State::Lists=$cache/apt/lists" -o "Dir::Cache=$cache/apt")
list_sources() {
  # shellcheck disable=SC2016
  apt-get indextargets --format '$(ORIGIN) deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' 'Created-By: Packages' |
    sed -n 's/^Debian //p' | sort -u >"$cache/apt/sources.list"
  apt-get "${apt_options[@]}" -qq update
}

# Unpacks the newest version that the mirror holds into ./source, with Debian's patches.
fetch() {
  for version in $(apt-cache "${apt_options[@]}" showsrc --only-source "$1" | sed -n 's/^Version: //p' | sort -ruV); do
    rm -f ./*.dsc
    apt-get "${apt_options[@]}" -qq --download-only --only-source source "$1=$version" || continue
    dpkg-source --no-check --extract ./*.dsc source
    return
  done
  echo "No source of $1 could be fetched. Run apt-get update, and check that apt has a mirror of Debian 12."
  return 1
}

# with_cmake FOLDER OPTION...
with_cmake() {
  cmake -S "$1" -B ../build -G Ninja --toolchain "$recipes/Toolchain.cmake" -DCMAKE_FIND_ROOT_PATH="$prefix" \
    -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_BUILD_TYPE=Release -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF \
    -DCMAKE_{C,CXX}_FLAGS_RELEASE="-O1 -DNDEBUG -ffile-prefix-map=$PWD/=" "${@:2}"
  cmake --build ../build --parallel "$(nproc)"
  cmake --install ../build
}

# by_hand LIBRARY SOURCE_OR_OPTION...
by_hand() {
  mkdir ../build
  (cd ../build && $tools-gcc-posix -O2 -DNDEBUG -I"$prefix/include" -c "${@:2}")
  rm -f "$prefix/lib/lib$1.a"
  $tools-ar rcs "$prefix/lib/lib$1.a" ../build/*.o
}

# For a library whose licence asks that its source go with the program.
keep_source() { tar --create --xz --file "$prefix/sources/$1.tar.xz" --owner 0 --group 0 "${@:2}"; }

build_bzip2() {
  by_hand bz2 "$PWD"/{blocksort,bzlib,compress,crctable,decompress,huffman,randtable}.c
  cp bzlib.h "$prefix/include"
}

build_expat() {
  # Debian's patches expect the value that autoconf gives.
  sed -i 's/^#cmakedefine XML_DTD$/& 1/' expat/expat_config.h.cmake
  with_cmake expat -DEXPAT_{SHARED_LIBS,BUILD_TOOLS,BUILD_EXAMPLES,BUILD_TESTS,BUILD_DOCS}=OFF
}

build_sqlite3() {
  ./configure --disable-tcl
  make sqlite3.c
  by_hand sqlite3 "$PWD/sqlite3.c" -O1 -DSQLITE_ENABLE_{RTREE,COLUMN_METADATA}
  cp sqlite3.h sqlite3ext.h "$prefix/include"
}

build_freexl() {
  keep_source freexl COPYING AUTHORS README headers src
  touch src/{config,localcharset}.h
  cp headers/freexl.h "$recipes/iconv/iconv.h" "$prefix/include"
  by_hand freexl "$PWD/src/freexl.c" -I"$PWD"/{src,headers} -DVERSION="\"$version\""
  rm -r ../build
  by_hand iconv "$recipes/iconv/iconv.cpp"
  $tools-ar rcs "$prefix/lib/libcharset.a" # GDAL looks for it, and uses nothing of it.
}

# GEOS is under the LGPL, so it is a DLL that the user can replace, and its source goes with it.
build_geos() {
  rm -r tests debian
  keep_source geos ./*
  with_cmake . -DBUILD_{BENCHMARKS,DOCUMENTATION,GEOSOP}=OFF -DCMAKE_INSTALL_PREFIX="$PWD/../static"
  { echo EXPORTS && $tools-nm ../static/lib/libgeos_c.a | sed -n 's/.* T \(.*GEOS[A-Za-z0-9_]*\)$/\1/p' | grep -v ^_Z; } >geos_c.def
  $tools-g++-posix -shared -static -s -o "$prefix/bin/libgeos_c.dll" -Wl,--out-implib,"$prefix/lib/libgeos_c.dll.a" \
    geos_c.def ../static/lib/libgeos{_c,}.a
  mkdir -p "$prefix/include/geos" "$prefix/lib/cmake/GEOS"
  cp ../static/include/geos_c.h "$prefix/include"
  cp ../static/include/geos/export.h "$prefix/include/geos"
  cat >"$prefix/lib/cmake/GEOS/geos-config.cmake" <<END
add_library(GEOS::geos_c INTERFACE IMPORTED)
target_link_libraries(GEOS::geos_c INTERFACE "$prefix/lib/libgeos_c.dll.a")
END
}

build_proj() {
  with_cmake . -D{ENABLE_TIFF,ENABLE_CURL,BUILD_APPS,BUILD_PROJSYNC}=OFF -DEXE_SQLITE3="$(command -v sqlite3)" \
    -DNLOHMANN_JSON_ORIGIN=internal
}

# docs/install.md lists these formats.
build_gdal() {
  with_cmake . -D{BUILD_APPS,BUILD_PYTHON_BINDINGS,GDAL_USE_EXTERNAL_LIBS,{GDAL,OGR}_BUILD_OPTIONAL_DRIVERS}=OFF \
    -DGDAL_USE_{JPEG,JPEG12,GIF,QHULL,OPENCAD,LIBCSF}_INTERNAL=OFF -DENABLE_GNM=OFF \
    -DGDAL_USE_{ZLIB,EXPAT,SQLITE3,GEOS,FREEXL,ICONV}=ON -DSQLite3_HAS_{RTREE,COLUMN_METADATA,MUTEX_ALLOC}=ON \
    -DGEOS_CONFIG=OFF \
    -DOGR_ENABLE_DRIVER_{CSV,GML,GPX,SQLITE,GPKG,FLATGEOBUF,OPENFILEGDB,XLSX,XLS,ODS}=ON \
    -DGDAL_ENABLE_DRIVER_{AAIGRID,AIGRID,GSG,PNG,RAW}=ON -DOGR_ENABLE_DRIVER_AVC=ON
}

build_liblemon() {
  cmake -S . -B ../configured -DCMAKE_DISABLE_FIND_PACKAGE_{GLPK,ILOG,COIN,SOPLEX,Doxygen,Ghostscript}=ON
  cp ../configured/lemon/config.h lemon
  by_hand lemon "$PWD/lemon/base.cc" -I"$PWD"
  cp -r lemon "$prefix/include"
  mkdir -p "$prefix/lib/cmake/lemon"
  cat >"$prefix/lib/cmake/lemon/lemonConfig.cmake" <<END
set(LEMON_INCLUDE_DIR "$prefix/include")
set(LEMON_INCLUDE_DIRS "$prefix/include")
set(LEMON_LIBRARIES "$prefix/lib/liblemon.a")
END
}

build_fmtlib() { with_cmake . -DFMT_{TEST,DOC}=OFF; }
build_tomlplusplus() { with_cmake .; }
build_cli11() { with_cmake . -DCLI11_BUILD_{TESTS,EXAMPLES,DOCS}=OFF; }
build_nlohmann-json3() { with_cmake . -DJSON_BuildTests=OFF; }
build_libosmium() { cp -r include/osmium "$prefix/include"; }
build_protozero() { cp -r include/protozero "$prefix/include"; }

mapfile -t packages < <(sed -n 's/^windows-source //p' packages.txt)
for package in "${packages[@]}"; do
  recipe=$(declare -f "build_$package")
  [[ $package != freexl ]] || recipe+=$(cat "$recipes"/iconv/*)
  [[ $(cat "$prefix/built/$package" 2>/dev/null) != "$recipe" ]] || continue
  [[ -v listed ]] || list_sources >&2
  listed=yes
  work=$cache/$package
  echo "Building $package for Windows. The log is $work.log" >&2
  rm -rf "$work" "$prefix/built/$package"
  mkdir "$work"
  (
    trap '(($? == 0)) || tail -n 20 "$work.log" >&3' EXIT
    cd "$work"
    fetch "$package"
    cd source
    cp debian/copyright "$prefix/licences/$package.txt"
    "build_$package"
    echo "$version" >"$prefix/built/$package.version"
  ) 3>&2 >"$work.log" 2>&1
  echo "$recipe" >"$prefix/built/$package"
  rm -rf "$work"
done
echo "$prefix"
