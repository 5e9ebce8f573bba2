# Reads budgets.txt, then lines of "CONFIGURATION WORKLOAD ROUNDS INSTRUCTIONS". Fails if a budget is exceeded.
function added(configuration, name) {
  if (!((configuration, name) in cost)) return "-"
  return sprintf("%.0f", cost[configuration, name] - cost["bare", name]) + 0
}

FNR == NR { if (!/^#/) budget[$1] = $2; next }
{ cost[$1, $2] = $4 / $3; if ($1 == "bare") order[++rows] = $2 }

END {
  format = "%-22s %10s %13s %7s %7s %13s %16s\n"
  printf format, "instructions a round", "bare", "Rectify adds", "ratio", "budget", "overlay adds", "validation adds"
  for (row = 1; row <= rows; row++) {
    name = order[row]
    printf format, name, sprintf("%.0f", cost["bare", name]), added("rectify", name),
      sprintf("%.3f", cost["rectify", name] / cost["bare", name]), (name in budget) ? budget[name] : "-",
      added("overlay", name), added("validation", name)
  }
  growth = cost["rectify", "rewrite_10"] / cost["rectify", "rewrite_1"]
  printf "\nRewriting a shader takes %.1f million instructions at 1 MB, and %.2f times that at 10 MB.\n",
    cost["rectify", "rewrite_1"] / 1e6, growth
  if (growth > 11) {
    print "That is not linear."
    failed = 1
  }
  for (name in budget) {
    if (cost["bare", name] == 0 || cost["rectify", name] == 0 || added("rectify", name) > budget[name] + 0) {
      print "Over its budget, or not measured: " name
      failed = 1
    }
  }
  exit failed
}
