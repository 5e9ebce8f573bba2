#version 450
// Ways in which a shader can come by its index. Each must end with constants.slot in it.
#extension GL_GOOGLE_include_directive : require
#extension GL_ARB_shader_viewport_layer_array : require
#include "common.glsl"

#ifdef CROWDED
layout(location = 0) out vec4 crowd[28];
#endif

void choose(out int index) { index = int(constants.slot); }
void store() { gl_ViewportIndex = int(constants.slot); }

void main() {
  gl_Position = corner(gl_VertexIndex);
#if defined(CALLED)
  store();
#elif defined(PARAMETER)
  choose(gl_ViewportIndex);
#elif defined(READ_BACK)
  gl_ViewportIndex = int(constants.slot) + 100;
  gl_ViewportIndex -= 100;
#elif defined(RETURNS)
  if (constants.slot == 0) return;
  store();
  if (constants.slot > 2) return;
  gl_PointSize = 1;
#elif defined(CROWDED)
  for (int i = 0; i < 28; ++i) crowd[i] = vec4(i);
  store();
#endif
}
