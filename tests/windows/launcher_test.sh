#!/usr/bin/env bash
# rectify.exe as it runs programs.
# shellcheck source=tests/windows/common.sh disable=SC2016,SC1003
source "$(dirname "$0")/common.sh"
"${mingw[@]}" -Wall -Wextra -Werror -municode "$here/helper.c" -o helper.exe
"${mingw[@]}" -O2 -g "$sources/engine.c" "${with_dll[@]}" -o engine.exe
# As the start of a command line.
typed="\"Z:${package//\//\\}\\bin\\rectify.exe\""
wrapper=$(at wrapper.h 'In the wrapper')

expect 0 'rectify [0-9]*' "${rectify[@]}" --version
expect 0 'Usage: rectify*--sarif*' "${rectify[@]}" --help
expect 2 '*unknown option "--ошибка"*' "${rectify[@]}" --ошибка helper
expect 2 '*no program to run*' "${rectify[@]}" --report
expect 127 '*cannot run "没有 such"*' "${rectify[@]}" '没有 such'
echo text >text.exe
expect 126 '*cannot run "text.exe"*' "${rectify[@]}" text.exe

for supervised in --profile=d3d9 --report; do
  words='helper  line "a  b" "" c\\"d"" e\ --help ^&%PATH% привет 𝄞 *'
  wine helper.exe run "$typed --skip \"x\\\" \"\"y\" $supervised -- $words" >said 2>/dev/null
  expect 0 '' test "$(<said)" = "$words status 0"
  expect 0 '* status c0000005* status 100* status 2a' \
    wine helper.exe run "$typed $supervised helper exit "{0xC0000005,256,42}
  expect 0 'x*' sh -c 'echo x | "$@"' sh "${rectify[@]}" $supervised helper copy
done
expect 0 '名 "a\\" b\\' "${rectify[@]}" --set $'log_file=名 "a\\" b\\' helper variable VK_RECTIFY_LOG_FILE

echo "== The layer is turned on for the run alone"
expect 0 'VK_LAYER_RECTIFY_viewport_scissor;other' env WINEVK_INSTANCE_LAYERS=other "${rectify[@]}" helper variable VK_INSTANCE_LAYERS
expect 0 '*\\share\\vulkan\\explicit_layer.d\\VkLayer_rectify.64.json;*.32.json' "${rectify[@]}" helper variable VK_ADD_LAYER_PATH
expect 0 '*\\explicit_layer.d*.json;C:\\mine' env 'WINEVK_LAYER_PATH=C:\mine' "${rectify[@]}" helper variable VK_LAYER_PATH
expect 0 '' bash -c '! wine reg query "HKCU\Software\Khronos\Vulkan" /s 2>&1 | grep VkLayer_rectify'
expect 125 '*--validate needs*' "${rectify[@]}" --validate helper
expect 1 '*profile = metal*Device "llvmpipe*not active*vulkan-1.dll loads no Windows layers*' "${rectify[@]}" --check --profile metal
# With the stand-in for a loader, --check meets an active Rectify.
mkdir -p standing/bin
cp "$package/bin/rectify.exe" standing/bin
cp "$package/bin/rectify-loader.dll" standing/bin/vulkan-1.dll
expect 0 '*active, enforcing metal*vulkan-1.dll"*loads the layer.' env WINEDLLOVERRIDES=vulkan-1=n,b wine standing/bin/rectify.exe --check --profile metal

echo "== Findings of all its processes, and names in any script"
mkdir 'игра 游戏'
cp engine.exe rectify-embed.dll 'игра 游戏'
gate=("${rectify[@]}" --report --fail-on-findings --set log_level=off)
expect 3 "*1 line to fix${wrapper}6 times*" "${gate[@]}" --html страница.html --sarif 结果.sarif --source-root "Z:$sources" \
  --set report_file=отчёт.json helper run engine engine '"игра 游戏\engine"'
expect 0 '*<mark>*In the wrapper*' cat страница.html
expect 0 '*"uri": "wrapper.h"*' cat 结果.sarif
expect 3 "${wrapper}6 times*" "${rectify[@]}" --show --fail-on-findings отчёт.json
expect 125 '*created no Vulkan device*' "${gate[@]}" helper
expect 0 '*nothing to fix' "${gate[@]}" --set mute=empty-call engine
expect 0 '' find "$WINEPREFIX/drive_c" -name 'rectify-*.tmp'

echo "== Ctrl-C, and being killed"
cat >interrupt.py <<'PROGRAM'
import contextlib, os, pty, signal, sys, termios, time
launcher, terminal = pty.fork()
if launcher == 0:
    termios.tcsetwinsize(0, (50, 300))
    os.execvp(sys.argv[1], sys.argv[1:])
signal.alarm(120)
while not os.path.exists("ready"):
    time.sleep(0.05)
os.write(terminal, b"\x03")
with contextlib.suppress(OSError):
    while text := os.read(terminal, 4096):
        sys.stdout.buffer.write(text)
sys.exit(os.waitstatus_to_exitcode(os.waitpid(launcher, 0)[1]))
PROGRAM
"${mingw[@]}" -s "$sources/engine.c" "${with_dll[@]}" -o 'игра 游戏/bare.exe'
expect 70 '*to?(*)fix*игра*bare.exe*' python3 interrupt.py "${gate[@]}" helper wait '"игра 游戏\bare"'
rm ready
# Without a console, it does not get the interrupt itself.
"${mingw[@]}" -municode -mwindows -DWITHOUT_CONSOLE "$here/helper.c" -o windowed.exe
expect 58 '*to?(*)fix*' python3 interrupt.py "${gate[@]}" windowed wait engine
rm ready
expect 0 '*debugger: rectify: warning: *rectify-empty-call*' "${rectify[@]}" --report helper debug engine
# Each pipe stays open for as long as the waiting program lives.
expect 0 '' sh -c 'wine helper.exe kill "$0 helper wait"; touch go' "$typed"
rm ready go
expect 0 'went on' sh -c '"$@" helper start "helper wait"; touch go' sh "${rectify[@]}"
