# Writes embedded_shaders.cpp from the SPIR-V files in BINARIES.
set(rows "")
foreach(binary IN LISTS BINARIES)
  file(READ "${binary}" bytes HEX)
  string(REGEX REPLACE "(..)(..)(..)(..)" "0x\\4\\3\\2\\1," words "${bytes}")
  string(REGEX REPLACE "\\.spv$" "" name "${binary}")
  string(APPEND rows "    {\"${name}\", {${words}}},\n")
endforeach()
file(WRITE embedded_shaders.cpp "#include \"shaders/shaders.h\"

const std::map<std::string, rectify::test::Spirv>& rectify::test::allShaders() {
  static const std::map<std::string, Spirv> shaders{
${rows}  };
  return shaders;
}
")
