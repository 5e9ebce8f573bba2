#version 450
#extension GL_ARB_shader_viewport_layer_array : require

// Each instance is one triangle that covers a viewport. Instances 2n and 2n + 1 draw the nth letter, in viewports 0 and 1.
layout(location = 0) flat out uint letter;

void main() {
  gl_Position = vec4(gl_VertexIndex == 1 ? 3 : -1, gl_VertexIndex == 2 ? 3 : -1, 0, 1);
  gl_ViewportIndex = gl_InstanceIndex & 1;
  letter = 65 + gl_InstanceIndex / 2;
}
