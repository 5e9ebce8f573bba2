// A RectifyState from C#, through the shared library.
//
//   mcs -unsafe StateFromCSharp.cs && LD_LIBRARY_PATH=<prefix>/lib mono StateFromCSharp.exe

using System;
using System.Runtime.InteropServices;

// The structures of <rectify/state.h>. A Vulkan binding has its own for the first two.
public struct Viewport { public float X, Y, Width, Height, MinDepth, MaxDepth; }
public struct Rect2D { public int X, Y; public uint Width, Height; }
public struct Target { public uint Width, Height; public Rect2D RenderArea; }
public struct Limits { public float MaxWidth, MaxHeight, LowestEdge, HighestEdge; public uint NegativeHeight, Fractions; }
public struct StateInfo { public uint Profile, ScissorTest, PartialUpdates, FlipY, HalfPixel, UnrestrictedDepth; }
public unsafe struct State { public fixed uint Opaque[192]; }

public struct Outcome {
  public uint Taken, Changed;
  // As a string, the runtime would try to free this static text.
  public IntPtr MessageId;
}

public static class Rectify {
  const string Library = "rectify-state-shared";
  public const uint ProfileD3D11 = 1, PresetTranslator = 2, Direct3DCallsBit = 1;

  // The default convention of DllImport is Vulkan's.
  [DllImport(Library, EntryPoint = "rectifyPresetInfo")]
  public static extern StateInfo PresetInfo(uint profile, uint preset);

  [DllImport(Library, EntryPoint = "rectifyStateInit2")]
  public static extern Outcome Init(out State state, ref StateInfo info, uint flags);

  [DllImport(Library, EntryPoint = "rectifyStateSetViewports")]
  public static extern Outcome SetViewports(ref State state, uint first, uint count, Viewport[] viewports);

  [DllImport(Library, EntryPoint = "rectifyStateResolve")]
  public static extern Outcome Resolve(ref State state, ref Target target, ref Limits limits, uint slotCount,
                                       out Viewport viewport, out Rect2D scissor);
}

public static class Program {
  public static int Main() {
    StateInfo info = Rectify.PresetInfo(Rectify.ProfileD3D11, Rectify.PresetTranslator);
    State state;
    if (Rectify.Init(out state, ref info, Rectify.Direct3DCallsBit).Taken == 0) return 1;

    var rightHalf = new Viewport { X = 320, Width = 320, Height = 480, MaxDepth = 1 };
    var upsideDown = new Viewport { Y = 480, Width = 640, Height = -480, MaxDepth = 1 };
    if (Rectify.SetViewports(ref state, 0, 1, new[] { rightHalf }).Changed == 0) return 1;
    Outcome outcome = Rectify.SetViewports(ref state, 0, 1, new[] { upsideDown });
    if (outcome.Taken == 0) Console.WriteLine("Refused: " + Marshal.PtrToStringAnsi(outcome.MessageId));

    var target = new Target { Width = 640, Height = 480, RenderArea = new Rect2D { Width = 640, Height = 480 } };
    // A real program takes these from rectifyLimitsOf.
    var limits = new Limits {
      MaxWidth = 4096, MaxHeight = 4096, LowestEdge = -8192, HighestEdge = 8191, NegativeHeight = 1, Fractions = 1
    };
    Viewport viewport;
    Rect2D scissor;
    if (Rectify.Resolve(ref state, ref target, ref limits, 1, out viewport, out scissor).Taken == 0) return 1;
    Console.WriteLine("Viewport ({0}, {1}, {2}, {3})", viewport.X, viewport.Y, viewport.Width, viewport.Height);
    Console.WriteLine("Scissor ({0}, {1}, {2}, {3})", scissor.X, scissor.Y, scissor.Width, scissor.Height);
    return 0;
  }
}
