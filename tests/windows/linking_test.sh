#!/usr/bin/env bash
# The libraries from a program for Microsoft's ABI, and what the files say of the 32-bit ones. The third argument is the
# 32-bit layer before it was stripped.
# shellcheck source=tests/windows/common.sh disable=SC2016
source "$(dirname "$0")/common.sh"

mkdir runtime
echo 'void* memcpy(void*, const void*, __SIZE_TYPE__), *memset(void*, int, __SIZE_TYPE__);' >runtime/string.h

# link_for_msvc PROCESSOR LIBRARY_FOLDER OPTION...
link_for_msvc() {
  clang-19 --target="$1"-pc-windows-msvc -ffreestanding -Iruntime -Wall -Werror "${includes[@]}" -c "$here/msvc_user.c" -o user.obj
  lld-link-19 /nodefaultlib /entry:start /subsystem:console /out:user.exe "${@:3}" user.obj \
    "$package/$2"/{rectify-embed.lib,librectify-state.a} /usr/"$1"-w64-mingw32/lib/lib{kernel32,msvcrt}.a
}

echo "== x86_64-pc-windows-msvc"
link_for_msvc x86_64 lib
expect 42 '' wine user.exe

echo "== 32 bits: checked in the files, and not run"
objdump=i686-w64-mingw32-objdump
for pair in VkLayer_rectify:vkNegotiateLoaderLayerInterfaceVersion rectify-embed:rectifyEmbed rectify-loader:vkGetInstanceProcAddr; do
  $objdump -p "$package/bin32/${pair%:*}.dll" >headers
  expect 0 '*file format pei-i386' grep 'file format' headers
  expect 0 $'ADVAPI32.dll\nKERNEL32.dll\nmsvcrt.dll' sed -n 's/.*DLL Name: //p' headers
  expect 0 "*Table???   0] ${pair#*:}" sed -n '/Ordinal.Name Pointer. Table/,/^$/p' headers
done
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
