#version 450
#extension GL_GOOGLE_include_directive : require
#ifdef INDEX
#extension GL_ARB_shader_viewport_layer_array : require
#endif
#include "common.glsl"
#ifdef POINT
layout(triangles, equal_spacing, cw, point_mode) in;
#else
layout(triangles, equal_spacing, cw) in;
#endif

void main() {
  gl_Position = gl_TessCoord.x * gl_in[0].gl_Position + gl_TessCoord.y * gl_in[1].gl_Position +
                gl_TessCoord.z * gl_in[2].gl_Position;
#ifdef POINT
  gl_PointSize = constants.pointSize;
#endif
#ifdef INDEX
  gl_ViewportIndex = int(constants.slot);
#endif
}
