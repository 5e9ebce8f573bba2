#include "harness/route.h"

#include <algorithm>

namespace rectify::test {

Shaders Route::shaders(bool writesIndex, bool readsIndex) const {
  const std::string kind = writesIndex ? "index" : "plain";
  const std::string reader = lastStage == LastStage::Mesh ? "index_spirv14.frag" : "index.frag";
  const ShaderRef fragment = fragmentShader(readsIndex ? reader : "plain.frag");
  switch (lastStage) {
    case LastStage::Vertex: return {vertexShader(kind + ".vert"), fragment};
    case LastStage::Geometry: return {vertexShader("plain.vert"), geometryShader(kind + ".geom"), fragment};
    case LastStage::Mesh: return {{VK_SHADER_STAGE_MESH_BIT_EXT, kind + ".mesh"}, fragment};
    case LastStage::Tessellation: break;
  }
  return {vertexShader("plain.vert"),
          {VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT, "plain.tesc"},
          {VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT, kind + ".tese"},
          fragment};
}

std::vector<Route> allRoutes() {
  using enum Passes;
  using enum LastStage;
  constexpr Setters kCounted = Setters::WithCount;
  return {
      {},
      {.name = "Vulkan10Geometry", .apiVersion = VK_API_VERSION_1_0, .lastStage = Geometry},
      {.name = "Vulkan11Aliases", .apiVersion = VK_API_VERSION_1_1, .setters = kCounted, .passes = Classic2},
      {.name = "Vulkan12Aliases", .apiVersion = VK_API_VERSION_1_2, .passes = Dynamic, .lastStage = Tessellation},
      {.name = "DynamicWithCount", .setters = kCounted, .passes = Dynamic},
      {.name = "Vulkan14Indirect", .apiVersion = kVulkan14, .passes = Classic2, .indirect = true},
      {.name = "OneViewportDevice", .multiViewport = false},
      {.name = "StaticState", .setters = Setters::Static},
      {.name = "InlineCode", .build = Build::InlineCode, .passes = Dynamic},
      {.name = "Libraries", .setters = kCounted, .build = Build::Libraries},
      {.name = "StaticLibraries", .setters = Setters::Static, .build = Build::ShaderLibrary, .passes = Dynamic},
      {.name = "Secondaries", .secondaries = true},
      {.name = "DynamicSecondaries",
       .setters = kCounted,
       .passes = Dynamic,
       .lastStage = Geometry,
       .secondaries = true},
      {.name = "Replay", .secondaries = true, .replays = true},
      {.name = "DynamicReplay", .setters = kCounted, .passes = Dynamic, .secondaries = true, .replays = true},
      {.name = "ShaderObjectsReplay",
       .setters = kCounted,
       .build = Build::ShaderObjects,
       .passes = Dynamic,
       .secondaries = true,
       .replays = true},
      {.name = "Mesh", .passes = Dynamic, .lastStage = Mesh},
      {.name = "ShaderObjects", .setters = kCounted, .build = Build::ShaderObjects, .passes = Dynamic},
      {.name = "LinkedShaderObjects", .build = Build::LinkedShaderObjects, .passes = Dynamic, .lastStage = Geometry},
      {.name = "ShaderBinaries", .setters = kCounted, .build = Build::ShaderBinaries, .passes = Dynamic},
  };
}

std::vector<Route> withValueRoute(std::vector<Route> routes) {
  routes.push_back({.name = "Value", .setters = Setters::Value});
  return routes;
}

Route routeNamed(const std::string& name) {
  const std::vector<Route> routes = withValueRoute(allRoutes());
  const auto found = std::ranges::find(routes, name, &Route::name);
  if (found == routes.end()) throw std::logic_error("there is no route " + name);
  return *found;
}

}  // namespace rectify::test
