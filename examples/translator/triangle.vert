#version 450

// In Direct3D's clip space, where Y points up. The instance's number is the colour, as 0xRRGGBB.
layout(location = 0) flat out vec4 color;

void main() {
  const vec2 corners[3] = vec2[](vec2(-1, -1), vec2(0, 1), vec2(1, -1));
  gl_Position = vec4(corners[gl_VertexIndex], 0, 1);
  color = vec4(unpackUnorm4x8(uint(gl_InstanceIndex)).bgr, 1);
}
