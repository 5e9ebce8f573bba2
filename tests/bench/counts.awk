# Reads a file of budgets, then lines of "CONFIGURATION VARIANT WORKLOAD ROUNDS INSTRUCTIONS". Exits with 3
# if only rounds are over their budgets, and with 1 for anything else. The variable `others` names the configurations
# that were counted besides "bare" and "rectify".
function added(configuration, variant, name) {
  if (!((configuration, variant, name) in cost)) return "-"
  return sprintf("%.0f", cost[configuration, variant, name] - cost["bare", variant, name]) + 0
}

function budgetOf(variant, name) {
  if ((variant "/" name) in budget) return budget[variant "/" name]
  return (name in budget) ? budget[name] : "-"
}

function complain(words) {
  print words
  failed = 1
}

function printDefaults(    format, row, name) {
  format = "%-22s %10s %13s %7s %7s %13s %16s %17s\n"
  printf format, "instructions a round", "bare", "Rectify adds", "ratio", "budget", "overlay adds", "validation adds",
    "report mode adds"
  for (row = 1; row <= rows; row++) {
    name = order[row]
    printf format, name, sprintf("%.0f", cost["bare", "default", name]), added("rectify", "default", name),
      name ~ /^value/ ? "-" : sprintf("%.3f", cost["rectify", "default", name] / cost["bare", "default", name]), budgetOf("default", name),
      added("overlay", "default", name), added("validation", "default", name), added("report", "default", name)
  }
}

function printVariants(    column, row, name) {
  printf "\n%-20s", "Rectify adds, with"
  for (row = 1; row <= rows; row++) if (order[row] !~ /^(crowded|create|frame|value)/) printf " %5s", order[row]
  print ""
  for (column = 2; column <= columns; column++) {
    printf "%-20s", variants[column]
    for (row = 1; row <= rows; row++) {
      name = order[row]
      if (name ~ /^(crowded|create|frame|value)/) continue
      printf " %" (length(name) > 5 ? length(name) : 5) "s", added("rectify", variants[column], name)
    }
    print ""
  }
}

function checkBundles(    short, long, ratio) {
  if (!(("bare", "replay", "bundle_10_again") in cost)) return
  short = added("rectify", "replay", "bundle_10_again")
  long = added("rectify", "replay", "bundle_1000_again")
  ratio = cost["rectify", "replay", "bundle_1000_changed"] / cost["bare", "replay", "bundle_1000_changed"]
  printf "\nA frame that runs a bundle again adds %d instructions for 10 draws, and %d for 1,000.\n", short, long
  printf "With a new viewport, it takes %.3f times recording the 1,000 by hand.\n", ratio
  # The margin is for where malloc and the hash tables happen to put things.
  if (long > short * 1.05) complain("A long bundle costs more to run again.")
  if (ratio > 1.2) complain("Replay is over its budget of 1.2.")
}

function checkFrame() {
  if (cost["rectify", "default", "frame"] > 1.015 * cost["bare", "default", "frame"]) complain("The frame is over its budget of 1.015.")
}

function checkReportMode(    row, name) {
  for (row = 1; row <= rows; row++) {
    name = order[row]
    if (!(("validation", "default", name) in cost)) continue
    if (!(("report", "default", name) in cost) || added("report", "default", name) > reportShare * added("validation", "default", name)) {
      complain("Report mode adds over " reportShare " of what validation does, or is not measured: " name)
    }
  }
}

function checkGrowth(name, doing,    growth) {
  if (others !~ /shaders/) return
  growth = cost["shaders", "default", name "_4"] / cost["shaders", "default", name "_1"]
  printf "\n%s takes %.1f million instructions at 1 MB, and %.2f times that at 4 MB.\n", doing,
    cost["shaders", "default", name "_1"] / 1e6, growth
  if (growth > 4.2) complain("That is not linear.")
}

BEGIN {
  reportShare = 0.9
  # A run now and then has a few thousand instructions more in all. The cheapest hook costs several times this.
  noise = 3
}
FNR == NR { if (NF && !/^#/) budget[$1] = $2; next }
{ cost[$1, $2, $3] = $5 / $4 }
$1 == "bare" && $2 == "default" { order[++rows] = $3 }
$1 == "bare" && !($2 in seen) { seen[$2]; variants[++columns] = $2 }

END {
  printDefaults()
  printVariants()
  checkFrame()
  checkBundles()
  checkReportMode()
  checkGrowth("rewrite", "Rewriting a shader")
  checkGrowth("bound", "Bounding the index of a shader, at worst,")
  for (name in budget) if (name !~ "/" && !(("bare", "default", name) in cost)) complain("Not measured: " name)
  for (column = 1; column <= columns; column++) {
    for (row = 1; row <= rows; row++) {
      variant = variants[column]
      name = order[row]
      if (!(("bare", variant, name) in cost) || budgetOf(variant, name) == "-") continue
      if (!(("rectify", variant, name) in cost) || added("rectify", variant, name) > budgetOf(variant, name) + noise) {
        print "Over its budget of " budgetOf(variant, name) ", or not measured: " variant "/" name
        isOver = 1
      }
    }
  }
  exit failed ? 1 : (isOver ? 3 : 0)
}
