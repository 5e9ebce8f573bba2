#version 450
#extension GL_GOOGLE_include_directive : require
#include "common.glsl"
layout(triangles) in;
layout(points, max_vertices = 2) out;
layout(location = 0, stream = 1, xfb_buffer = 0, xfb_offset = 0) out float captured;

void main() {
  gl_Position = gl_in[0].gl_Position;
  gl_PointSize = constants.pointSize;
  gl_ViewportIndex = int(constants.slot);
  EmitStreamVertex(0);
  captured = 1;
  EmitStreamVertex(1);
}
