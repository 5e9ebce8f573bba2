#pragma once

#include "harness/pipelines.h"

namespace rectify::test {

enum class Setters : uint8_t {
  Plain,
  WithCount,
  // The arrays go into each pipeline, and no setter is called.
  Static,
  // They go into a RectifyState, and neither the layer nor the library is on.
  Value,
};
enum class Passes : uint8_t { Classic, Classic2, Dynamic };
enum class LastStage : uint8_t { Vertex, Tessellation, Geometry, Mesh };

// One of the ways in which a program can get from its state to pixels. The rules must hold on all.
struct Route {
  std::string name = "Classic";
  uint32_t apiVersion = VK_API_VERSION_1_3;
  Setters setters = Setters::Plain;
  Build build = Build::Whole;
  Passes passes = Passes::Classic;
  LastStage lastStage = LastStage::Vertex;
  // Each subpass is recorded in a secondary command buffer.
  bool secondaries = false;
  // With secondaries = replay.
  bool replays = false;
  bool indirect = false;
  bool multiViewport = true;

  Shaders shaders(bool writesIndex, bool readsIndex) const;
};

inline std::ostream& operator<<(std::ostream& stream, const Route& route) { return stream << route.name; }

std::vector<Route> allRoutes();
// These routes, and the one without hooks, which only cases that need none can take.
std::vector<Route> withValueRoute(std::vector<Route> routes);
Route routeNamed(const std::string& name);

}  // namespace rectify::test
