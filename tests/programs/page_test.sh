#!/usr/bin/env bash
# Usage: page_test.sh BUILD_TREE. The HTML report, as headless Chromium lays it out.
probe=$(realpath "$(dirname "$0")")/page_probe.html
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"
command -v chromium >/dev/null || skip Chromium
cp "$probe" .

# look SCHEME WIDTH: what the probe finds in page.html. Scheme 0 is dark, and 1 light.
look() {
  HOME=$scratch chromium --headless --no-sandbox --disable-gpu --disable-background-networking --allow-file-access-from-files \
    --blink-settings=preferredColorScheme="$1" --dump-dom "file://$scratch/page_probe.html#$2" 2>/dev/null |
    sed -n 's/.*<output>\(.*\)<.output>.*/\1/p'
}

report=("$1/bin/rectify" --report --html page.html "$1/bin/rectify-faulty")
expect 0 '*' "${report[@]}" 1 '</summary><img src=x>&lt;'
expect 0 'findings=1 open=1 pictures=2 foreign=0 broken=0 overflows=false dark=false readable=true mark=*vkCmdSetScissor*label "&lt;/summary&gt;&lt;img src=x&gt;&amp;lt;"*' look 1 1100
expect 0 '*' "${report[@]}" 498
expect 0 'findings=500 open=3 pictures=1000 foreign=0 broken=0 overflows=false dark=true readable=true *' look 0 400
