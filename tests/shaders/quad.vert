#version 450
#extension GL_GOOGLE_include_directive : require
#ifdef INDEX
#extension GL_ARB_shader_viewport_layer_array : require
#endif
#ifdef RATE
#extension GL_EXT_fragment_shading_rate : require
#endif
#ifdef MASK
#extension GL_NV_viewport_array2 : require
#endif
#include "common.glsl"

#ifdef COUNT
layout(binding = 0) buffer Counters { uint vertexStore; uint fragments; };
#endif
#ifdef FEEDBACK
layout(location = 0, xfb_buffer = 0, xfb_offset = 0, xfb_stride = 4) out uint captured;
#endif

#ifdef FORM
#include "bounded.glsl"
#endif

void main() {
  gl_Position = corner(gl_VertexIndex);
  gl_PointSize = constants.pointSize;
#ifdef FIXED_INDEX
  gl_ViewportIndex = FIXED_INDEX;
#elif defined(FORM)
  gl_ViewportIndex = boundedIndex(int(constants.slot));
#elif defined(STEREO)
  gl_ViewportIndex = gl_InstanceIndex & 1;
#elif defined(SOMETIMES)
  if (constants.slot != 0) gl_ViewportIndex = 1;
#elif defined(INDEX)
  gl_ViewportIndex = int(constants.slot) + gl_InstanceIndex;
#endif
#ifdef RATE
  gl_PrimitiveShadingRateEXT = 1;
#endif
#ifdef MASK
  gl_ViewportMask[0] = int(constants.slot);
#endif
#ifdef COUNT
  vertexStore = constants.ink;
#endif
#ifdef FEEDBACK
  captured = constants.ink;
#endif
}
