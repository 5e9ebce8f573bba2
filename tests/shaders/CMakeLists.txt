# Compiles the shaders into the programs, which therefore run without a source tree.
find_program(GLSLANG NAMES glslang glslangValidator REQUIRED)
find_program(SPIRV_AS spirv-as REQUIRED)
find_program(SPIRV_LINK spirv-link REQUIRED)

set(binaries "")
macro(add_shader name source)
  add_custom_command(OUTPUT ${name}.spv DEPENDS ${source} common.glsl VERBATIM
    COMMAND "${GLSLANG}" -V --quiet ${ARGN} -o ${name}.spv "${CMAKE_CURRENT_SOURCE_DIR}/${source}")
  list(APPEND binaries ${name}.spv)
endmacro()

foreach(stage vert tese geom)
  add_shader(plain.${stage} quad.${stage})
  add_shader(index.${stage} quad.${stage} -DINDEX)
endforeach()
add_shader(plain.tesc quad.tesc)
add_shader(plain.mesh quad.mesh --target-env spirv1.4)
add_shader(index.mesh quad.mesh --target-env spirv1.4 -DINDEX)
add_shader(cull.mesh outputs.mesh --target-env spirv1.4 -DCULL)
add_shader(rate.mesh outputs.mesh --target-env spirv1.4 -DRATE)
# 28,672 and 32,768 bytes of output.
add_shader(nearly_full.mesh outputs.mesh --target-env spirv1.4 -DVECTORS=4)
add_shader(full.mesh outputs.mesh --target-env spirv1.4 -DVECTORS=5)
add_shader(read_back.mesh read_back.mesh)
add_shader(rate.vert quad.vert -DRATE)
add_shader(mask.vert quad.vert -DMASK)
add_shader(count.vert quad.vert -DCOUNT)
add_shader(feedback.vert quad.vert -DFEEDBACK)
add_shader(slot1.vert quad.vert -DINDEX -DFIXED_INDEX=1)
add_shader(slot20.vert quad.vert -DINDEX -DFIXED_INDEX=20)
add_shader(point.geom quad.geom -DPOINT)
add_shader(point.tese quad.tese -DPOINT)
add_shader(streams.geom streams.geom)

add_shader(plain.frag ink.frag)
add_shader(index.frag ink.frag -DINDEX)
add_shader(index_spirv14.frag ink.frag -DINDEX --target-env spirv1.4)
add_shader(depth.frag ink.frag -DDEPTH)
add_shader(unorm.frag ink.frag -DUNORM)
add_shader(count.frag ink.frag -DCOUNT)
add_shader(varying.frag ink.frag -DVARYING)

foreach(form called parameter read_back returns crowded)
  string(TOUPPER ${form} define)
  add_shader(${form}.vert forms.vert -D${define})
endforeach()
add_shader(optimised.vert forms.vert -DRETURNS -Os)
add_shader(debug.vert forms.vert -DCALLED -g)
foreach(minor RANGE 1 6)
  add_shader(spirv1${minor}.geom quad.geom -DINDEX --target-env spirv1.${minor})
endforeach()
add_shader(hlsl.vert quad.hlsl -D -e main -S vert -DVERTEX)
add_shader(hlsl.geom quad.hlsl -D -e main -S geom -DGEOMETRY)
add_shader(hlsl_unoptimised.geom quad.hlsl -D -e main -S geom -DGEOMETRY -Od)
add_shader(hlsl.frag quad.hlsl -D -e main -S frag)

foreach(name block captured)
  add_custom_command(OUTPUT ${name}.vert.spv DEPENDS ${name}.spvasm VERBATIM
    COMMAND "${SPIRV_AS}" --target-env vulkan1.0 -o ${name}.vert.spv "${CMAKE_CURRENT_SOURCE_DIR}/${name}.spvasm")
  list(APPEND binaries ${name}.vert.spv)
endforeach()

# One module: "main" for three stages, and a second vertex entry point, "plain", that writes no index.
add_shader(renamed.vert quad.vert -e plain --source-entrypoint main)
set(parts renamed.vert.spv index.vert.spv index.geom.spv index.frag.spv)
add_custom_command(OUTPUT linked.spv DEPENDS ${parts} VERBATIM
  COMMAND "${SPIRV_LINK}" --target-env vulkan1.0 -o linked.spv ${parts})
list(APPEND binaries linked.spv)

add_custom_command(OUTPUT embedded_shaders.cpp DEPENDS ${binaries} Embed.cmake VERBATIM
  COMMAND "${CMAKE_COMMAND}" "-DBINARIES=${binaries}" -P "${CMAKE_CURRENT_SOURCE_DIR}/Embed.cmake")
add_library(rectify_shaders STATIC embedded_shaders.cpp)
target_include_directories(rectify_shaders PUBLIC "${PROJECT_SOURCE_DIR}/tests")
