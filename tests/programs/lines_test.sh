#!/usr/bin/env bash
# Usage: lines_test.sh BUILD_TREE. The line that the launcher names: through wrappers, in plug-ins, and from other files.
# shellcheck source=tests/programs/lines/common.sh
source "$(dirname "$0")/lines/common.sh"
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"
command -v llvm-symbolizer >/dev/null || skip llvm-symbolizer
rectify=$1/bin/rectify
report=("$rectify" --report --set log_level=off)
cc -c "$sources/host.c"
cc -O2 -g "$sources/engine.c" host.o -o engine
cc -O2 -g "$sources/plugin_host.c" host.o -o host
plugin() { cc -O2 -g -shared -fPIC -DFIRST_LINE="$2" "$sources/plugin.c" -o "$1" "${@:3}"; }

wrapper=$(at wrapper.h 'In the wrapper')
callers="*2 lines to fix$(at engine.c 'In the menu')in drawMenu;$(at engine.c 'In the map')in drawMap;*"
expect 0 "*1 line to fix${wrapper}in engineClip; 2 times in 2 places*" "${report[@]}" ./engine
expect 0 "$callers" "${report[@]}" --skip engineClip ./engine
expect 0 "$callers" "${report[@]}" --skip nothing --skip lines/wrapper --html page.html --sarif engine.sarif ./engine
expect 0 2 grep -c '<mark>.*engineClip.*In the m' page.html
expect 0 '*"locations"*engine.c"*"locations"*engine.c"*' grep -A 4 '"locations"' engine.sarif
expect 0 "$wrapper" "${report[@]}" --skip lines/ ./engine

echo "== Plug-ins"
mkdir -p plugins elsewhere old
for id in sha1 none; do
  build() { plugin plugins/a.so 100 -Wl,--build-id=$id && plugin plugins/b.so 200 -Wl,--build-id=$id; }
  build
  expect 0 '*/plugin.c:100: warning*' "${report[@]}" ./host open plugins/a.so enter elsewhere draw
  # The second lies where the first did.
  expect 0 '*/plugin.c:100: warning*/plugin.c:200: warning*' "${report[@]}" ./host open plugins/a.so draw close open plugins/b.so draw
  none='*/plugins/a.so+0x*No line: the file has been rebuilt or replaced*'
  expect 0 "*1 line to fix$none" "${report[@]}" ./host open plugins/a.so replace plugins/{a,b}.so draw
  build
  cp plugins/a.so old
  expect 0 '*/plugin.c:100: warning*' "${report[@]}" --symbols . ./host open plugins/a.so replace plugins/{a,b}.so draw
  build
  reload=(./host open "$PWD/plugins/a.so" draw close replace plugins/{a,b}.so open "$PWD/plugins/a.so" draw)
  expect 0 "*2 lines to fix$none/plugin.c:200: warning*" "${report[@]}" "${reload[@]}"
  [[ $id == none ]] || { build && expect 0 '*/plugin.c:100: warning*/plugin.c:200: warning*' "${report[@]}" --symbols old "${reload[@]}"; }
done

echo "== A report from another machine"
mkdir -p shipped symbols/deep wrong
strip -o shipped/engine engine
objcopy --only-keep-debug engine symbols/deep/any-name.debug
cc -O1 -g "$sources/engine.c" host.o -o wrong/engine
expect 0 '*' "$rectify" --report --set 'report_file=shipped/%p.json' shipped/engine
expect 0 '*shipped/engine+0x*No line: there is no debug information*' "$rectify" --show shipped/*.json
expect 0 "$wrapper" "$rectify" --show shipped/*.json --symbols symbols
rm shipped/engine
expect 0 '*engine+0x*No line: the file is not here*' "$rectify" --show shipped/*.json --symbols wrong
expect 0 "$callers" "$rectify" --show --symbols wrong --symbols symbols --skip wrapper.h shipped/*.json
# As 0.2.0 wrote it.
sed 's/, "build_id": "[0-9a-f]*"//g' shipped/*.json >older.json
cp engine shipped
expect 0 "${wrapper}The report has no build ID*" "$rectify" --show older.json

echo "== The tools"
mkdir tools
cat >tools/llvm-symbolizer-17 <<SCRIPT
#!/bin/sh
echo "servers: \$DEBUGINFOD_URLS" >"$PWD/asked"
exec "$(command -v llvm-symbolizer)" "\$@"
SCRIPT
chmod +x tools/*
expect 0 "rectify: 1 line$wrapper" env PATH="$PWD/tools" DEBUGINFOD_URLS=file:///nowhere LLVM_SYMBOLIZER_OPTS=--bogus "${report[@]}" ./engine
expect 0 'servers: ' cat asked
rm tools/*
ln -s "$(command -v addr2line)" tools
expect 0 "*addr2line's, which misses*install llvm-symbolizer$wrapper" env PATH="$PWD/tools" "${report[@]}" ./engine
