#!/usr/bin/env bash
# Usage: report_test.sh BUILD_TREE. The launcher's summary, its gate and its merged report.
# shellcheck disable=SC2016
program=$(realpath "$(dirname "$0")")/faulty.cpp
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"
rectify=$1/bin/rectify
faulty=$1/bin/rectify-faulty
line=$(grep -n 'The line to fix' "$program" | cut -d: -f1)
caller=$(grep -n 'Its caller' "$program" | cut -d: -f1)
query() { python3 -c 'import json, sys; report = json.load(open("report.json")); f = report["findings"]; print(eval(sys.argv[1]))' "$1"; }

expect 0 "rectify: 1 line to fix*
/*/faulty.cpp:$line: warning: *rectify-scissor-negative?
    vkCmdSetScissor in clipTo, label \"menu\"; 3 times
    First affects vkCmdDraw in *, label \"sky\", at *faulty.cpp:*
    Fix: *" "$rectify" --report --set report_file=report.json "$faulty"
expect 0 "(1, 1, 3, $line, True, $caller, True)" \
  query '(report["version"], len(f), f[0]["count"], f[0]["stack"][0]["line"], f[0]["stack"][0]["inlined"], f[0]["stack"][1]["line"], f[0]["executable"].endswith("faulty"))'
expect 0 '([[]-10, 8, 40, 32], [[]0, 8, 30, 32])' query '(f[0]["geometry"]["vulkan"]["scissor"], f[0]["geometry"]["profile"]["pixels"])'
expect 0 "*faulty.cpp:$line: warning*" "$rectify" --report --validate "$faulty"
expect 0 '*3 lines to fix*error: *negative-width*scissor-negative*6 times in 2 places*outside-area*' "$rectify" --report "$faulty" 2

# Without debug information, and without the tool.
strip -o 'bare $(copy)' "$faulty"
expect 0 '*/bare $(copy)+0x*: warning: *' "$rectify" --report './bare $(copy)'
expect 0 '*install llvm-symbolizer*rectify-faulty+0x*' env PATH=/nowhere "$rectify" --report "$faulty"

# Every process counts, also if a later one finds nothing.
expect 3 '*6 times*' "$rectify" --report --fail-on-findings --set report_file=report.json sh -c '"$0"; "$0"; "$0" 0' "$faulty"
expect 0 '[[]6]' query '[each["count"] for each in f]'

gate=("$rectify" --report --fail-on-findings)
expect 0 'rectify: nothing to fix' "${gate[@]}" --set mute=rectify-scissor-negative,pass-reset "$faulty"
expect 2 '*mute names "rectify-scisor"*' "${gate[@]}" --set mute=rectify-scisor "$faulty"
expect 2 '*"flipy"; the keys are*' "$rectify" --set flipy=on true
expect 2 '*--set takes KEY=VALUE*' "$rectify" --set flip_y true
expect 125 '*cannot write "missing/page.html"*' "$rectify" --report --html missing/page.html "$faulty"

# A program that cannot see the launcher's file, one that closes what it inherits, and one that does both.
mkdir private
hidden=(sh -c 'rm private/*; exec "$@"' sh)
closing=(python3 -c 'import subprocess, sys; subprocess.run(sys.argv[1:], close_fds=True)')
expect 3 '*3 times*' env TMPDIR=private "${gate[@]}" "${hidden[@]}" "$faulty"
expect 3 '*3 times*' "${gate[@]}" "${closing[@]}" "$faulty"
expect 3 '*3 times*' env TMPDIR=private "${gate[@]}" "${hidden[@]}" "${closing[@]}" "$faulty"
expect 125 '*could not reach the launcher*' "${gate[@]}" env -u RECTIFY_CHANNEL "$faulty"
expect 125 '*some of the layer?s output*' "${gate[@]}" sh -c '"$0" 0; echo "{" >>"/${RECTIFY_CHANNEL#*/}"' "$faulty"

# unchecked WORDS COMMAND...: the gate fails with that reason, in every output, and so does the saved report's.
unchecked() {
  expect 125 "!(*nothing to fix*)not fully checked: *$1!(*nothing to fix*)" \
    "${gate[@]}" --sarif out.sarif --html page.html --set report_file=report.json "${@:2}"
  expect 0 "*\"executionSuccessful\": false*toolExecutionNotifications*$1*" cat out.sarif
  expect 0 "*Not fully checked: *$1*" cat page.html
  expect 125 "*not fully checked: *$1*" "$rectify" --show --fail-on-findings report.json
}
for lock in instance device; do
  unchecked 'locked = on, so report mode did not run' env FAULTY_LOCKS=$lock "$faulty"
  unchecked 'locked = on, so report mode did not run' sh -c '"$0" 0; FAULTY_LOCKS=$1 "$0" 1 menu embedded' "$faulty" $lock
done
unchecked 'changed mode to enforce' env VK_RECTIFY_MODE=enforce "$faulty"
unchecked 'profile has a bad value, so d3d12 was used' env VK_RECTIFY_PROFILE=d3d99 "$faulty" 0
unchecked 'settings file could not be read' env VK_LAYER_SETTINGS_PATH=none.txt "$faulty" 0
unchecked 'DISABLE_RECTIFY is set' sh -c '"$0" 0; DISABLE_RECTIFY=1 "$0" 0 menu embedded' "$faulty"
unchecked 'still using Vulkan' sh -c 'FAULTY_WAITS=waiting "$0" 0 >/dev/null 2>&1 & until [ -e waiting ]; do sleep 0.1; done' "$faulty"
rm waiting
expect 7 '' "${gate[@]}" --sarif out.sarif sh -c '"$0" 0; exit 7' "$faulty"
expect 0 '*"executionSuccessful": false*the program failed*' cat out.sarif
# A lock is no fault where nobody asked for report mode.
expect 0 '' env FAULTY_LOCKS=instance "$rectify" --fail-on-findings "$faulty"
expect 0 '*before 0.4.0*nothing to fix' "${gate[@]}" sh -c 'echo "{\"device\": true}" >>"/${RECTIFY_CHANNEL#*/}"'

# The same from the files that the layer writes by itself.
expect 0 '*' env FAULTY_LOCKS=instance "$rectify" --report --set 'report_file=locked-%p.json' "$faulty"
expect 125 '*report mode did not run*' "$rectify" --show --fail-on-findings locked-*.json
expect 0 '*' "$rectify" --report --set 'report_file=clean-%p.json' "$faulty" 0 menu embedded middleware
expect 0 'rectify: nothing to fix' "$rectify" --show --fail-on-findings clean-*.json
sed '/"owner"/d' clean-*.json >no-device.json
expect 125 '*no Vulkan device was created*' "$rectify" --show --fail-on-findings no-device.json
