# The launcher and the tests need more than the layer does. What lacks something is left out, with a message.

option(RECTIFY_REQUIRE_ALL_PARTS "Fail, and not warn, if the launcher or a test cannot be built" OFF)

# rectify_can_build(RESULT PART [VARIABLE WHAT]...): sets RESULT to whether each variable is true. If not, it says what
# PART lacks, and with BUILD_TESTING, CTest lists PART as skipped.
function(rectify_can_build result part)
  set(lacking "")
  while(ARGN)
    list(POP_FRONT ARGN variable what)
    if(NOT ${variable})
      list(APPEND lacking "${what}")
    endif()
  endwhile()
  if(NOT lacking)
    set(${result} ON PARENT_SCOPE)
    return()
  endif()
  set(${result} OFF PARENT_SCOPE)
  list(JOIN lacking ", " lacking)
  if(RECTIFY_REQUIRE_ALL_PARTS)
    message(FATAL_ERROR "The part \"${part}\" needs ${lacking}.")
  endif()
  message(WARNING "The part \"${part}\" is left out, since it needs ${lacking}.")
  if(BUILD_TESTING)
    add_test(NAME ${part} COMMAND "${CMAKE_COMMAND}" -E echo "Skipped: needs ${lacking}")
    set_tests_properties(${part} PROPERTIES SKIP_REGULAR_EXPRESSION Skipped LABELS driverless)
  endif()
endfunction()
