#!/usr/bin/env bash
# The libraries from a program for Microsoft's ABI, and what the files say of the 32-bit ones. The third argument is the
# 32-bit layer before it was stripped.
# shellcheck source=tests/windows/common.sh disable=SC2016
source "$(dirname "$0")/common.sh"

mkdir -p runtime/bits/types
for header in string stdlib stdio math bits/types/mbstate_t; do echo "#include \"$here/c_runtime.h\"" >runtime/$header.h; done
printf '#define RECTIFY_STATE_IMPLEMENTATION\n#include <rectify/state_single.h>\n' >single.cpp
libcxx=(-nostdinc++ -isystem /usr/lib/llvm-19/include/c++/v1
  -D_LIBCPP_{NO_VCRUNTIME,HAS_NO_{THREADS,LOCALIZATION,WIDE_CHARACTERS},REMOVE_TRANSITIVE_INCLUDES})

# link_for_msvc PROCESSOR LIBRARY_FOLDER OPTION...: user.exe has the value's library, and single.exe its single header.
link_for_msvc() {
  local options=(--target="$1"-pc-windows-msvc -ffreestanding -Wall -Werror "${includes[@]}")
  local link=(lld-link-19 /nodefaultlib /entry:start /subsystem:console "${@:3}" user.obj "$package/$2/rectify-embed.lib"
    /usr/"$1"-w64-mingw32/lib/lib{kernel32,msvcrt}.a)
  clang-19 "${options[@]}" -isystem runtime -c "$here/msvc_user.c" -o user.obj
  "${link[@]}" /out:user.exe "$package/$2/librectify-state.a"
  clang++-19 "${options[@]}" "${libcxx[@]}" -isystem runtime -std=c++17 -pedantic-errors -O2 -c single.cpp -o single.obj
  "${link[@]}" /out:single.exe single.obj
}

echo "== x86_64-pc-windows-msvc"
link_for_msvc x86_64 lib
expect 42 '' wine user.exe
expect 42 '' wine single.exe

echo "== The single header after windows.h"
expect 0 '' x86_64-w64-mingw32-g++-posix "${includes[@]}" -std=c++17 -pedantic-errors -include windows.h -fsyntax-only single.cpp

echo "== 32 bits: checked in the files, and not run"
objdump=i686-w64-mingw32-objdump
for pair in VkLayer_rectify:vkNegotiateLoaderLayerInterfaceVersion rectify-embed:rectifyEmbed \
  'rectify-loader:vkGetDeviceProcAddr*1] vkGetInstanceProcAddr'; do
  $objdump -p "$package/bin32/${pair%:*}.dll" >headers
  expect 0 '*file format pei-i386' grep 'file format' headers
  expect 0 $'ADVAPI32.dll\nKERNEL32.dll\nmsvcrt.dll' sed -n 's/.*DLL Name: //p' headers
  expect 0 "*Table???   0] ${pair#*:}" sed -n '/Ordinal.Name Pointer. Table/,/^$/p' headers
done
expect 0 '*] rectifyMakeState*] rectifyStateUnpack' sed -n '/Ordinal.Name Pointer. Table/,/^$/p' \
  <($objdump -p "$package/bin32/rectify-state-shared.dll")
expect 0 '*bin32*"library_arch": "32"*' cat "$package"/share/vulkan/implicit_layer.d/*.32.json

$objdump --disassemble --demangle --no-show-raw-insn "$3" >code
# The hook for a command of unknown signature leaves the stack as it came.
expect 0 '*push   $0x5*push   0x8(%esp)*call *::refuse(*add    $0x8,%esp*jmp    [*]%eax' grep -m 1 -A 5 'refuseAndCall<5u>.*:$' code
# A hook removes its own arguments: here a handle, two counts and a pointer.
expect 0 '*ret    $0x10' sed -n '/hooks::CmdSetScissor(.*:$/,/^$/{/\tret/p}' code

imports() { $objdump -p "$1" | sed -n '/DLL Name: rectify-embed.dll/,/^$/p'; }
link_for_msvc i686 lib32 /safeseh:no
expect 0 '* rectifyEmbed' imports user.exe
mingw32=(i686-w64-mingw32-gcc-posix "${includes[@]}")
"${mingw32[@]}" "$sources"/{engine,host}.c "$package/lib32/rectify-embed.lib" -o engine.exe
expect 0 '* rectifyEmbed' imports engine.exe
expect 0 '' "${mingw32[@]}" "$sources"/{engine,host}.c "$package/lib32/librectify-embed-static.a" -lstdc++ -lpthread -static -o engine.exe
expect 0 '' imports engine.exe
