#include "launcher/line_choice.h"

#include "launcher/paths.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

// In lower case, with forward slashes. By path and not by namespace, since engines also call theirs vk.
constexpr std::string_view kPathsOfOthers[] = {
    // Bindings
    "/vulkan/vulkan.hpp", "/vulkan/vulkan_funcs.hpp", "/vulkan/vulkan_handles.hpp", "/vulkan/vulkan_raii.hpp",
    "/vulkan/vulkan_shared.hpp", "/volk.c", "/volk.h", "/glad/vulkan.h", "/ash/src/", "/vulkano/src/",
    "/vulkanalia/src/",
    // Packages
    "/usr/include/", "/usr/local/include/", "/vulkansdk/", "/_deps/", "/subprojects/", "/vcpkg_installed/",
    "/vcpkg/installed/", "/vcpkg/buildtrees/", "/.conan/", "/.conan2/", "/.xmake/packages/", "/cargo/registry/",
    "/.cargo/registry/", "/.cargo/git/", "/pkg/mod/", "/site-packages/", "/dist-packages/",
    // Languages' own libraries
    "/include/c++/", "/rustc/", "/usr/src/rustc-", "/vc/tools/msvc/", "/windows kits/"};

// A program that links Rectify statically on Windows has it in its stacks.
constexpr std::string_view kNamespacesOfOthers[] = {"ash::", "rectify::"};

// What starts a program or a thread is never to fix, even if all else is skipped.
bool isOfRuntime(const Json& frame) {
  const std::string module = lowerCase(fileNameOf(frame.value("module", "")));
  const std::string file = tidyPath(frame.value("file", ""));
  return module.starts_with("libc.so") || module.starts_with("libstdc++") || module == "kernel32.dll" ||
         module == "ntdll.dll" || frame.value("function", "") == "_start" ||
         file.find("mingw-w64-crt/") != std::string::npos || file.find("/vctools/crt/") != std::string::npos;
}

bool holds(const std::string& text, std::string_view part) { return text.find(part) != std::string::npos; }

bool isOfOthers(const Json& frame) {
  const std::string lower = '/' + lowerCase(tidyPath(frame.value("file", "")));
  const std::string function = frame.value("function", "");
  return (frame.contains("line") &&
          std::ranges::any_of(kPathsOfOthers, [&](std::string_view part) { return holds(lower, part); })) ||
         std::ranges::any_of(kNamespacesOfOthers, [&](std::string_view name) { return function.starts_with(name); });
}

bool isSkipped(const Json& frame, const std::vector<std::string>& skipped) {
  const std::string path = frame.value(frame.contains("line") ? "file" : "module", "");
  return std::ranges::any_of(skipped, [&](const std::string& part) {
    return holds(path, part) || holds(tidyPath(path), part) || holds(frame.value("function", ""), part);
  });
}

// The static library's frames are in the stack then, with neither line nor name.
bool mayStartInRectify(const Json& stack) {
  return !stack.empty() && !stack[0].contains("calls_vulkan") && holds(stack[0].value("module", ""), "\\");
}

Json* frameToFix(Json& stack, const std::vector<std::string>& skipped) {
  Json* chosen = nullptr;
  for (Json& frame : stack) {
    if (isSkipped(frame, skipped)) continue;
    // Its caller's line would be a wrong one.
    if (chosen == nullptr && lacksInlinedCalls(frame)) return &frame;
    if (isOfRuntime(frame) || isOfOthers(frame)) continue;
    if (chosen != nullptr && frame.at("module") != chosen->at("module")) break;
    if (frame.contains("line")) return &frame;
    if (chosen == nullptr) chosen = &frame;
    if (!mayStartInRectify(stack)) break;
  }
  return chosen != nullptr || stack.empty() ? chosen : &stack.front();
}

}  // namespace

void markLinesToFix(Findings& findings, const std::vector<std::string>& skipped) {
  for (Json* stack : findings.stacks()) {
    for (Json& frame : *stack) frame.erase("to_mend");
    if (Json* frame = frameToFix(*stack, skipped)) (*frame)["to_mend"] = true;
  }
}

}  // namespace rectify::launcher
