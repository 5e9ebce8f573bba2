#!/usr/bin/env bash
# Usage: report_test.sh BUILD_TREE. The launcher's summary, its gate and its merged report.
# shellcheck disable=SC2016
program=$(realpath "$(dirname "$0")")/faulty.cpp
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"
rectify=$1/bin/rectify
faulty=$1/bin/rectify-faulty
line=$(grep -n 'The line to mend' "$program" | cut -d: -f1)
caller=$(grep -n 'Its caller' "$program" | cut -d: -f1)
query() { python3 -c 'import json, sys; report = json.load(open("report.json")); f = report["findings"]; print(eval(sys.argv[1]))' "$1"; }

expect 0 "rectify: 1 line to mend*
/*/faulty.cpp:$line: warning: *rectify-scissor-negative?
    vkCmdSetScissor in clipTo, label \"menu\"; 3 times
    First harms vkCmdDraw in *, label \"sky\", at *faulty.cpp:*
    To mend: *" "$rectify" --report --set report_file=report.json "$faulty"
expect 0 "(1, 1, 3, $line, True, $caller, True)" \
  query '(report["version"], len(f), f[0]["count"], f[0]["stack"][0]["line"], f[0]["stack"][0]["inlined"], f[0]["stack"][1]["line"], f[0]["executable"].endswith("faulty"))'
expect 0 '([[]-10, 8, 40, 32], [[]0, 8, 30, 32])' query '(f[0]["geometry"]["vulkan"]["scissor"], f[0]["geometry"]["profile"]["pixels"])'
expect 0 "*faulty.cpp:$line: warning*" "$rectify" --report --validate "$faulty"
expect 0 '*3 lines to mend*error: *negative-width*scissor-negative*6 times in 2 places*outside-area*' "$rectify" --report "$faulty" 2

# Without debug information, and without the tool.
strip -o 'bare $(copy)' "$faulty"
expect 0 '*/bare $(copy)+0x*: warning: *' "$rectify" --report './bare $(copy)'
expect 0 '*install llvm-symbolizer*rectify-faulty+0x*' env PATH=/nowhere "$rectify" --report "$faulty"

# Every process counts, also if a later one finds nothing.
expect 3 '*6 times*' "$rectify" --report --fail-on-findings --set report_file=report.json sh -c '"$0"; "$0"; "$0" 0' "$faulty"
expect 0 '[[]6]' query '[each["count"] for each in f]'

gate=("$rectify" --report --fail-on-findings)
expect 0 'rectify: nothing to mend' "${gate[@]}" --set mute=rectify-scissor-negative,pass-reset "$faulty"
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
expect 125 '*not all that the layer said*' "${gate[@]}" sh -c '"$0" 0; echo "{" >>"/${RECTIFY_CHANNEL#*/}"' "$faulty"
