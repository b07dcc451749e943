# shellcheck shell=bash
# Sourced by pack.sh, page.sh and .ci/run.

web_source=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=cmake/build.sh
source "$web_source/../../../cmake/build.sh"
mkdir -p "$build_dir/web"
web_dir=$(cd "$build_dir/web" && pwd)
package_dir=$web_dir/package
page_dir=$web_dir/page
tools=$web_source/node_modules/.bin

install_web_tools() {
  bash "$source_dir/cmake/setup.sh" web
  local program
  for program in emcmake npm; do
    command -v "$program" >/dev/null && continue
    echo "llec.wasm needs Emscripten and Node.js, but $program is not on the path" >&2
    return 1
  done
  if [[ $web_source/package-lock.json -nt $web_source/node_modules/.package-lock.json ]]; then
    (cd "$web_source" && npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error)
  fi
}

# fetch_debian_sources FOLDER PACKAGE...: unpacks each into FOLDER/PACKAGE. apt keeps its lists in
# that folder, so this needs no root and changes nothing on the system.
fetch_debian_sources() (
  local folder=$1 package version
  mkdir -p "$folder/apt/lists/partial"
  cd "$folder/apt" || exit
  # shellcheck disable=SC2016  # apt fills in these fields.
  apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
    'Created-By: Packages' 'Component: main' | sort -u >sources.list
  local apt=(-qq -o "Dir::Etc::SourceList=$PWD/sources.list" -o Dir::Etc::SourceParts=/dev/null
    -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD" -o "APT::Sandbox::User=$(id -un)")
  apt-get "${apt[@]}" update || true # A third party's archive may have no sources.
  for package in "${@:2}"; do
    # The newest first. The security archive may list a version whose files it lacks.
    for version in $(apt-cache "${apt[@]}" showsrc --only-source "$package" |
      sed -n 's/^Version: //p' | sort -urV); do
      rm -rf download && mkdir download
      if (cd download && apt-get "${apt[@]}" source --only-source "$package=$version" >/dev/null); then
        mv download/*/ "$folder/$package"
        break
      fi
    done
  done
  rm -rf "$folder/apt"
)

# configure_wasm [CMAKE_ARGUMENT...]: with Debian's headers and codecs. CMake downloads from their
# repositories whatever Debian does not provide.
configure_wasm() {
  local sources=$web_dir/sources options=() missing=() codec header
  local -A codecs=([zlib]=ZLIB [libpng1.6]=LIBPNG [libdeflate]=LIBDEFLATE)
  mkdir -p "$sources/include"
  for codec in "${!codecs[@]}"; do [[ -d $sources/$codec ]] || missing+=("$codec"); done
  if ((${#missing[@]} > 0)) && command -v apt-get >/dev/null; then
    fetch_debian_sources "$sources" "${missing[@]}"
  fi
  for codec in "${!codecs[@]}"; do
    [[ ! -d $sources/$codec ]] || options+=("-DFETCHCONTENT_SOURCE_DIR_${codecs[$codec]}=$sources/$codec")
  done

  # The cross compiler must see these headers, but none of this system's others.
  for header in /usr/include/{eigen3/Eigen,Spectra,nanoflann.hpp}; do
    [[ ! -e $header ]] || ln -sfn "$header" "$sources/include/${header##*/}"
  done
  [[ ! -e $sources/include/Eigen ]] || options+=("-DFETCHCONTENT_SOURCE_DIR_EIGEN3=$sources/include")
  [[ ! -e $sources/include/Spectra ]] || options+=("-DFETCHCONTENT_SOURCE_DIR_SPECTRA=$sources")
  [[ ! -e $sources/include/nanoflann.hpp ]] || options+=("-DFETCHCONTENT_SOURCE_DIR_NANOFLANN=$sources")

  if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
  emcmake cmake -S "$web_source" -B "$web_dir/wasm" --log-level=WARNING -Wno-dev "${options[@]}" "$@"
}

# build_package [CMAKE_ARGUMENT...]: leaves the package's files in $package_dir.
build_package() {
  install_web_tools
  configure_wasm "$@"
  cmake --build "$web_dir/wasm" --parallel "$jobs"
  rm -rf "$package_dir"
  "$tools/tsc" --project "$web_source" --outDir "$package_dir/dist"
  install -m 644 "$web_dir/wasm/bin/llec.wasm" "$package_dir/dist"
  cp "$source_dir/LICENSE" "$web_source"/{LICENSE-THIRD-PARTY,README.md,package.json} "$package_dir"
  (cd "$package_dir" && npm pkg delete devDependencies private prettier &&
    npm pkg set version="$(<"$web_dir/wasm/version")")
}

# Follows build_package, and leaves the page's files in $page_dir.
build_page() {
  local bundle=("$tools/esbuild" --bundle --format=esm --minify --target=es2022 --log-level=warning
    --alias:llec="$package_dir/dist/index.js" --outdir="$page_dir")
  rm -rf "$page_dir"
  "${bundle[@]}" "$web_source/page/main.ts" "$web_source/page/worker.ts"
  cp "$web_source"/page/{index.html,style.css,icon.svg} "$package_dir/dist/llec.wasm" "$page_dir"
  cp "$source_dir/examples/sample/coffee.png" "$page_dir"
  {
    printf 'llec\n\n%s\n\n' "$(<"$source_dir/LICENSE")"
    printf 'fflate, https://github.com/101arrowz/fflate\n\n%s\n\n' "$(<"$web_source/node_modules/fflate/LICENSE")"
    cat "$source_dir/examples/sample/README.md" - "$web_source/LICENSE-THIRD-PARTY" <<<""
  } >"$page_dir/licenses.txt"
}
