# shellcheck shell=bash disable=SC2034
# Sourced by the tests that scripts/windows runs under Wine. Their arguments are the unpacked package and Khronos's headers.

here=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
package=$1
includes=(-I"$package/include" -I"$2")
# shellcheck source=tests/programs/lines/common.sh
source "$here/../programs/lines/common.sh"
# shellcheck source=tests/programs/common.sh
source "$here/../programs/common.sh"

rectify=(wine "$package/bin/rectify.exe")
mingw=(x86_64-w64-mingw32-gcc-posix "${includes[@]}")
clang=(clang-19 --target=x86_64-w64-mingw32 -fuse-ld=lld-19 -L"$(dirname "$("${mingw[@]}" -print-libgcc-file-name)")" "${includes[@]}")
with_dll=("$sources/host.c" "$package/lib/rectify-embed.lib")
cp "$package/bin/rectify-embed.dll" .
