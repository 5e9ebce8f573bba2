#!/usr/bin/env bash
# Lines of Windows programs, from DWARF and from PDBs. The third argument is the Linux launcher.
# shellcheck source=tests/windows/common.sh
source "$(dirname "$0")/common.sh"
linux=$3
report=("${rectify[@]}" --report --set log_level=off)
callers="*2 lines to fix$(at engine.c 'In the menu')in drawMenu;$(at engine.c 'In the map')in drawMap;*"

# Runs engine.exe, then shows what its layer saved, on both systems.
check_engine() {
  rm -f ./*.json
  expect 0 "$callers" "${report[@]}" --skip wrapper.h --set 'report_file=%p.json' engine
  expect 0 "$callers" "$linux" --show --skip engineClip ./*.json
}

for version in 2 4 5; do
  echo "== DWARF $version, by GCC and by Clang"
  "${mingw[@]}" -O2 -gdwarf-$version "$sources/engine.c" "${with_dll[@]}" -o engine.exe
  check_engine
  "${clang[@]}" -O2 -gdwarf-$version "$sources/engine.c" "${with_dll[@]}" -o engine.exe
  check_engine
done

echo "== The static library, whose frames are in the program"
"${mingw[@]}" -O2 -g "$sources"/{engine,host}.c "$package/lib/librectify-embed-static.a" -lstdc++ -lpthread -static -o engine.exe
check_engine
expect 0 "$callers" "$linux" --report --set log_level=off --skip wrapper.h wine engine.exe
"${mingw[@]}" -O1 -g "$sources/engine.c" "${with_dll[@]}" -o engine.exe
expect 0 '*engine.exe+0x*No line: the file has been rebuilt*' "${rectify[@]}" --show ./*.json

echo "== A PDB"
with_pdb=("${clang[@]}" -g -gcodeview -s -Xlinker --pdb=engine.pdb "$sources/engine.c" "${with_dll[@]}" -o engine.exe)
"${with_pdb[@]}" -O0
check_engine
"${with_pdb[@]}" -O2
check_engine
mkdir -p символы/{program,pdb}
mv engine.exe символы/program
mv engine.pdb символы/pdb
"${with_pdb[@]}" -O1
cp engine.pdb символы/program
for show in "$linux" wine; do
  if [[ $show == wine ]]; then launcher=("${rectify[@]}"); else launcher=("$show"); fi
  expect 0 '*No line: there is no "engine.pdb" of this build*' "${launcher[@]}" --show --symbols символы/program ./*.json
  expect 0 "$callers" "${launcher[@]}" --show --symbols символы --skip wrapper.h ./*.json
done

mv символы/pdb/{engine,renamed}.pdb
expect 0 "$callers" "${rectify[@]}" --show --symbols символы --skip wrapper.h '*.json'
expect 0 '' find "$WINEPREFIX/drive_c" -name 'rectify-*.symbols'

echo "== A plug-in in the place of an unloaded one"
"${mingw[@]}" -O2 -g "$sources/plugin_host.c" "${with_dll[@]}" -o host.exe
for line in 100 200; do
  "${mingw[@]}" -O2 -g -shared -DFIRST_LINE=$line -Wl,--image-base=0x10000000,--disable-dynamicbase "$sources/plugin.c" -o $line.dll
done
expect 0 '*plugin.c:100: warning*plugin.c:200: warning*' "${report[@]}" host open 100.dll draw close open 200.dll draw

echo "== vulkan.hpp, and the DWARF reader against LLVM's"
"${mingw[@]}" -c "$sources/host.c"
x86_64-w64-mingw32-g++-posix "${includes[@]}" -O2 -g -static "$sources/menu.cpp" host.o "$package/lib/rectify-embed.lib" -o menu.exe
expect 0 "$(at menu.cpp 'In the menu')in drawMenu;*" "${report[@]}" menu
i686-w64-mingw32-g++-posix "${includes[@]}" -std=c++20 -O2 -g -shared -I"$here/../../layer" "$here/../../layer/support/text.cpp" -o text.dll
python3 "$here/dwarf_test.py" "$linux" menu.exe text.dll
