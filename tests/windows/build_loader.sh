#!/usr/bin/env bash
# Builds Khronos's loader for Windows from Debian 13's source package, once. It leaves two in build/windows-loader:
# elevated/vulkan-1.dll is unchanged, and takes every process under Wine for an administrator's. ordinary/vulkan-1.dll
# takes none for that.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../../scripts/common.sh"

folder=$root/build/windows-loader
[[ ! -e $folder/ordinary/vulkan-1.dll ]] || exit 0
need_packages debian-archive-keyring xz-utils
rm -rf "$folder"
mkdir -p "$folder"/{lists/partial,source}
cd "$folder"

# With lists of its own, so that the system's sources stay as they are.
echo 'deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] http://deb.debian.org/debian trixie main' >sources.list
apt=(apt-get -qq -o Dir::Etc::SourceList="$PWD/sources.list" -o Dir::Etc::SourceParts=/dev/null -o Dir::State::Lists="$PWD/lists"
  -o Dir::Cache="$PWD")
"${apt[@]}" update
"${apt[@]}" source --download-only vulkan-loader
tar -xf vulkan-loader_*.orig.tar.* -C source --strip-components=1

cmake -S source/vulkan-headers -B headers -G Ninja -DVULKAN_HEADERS_ENABLE_{TESTS,MODULE}=OFF >/dev/null
cmake --install headers --prefix "$PWD/headers/installed" >/dev/null
cmake -S source -B tree -G Ninja -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_SYSTEM_PROCESSOR=AMD64 -DUSE_GAS=ON \
  -DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc-posix -DCMAKE_RC_COMPILER=x86_64-w64-mingw32-windres \
  -DCMAKE_C_FLAGS=-DNDEBUG -DCMAKE_SHARED_LINKER_FLAGS=-static \
  -DVulkanHeaders_DIR="$PWD/headers/installed/share/cmake/VulkanHeaders" \
  -DLOADER_CODEGEN=ON -DVULKAN_HEADERS_INSTALL_DIR="$PWD/headers/installed" >/dev/null
# Debian leaves the generated sources out.
mkdir -p source/loader/generated
cmake --build tree --target loader_codegen >/dev/null
cmake --build tree
install -D tree/loader/vulkan-1.dll elevated/vulkan-1.dll

sed -i 's/^bool is_high_integrity() {$/& return false;/' source/loader/loader_environment.c
cmake --build tree
! cmp -s {tree/loader,elevated}/vulkan-1.dll || fail "the loader's is_high_integrity() was not found"
install -D tree/loader/vulkan-1.dll ordinary/vulkan-1.dll
