# Reads Google Benchmark's CSV, and prints each configuration's time against the bare driver's.
BEGIN { FS = "," }

# The instruction counts come first, and give the order of the rows.
FNR == NR { if (split($0, word, " ") && word[1] word[2] == "baredefault" && word[3] !~ /^(crowded|create)/) order[++rows] = word[3]; next }

$1 ~ /_min"$/ {
  split(substr($1, 2), part, "/")
  time[part[2], part[1]] = $3
}

function ratio(configuration, name) {
  return (configuration, name) in time ? sprintf("%.3f", time[configuration, name] / time["bare", name]) : "-"
}

END {
  format = "%-28s %12s %9s %9s %11s\n"
  printf format, "time against the bare driver", "bare, us", "Rectify", "overlay", "validation"
  for (row = 1; row <= rows; row++) {
    name = order[row]
    if (!(("bare", name) in time)) continue
    printf format, name, sprintf("%.1f", time["bare", name] / 1000), ratio("rectify", name), ratio("overlay", name),
      ratio("validation", name)
  }
  printf "\nTwo threads record at %.2f times the rate of one; the bare driver at %.2f.\n",
    2 * time["rectify", "frame"] / time["rectify", "frame_two_threads"], 2 * time["bare", "frame"] / time["bare", "frame_two_threads"]
  if (!(("bare", "create_instance_and_device") in time)) exit
  printf "Creating an instance and a device takes %.2f ms longer.\n",
    (time["rectify", "create_instance_and_device"] - time["bare", "create_instance_and_device"]) / 1e6
}
