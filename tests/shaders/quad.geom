#version 450
#extension GL_GOOGLE_include_directive : require
#include "common.glsl"
layout(triangles) in;
#ifdef POINT
layout(points, max_vertices = 1) out;
#else
layout(triangle_strip, max_vertices = 3) out;
#endif

void emit(int vertex) {
  gl_Position = gl_in[vertex].gl_Position;
#ifdef INDEX
  gl_ViewportIndex = int(constants.slot);
#endif
#ifdef POINT
  gl_PointSize = constants.pointSize;
#endif
  EmitVertex();
}

void main() {
  emit(0);
#ifndef POINT
  emit(1);
  emit(2);
#endif
}
