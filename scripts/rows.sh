# shellcheck shell=bash
# Sourced after common.sh, by the long checks that are made of rows. Each defines run_row NAME, which starts runs.

logs=${root:?}/build/${0##*/}
runs=0
declare -A is_done=()

# once COMMAND...: for what several rows need first.
once() {
  [[ ${is_done[$*]-} ]] || "$@"
  is_done[$*]=1
}

# start_run TITLE SUMMARY COMMAND...: in the background, as soon as a processor is free. The command SUMMARY reads the
# output of a run that passed.
start_run() {
  local log=$logs/$((++runs)).log
  while (($(jobs -rp | wc -l) >= $(nproc))); do wait -n || true; done
  echo "== $1"
  {
    if "${@:3}" >"$log" 2>&1 </dev/null; then result=$($2 <"$log"); else result="FAILED: see $log"; fi
    printf '%-62s %s\n' "$1" "$result" >"${log%.log}.result"
  } &
}

last_line() { tail -n 1; }
just_passed() { echo passed; }

# suite TITLE COMMAND...: a run of the conformance suite, or of another program of GoogleTest.
suite() { start_run "$1" last_line "${@:2}" --gtest_brief=1; }

# check TITLE COMMAND...: any other run.
check() { start_run "$1" just_passed "${@:2}"; }

# run_rows ARGUMENT...: the command line of the script, whose array $rows has the names in their order.
run_rows() {
  local name run
  [[ ${1-} != --list ]] || exec printf '%s\n' "${rows[@]:?}"
  for name in "$@"; do
    printf '%s\n' "${rows[@]}" | grep -Fx -e "$name" >/dev/null || fail "no row is named $name. The rows are: ${rows[*]}"
  done
  (($#)) || set -- "${rows[@]}"
  rm -rf "$logs"
  mkdir -p "$logs"
  # A build that fails must not leave runs behind.
  trap wait EXIT
  for name in "$@"; do run_row "$name"; done
  wait
  echo
  for ((run = 1; run <= runs; run++)); do cat "$logs/$run.result"; done | tee "$logs/results.txt"
  ! grep -q FAILED "$logs/results.txt" || fail "$(grep -c FAILED "$logs/results.txt") of the runs failed"
}
