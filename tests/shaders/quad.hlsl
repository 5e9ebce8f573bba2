struct Constants {
  float4 shape;
  uint ink;
  uint slot;
  float depth;
  float pointSize;
};
[[vk::push_constant]] ConstantBuffer<Constants> constants;

struct Corner {
  float4 position : SV_Position;
};
struct Routed {
  float4 position : SV_Position;
  uint slot : SV_ViewportArrayIndex;
};

#if defined(VERTEX)
Routed main(uint index : SV_VertexID) {
  Routed routed;
  routed.position = float4((0x32 >> index) & 1 ? constants.shape.z : constants.shape.x,
                           (0x2C >> index) & 1 ? constants.shape.w : constants.shape.y, constants.depth, 1);
#ifdef STEREO
  routed.slot = constants.slot % 2;
#else
  routed.slot = constants.slot;
#endif
  return routed;
}
#elif defined(FACES)
[maxvertexcount(18)] void main(triangle Corner corners[3], inout TriangleStream<Routed> stream) {
  for (uint face = 0; face < 6; ++face) {
    Routed routed;
    routed.slot = face;
    for (int i = 0; i < 3; ++i) {
      routed.position = corners[i].position;
      stream.Append(routed);
    }
    stream.RestartStrip();
  }
}
#elif defined(GEOMETRY)
[maxvertexcount(3)] void main(triangle Corner corners[3], inout TriangleStream<Routed> stream) {
  for (int i = 0; i < 3; ++i) {
    Routed routed;
    routed.position = corners[i].position;
    routed.slot = constants.slot;
    stream.Append(routed);
  }
}
#else
uint main(uint slot : SV_ViewportArrayIndex) : SV_Target { return constants.ink + slot; }
#endif
