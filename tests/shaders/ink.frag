#version 450
#extension GL_GOOGLE_include_directive : require
#include "common.glsl"

#ifdef COUNT
layout(binding = 0) buffer Counters { uint vertexStore; uint fragments; };
#endif
#ifdef VARYING
layout(location = 0) flat in int varying0;
#endif
#ifdef UNORM
layout(location = 0) out float color;
#else
layout(location = 0) out uint color;
#endif

void main() {
  color = constants.ink;
#ifdef UNORM
  color /= 255;
#endif
#ifdef DEPTH
  gl_FragDepth = constants.depth;
#endif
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
