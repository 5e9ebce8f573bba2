#version 450
#extension GL_NV_geometry_shader_passthrough : require

// It emits nothing: the primitive goes on by itself, to the viewport that the shader names.
layout(triangles) in;
layout(passthrough) in gl_PerVertex { vec4 gl_Position; } gl_in[];
layout(push_constant) uniform Pushed { int index; } pushed;

void main() { gl_ViewportIndex = pushed.index; }
