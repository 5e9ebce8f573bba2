# The lists of profiles for the manifest and the man page, from the rows of the code's table. They are read as text, since a
# cross build can run none of its own programs.

set(table "${PROJECT_SOURCE_DIR}/layer/semantics/profile.h")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${table}")
file(READ "${table}" text)
set(string "[ \n]*\"([^\"]*)\"")
set(row "Profile row{[A-Z0-9_]+,${string},${string},${string}}")

set(RECTIFY_PROFILES_JSON "")
set(RECTIFY_PROFILES_MAN "")
set(separator "")
while(text MATCHES "${row}(.*)")
  string(APPEND RECTIFY_PROFILES_JSON
    "${separator}{\"key\": \"${CMAKE_MATCH_1}\", \"label\": \"${CMAKE_MATCH_2}\", \"description\": \"${CMAKE_MATCH_3}\"}")
  string(APPEND RECTIFY_PROFILES_MAN "\n.br\n.B ${CMAKE_MATCH_1}\n${CMAKE_MATCH_2}: ${CMAKE_MATCH_3}")
  set(separator ",\n            ")
  set(text "${CMAKE_MATCH_4}")
endwhile()
