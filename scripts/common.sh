# shellcheck shell=bash disable=SC2034
# Sourced by the scripts. Moves to the checkout's root.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD

build_packages=(g++ cmake ninja-build python3 libvulkan-dev spirv-headers nlohmann-json3-dev valgrind)
test_packages=("${build_packages[@]}" glslang-tools spirv-tools libvulkan-volk-dev libgtest-dev libgmock-dev
  libbenchmark-dev libstb-dev libimgui-dev mesa-vulkan-drivers vulkan-validationlayers)

fail() {
  echo "${0##*/}: $*" >&2
  exit 1
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Says what is missing, and goes on. The project's CI sets RECTIFY_STRICT=1, so that it never passes on fewer tests.
lack() {
  [[ ${RECTIFY_STRICT-} != 1 ]] || fail "$*"
  echo "${0##*/}: $*" >&2
}

# Installs those of the named Debian packages that are missing, as far as this system has them.
need_packages() {
  if ! command -v apt-get >/dev/null; then
    lack "there is no apt here, so nothing is installed for you. In Debian's names, this needs: $*"
    return
  fi
  local package missing=() available=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep 'ok installed' >/dev/null || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  # One unreachable source must not stop us if Debian's own answer.
  as_root apt-get update -qq || true
  # One call for all, since each takes seconds. It lists the native architecture's packages without a suffix.
  local offered
  offered=$(LC_ALL=C apt-cache policy "${missing[@]}" | awk '/^[^ ]/ { sub(/:$/, ""); name = $0 } /Candidate: [^(]/ { print name }')
  for package in "${missing[@]}"; do
    if grep -Fxq -e "${package%":$(dpkg --print-architecture)"}" <<<"$offered"; then
      available+=("$package")
    else
      lack "this system has no package $package; going on without it"
    fi
  done
  ((${#available[@]})) || return 0
  echo "Installing ${available[*]}"
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${available[@]}" >/dev/null ||
    lack "could not install ${available[*]}; going on without them"
}

# need_test_packages [PACKAGE...]: what the tests are built with, and those.
# shellcheck disable=SC2120
need_test_packages() {
  need_packages "${test_packages[@]}" "$@"
  # After Debian 13, the library has a package apart from the programs.
  [[ -e /usr/include/spirv-tools/libspirv.hpp ]] || need_packages spirv-tools-dev
}

# build PRESET [TARGET...]
build() {
  local preset=$1 generator=()
  shift
  command -v cmake >/dev/null || fail "nothing can be built without CMake"
  command -v ninja >/dev/null || generator=(-G 'Unix Makefiles')
  cmake --preset "$preset" "${generator[@]}" --log-level=WARNING --no-warn-unused-cli >/dev/null
  cmake --build --preset "$preset" --parallel "$(nproc)" ${1:+--target} "$@"
}

# manifests_of FOLDER PATTERN: prints those of a driver or a layer, with colons between them, or fails.
manifests_of() {
  local found
  found=$(find /{etc,usr/local/share,usr/share}/vulkan/"$1" -name "$2" 2>/dev/null | paste -s -d :) || true
  [[ $found ]] && echo "$found"
}

# driver_variables NAME: sets the array $driver to the variables that make it the only driver. The GPU drivers run without
# their hardware: they compile shaders and record commands, and draw nothing.
driver_variables() {
  local manifests family
  case $1 in
    lavapipe) family=lvp driver=() ;;
    radv) family=radeon driver=(LD_PRELOAD=libamdgpu_noop_drm_shim.so AMDGPU_GPU_ID=navi21) ;;
    nvk) family=nouveau driver=(LD_PRELOAD=libnouveau_noop_drm_shim.so NOUVEAU_CHIPSET=174) ;;
    turnip) family=freedreno driver=(LD_PRELOAD=libfreedreno_noop_drm_shim.so FD_GPU_ID=740) ;;
    honeykrisp) family=asahi driver=(LD_PRELOAD=libasahi_noop_drm_shim.so) ;;
    # Debian 12 has no shim. Without one its RADV only compiles: it crashes in any program's vkBeginCommandBuffer.
    radv22) family=radeon driver=(RADV_FORCE_FAMILY=navi21) ;;
    *) fail "the drivers are lavapipe and radv22; from Debian 13 on radv and nvk; and after it turnip and honeykrisp" ;;
  esac
  manifests=$(manifests_of icd.d "${family}_icd*.json") || fail "the driver $1 is not installed"
  driver+=("VK_ICD_FILENAMES=$manifests")
}

# Makes lavapipe the only driver, for checks whose expectations are its own.
use_lavapipe() {
  driver_variables lavapipe
  export "${driver[@]}"
}

# Sets $scratch to a folder outside the checkout that goes when the script ends.
make_scratch() {
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
}
