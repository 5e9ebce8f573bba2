// The layout of Constants in harness/pipelines.h.
layout(push_constant) uniform Constants {
  vec4 shape;  // left, top, right, bottom in clip space
  uint ink;
  uint slot;
  float depth;
  float pointSize;
} constants;

vec4 corner(int index) {
  const int right = 0x32;  // two triangles: top left, top right, bottom left; bottom left, top right, bottom right
  const int bottom = 0x2C;
  return vec4(((right >> index) & 1) != 0 ? constants.shape.z : constants.shape.x,
              ((bottom >> index) & 1) != 0 ? constants.shape.w : constants.shape.y, constants.depth, 1);
}
