#version 450
#extension GL_GOOGLE_include_directive : require
#include "common.glsl"

#ifdef COUNT
layout(binding = 0) buffer Counters { uint vertexStore; uint fragments; };
#endif
#ifdef VARYING
layout(location = 0) flat in int varying0;
#endif
layout(location = 0) out uint color;

void main() {
  color = constants.ink;
#ifdef INDEX
  color += uint(gl_ViewportIndex);
#endif
#ifdef VARYING
  color += uint(varying0);
#endif
#ifdef COUNT
  atomicAdd(fragments, 1);
#endif
}
