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

# Installs those of the named Debian packages that are missing.
need_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed for you. It needs the likes of: $*" >&2
    return
  fi
  local package missing=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep 'ok installed' >/dev/null || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing ${missing[*]}"
  # One unreachable source must not stop us if Debian's own answer.
  as_root apt-get update -qq || true
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# build PRESET [TARGET...]
build() {
  local preset=$1
  shift
  cmake --preset "$preset" --log-level=WARNING --no-warn-unused-cli >/dev/null
  cmake --build --preset "$preset" ${1:+--target} "$@"
}

# driver_variables NAME: sets the array $driver to the variables that make it the only driver. The GPU drivers run without
# their hardware: they compile shaders and record commands, and draw nothing.
driver_variables() {
  local manifests family
  case $1 in
    lavapipe) family=lvp driver=() ;;
    radv) family=radeon driver=(LD_PRELOAD=libamdgpu_noop_drm_shim.so AMDGPU_GPU_ID=navi21) ;;
    nvk) family=nouveau driver=(LD_PRELOAD=libnouveau_noop_drm_shim.so NOUVEAU_CHIPSET=174) ;;
    # Debian 12 has no shim. Without one its RADV only compiles: it crashes in any program's vkBeginCommandBuffer.
    radv22) family=radeon driver=(RADV_FORCE_FAMILY=navi21) ;;
    *) fail "the drivers are lavapipe, radv22, and on Debian 13 radv and nvk" ;;
  esac
  manifests=(/usr/share/vulkan/icd.d/"$family"_icd*.json)
  [[ -e ${manifests[0]} ]] || fail "the driver $1 is not installed"
  driver+=("VK_ICD_FILENAMES=$(IFS=:; echo "${manifests[*]}")")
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
