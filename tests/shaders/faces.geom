#version 450
// Draws its triangle to each of several slots.
#ifdef INVOCATIONS
layout(triangles, invocations = 4) in;
layout(triangle_strip, max_vertices = 3) out;
#else
layout(triangles) in;
layout(triangle_strip, max_vertices = 18) out;
#endif

void emitTriangle(int slot) {
#ifdef ONCE
  gl_ViewportIndex = slot;
#endif
  for (int vertex = 0; vertex < 3; ++vertex) {
    gl_Position = gl_in[vertex].gl_Position;
#ifndef ONCE
    gl_ViewportIndex = slot;
#endif
    EmitVertex();
  }
  EndPrimitive();
}

void main() {
#ifdef INVOCATIONS
  emitTriangle(gl_InvocationID);
#else
  for (int face = 0; face < 6; ++face) emitTriangle(face);
#endif
}
