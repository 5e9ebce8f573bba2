#!/usr/bin/env bash
# Usage: launcher_test.sh BUILD_TREE
# shellcheck source=tests/programs/common.sh disable=SC2016
source "$(dirname "$0")/common.sh"
rectify=$1/bin/rectify
example=$1/bin/rectify-example

expect 0 'rectify [0-9]*.*' "$rectify" --version
expect 0 'Usage: rectify*--fail-on-findings*' "$rectify" --help
expect 2 '*no program to run*' "$rectify"
expect 2 '*unknown option "--bogus"*' "$rectify" --bogus true
expect 2 '*"--profile" needs a value*' "$rectify" --profile
expect 2 '*"d3d10"*d3d9, metal*' "$rectify" --profile d3d10 true
expect 127 '*cannot run "no such $(program)"*' "$rectify" 'no such $(program)'
expect 126 '*cannot run*' "$rectify" /

# The example is the C API's test of C99, and of a program that runs without the layer.
expect 0 'Rectify is not active.' "$example"
expect 0 'The scissor is back at 8, 8 to 640, 480.' "$rectify" --profile d3d9 "$example"
expect 0 'The scissor is back*' "$rectify" --profile=D3D9 --validate --fail-on-findings -- "$example"
expect 0 '*Insert instance layer*validation*Insert instance layer*RECTIFY*' \
  env VK_LOADER_DEBUG=layer "$rectify" --profile d3d9 --validate "$example"

for supervised in --profile=d3d9 --report --fail-on-findings; do
  # The gate does not pass a program that never reaches the layer.
  unheard=$([[ $supervised == --fail-on-findings ]] && echo 125 || echo 0)
  expect "$unheard" '<--help><a b><><$(x)><;>*' "$rectify" $supervised printf '<%s>' --help 'a b' '' '$(x)' ';'
  expect 42 '' "$rectify" $supervised sh -c 'exit 42'
  expect "$unheard" 'piped*' sh -c 'echo piped | "$@"' sh "$rectify" $supervised cat
  # Death by a signal stays that, and a signal to the launcher reaches the program.
  expect 0 '15' perl -e 'system @ARGV; print $? & 127' "$rectify" $supervised sh -c 'kill -TERM $$'
  rm -f ready
  "$rectify" $supervised sh -c 'trap "exit 7" TERM; touch ready; while sleep 0.05; do :; done' &
  until [[ -e ready ]]; do sleep 0.05; done
  kill -TERM $!
  status=0
  wait $! || status=$?
  expect 0 7 echo $status
done

# As the leader of a terminal's session, the launcher alone hears the hang-up.
cat >hang_up.py <<'PROGRAM'
import os, pty, signal, sys
launcher, terminal = pty.fork()
if launcher == 0:
    os.execv(sys.argv[1], sys.argv[1:])
os.read(terminal, 100)
os.close(terminal)
signal.alarm(20)
print(os.waitstatus_to_exitcode(os.waitpid(launcher, 0)[1]))
PROGRAM
expect 0 -1 python3 hang_up.py "$rectify" --fail-on-findings sh -c 'echo ready; exec sleep 25'

# With the default profile the example's state block is a finding. Steam puts its own programs in between, as sh is here.
expect 3 '*findings: rectify-api-not-in-profile' "$rectify" --fail-on-findings sh -c '"$0"; true' "$example"
expect 1 '*findings: rectify-api-not-in-profile' "$rectify" --fail-on-findings "$example"
expect 125 '*created no Vulkan device*' "$rectify" --fail-on-findings true
expect 125 '*DISABLE_RECTIFY is set*' env DISABLE_RECTIFY=1 "$rectify" --fail-on-findings true

echo 'rectify_viewport_scissor.flip_y = on' >vk_layer_settings.txt
echo kept >report.json
expect 0 '*metal ("VK_RECTIFY_PROFILE")*flip_y = on ("vk_layer_settings.txt" line 1)*active, reporting on metal*loads the layer.' \
  env VK_RECTIFY_REPORT_FILE=report.json "$rectify" --check --profile metal --report
expect 0 kept cat report.json
expect 0 '*down to the driver: *RECTIFY*KHRONOS_validation*' "$rectify" --check --validate
expect 0 '*preset = translator ("VK_RECTIFY_PRESET")*scissor_test = off (preset translator)*flip_y = off ("VK_RECTIFY_FLIP_Y")*secondaries = direct (default)*' \
  "$rectify" --check --profile d3d9 --set preset=translator --set flip_y=off
expect 1 '*flip_y is "up"*a setting above is bad.' env VK_RECTIFY_FLIP_Y=up "$rectify" --check
mkdir -p vulkan/settings.d
echo 'khronos_validation.report_flags = error' >vulkan/settings.d/vk_layer_settings.txt
expect 0 '*settings.d/vk_layer_settings.txt": read*"vk_layer_settings.txt": ignored*settings-file-passed-over*' "$rectify" --check
rm -r vulkan
expect 1 '*DISABLE_RECTIFY is set: unset it.' env DISABLE_RECTIFY=1 "$rectify" --check
expect 1 '*no Vulkan device: install*' env VK_ICD_FILENAMES=none.json "$rectify" --check

# A copy with parts missing, in a process that cannot see an installed Rectify.
mkdir -p 'moved here/bin' empty
cp "$rectify" 'moved here/bin'
alone=(env XDG_DATA_DIRS="$scratch/empty" VK_ICD_FILENAMES="$(echo /usr/share/vulkan/icd.d/lvp_icd*.json | tr ' ' :)")
expect 1 '*finds no manifest*' "${alone[@]}" 'moved here/bin/rectify' --check
expect 0 'rectify: the layer will not load: *finds no manifest*' "${alone[@]}" 'moved here/bin/rectify' true
expect 125 '*--validate needs*' "${alone[@]}" 'moved here/bin/rectify' --validate true
cp -r "$1/share" 'moved here'
expect 1 '*did not load the library*' "${alone[@]}" 'moved here/bin/rectify' --check
cp -r "$1/lib" 'moved here'
expect 0 '*from "*/moved here/lib/libVkLayer_rectify.so"*' "${alone[@]}" 'moved here/bin/rectify' --check
