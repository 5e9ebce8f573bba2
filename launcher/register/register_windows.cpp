// rectify-register: tells the Vulkan loader, through the registry, where the layer's manifests are.

#include <windows.h>

#include <algorithm>
#include <iostream>

#include "launcher/exit_status.h"
#include "launcher/manifests.h"
#include "launcher/prefix.h"
#include "launcher/system/system.h"
#include "support/platform.h"
#include "support/text.h"
#include "support/wide_text_windows.h"

namespace rectify::launcher {
namespace {

constexpr const char* kUsage = R"(Usage: rectify-register add|remove [--machine]

Registers the layer in this folder with the Vulkan loader, for the current user. Remove it before you move the folder.

  --machine  for all users, and for elevated programs; this needs administrator rights
)";

struct Manifest {
  LayerKind kind;
  int bits;
};
constexpr Manifest kManifests[] = {
    {LayerKind::Implicit, 64}, {LayerKind::Explicit, 64}, {LayerKind::Implicit, 32}, {LayerKind::Explicit, 32}};

bool isAscii(const std::string& text) {
  return std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
}

// The loader reads the registry in the local code page and takes the result for UTF-8. So a path that is not ASCII
// must go by its short name, which a volume need not have.
std::string spelledForLoader(const std::string& prefix) {
  if (isAscii(prefix)) return prefix;
  std::wstring brief(MAX_PATH, L'\0');
  const DWORD length = GetShortPathNameW(platform::widen(prefix).c_str(), brief.data(), MAX_PATH);
  return length != 0 && length < MAX_PATH ? platform::narrow({brief.data(), length}) : prefix;
}

// Sets the manifest's value, or removes it.
void change(HKEY hive, const std::string& prefix, const Manifest& manifest, bool adds) {
  const wchar_t* name = manifest.kind == LayerKind::Implicit ? LR"(Software\Khronos\Vulkan\ImplicitLayers)"
                                                             : LR"(Software\Khronos\Vulkan\ExplicitLayers)";
  // The machine's keys, unlike a user's, exist twice, and a program sees those of its own bits.
  const REGSAM view = hive == HKEY_LOCAL_MACHINE && manifest.bits == 32 ? KEY_WOW64_32KEY : KEY_WOW64_64KEY;
  const std::wstring path = platform::widen(manifestPath(prefix, manifest.kind, manifest.bits));
  HKEY key = nullptr;
  LSTATUS status = adds ? RegCreateKeyExW(hive, name, 0, nullptr, 0, KEY_SET_VALUE | view, nullptr, &key, nullptr)
                        : RegOpenKeyExW(hive, name, 0, KEY_SET_VALUE | view, &key);
  if (status == ERROR_SUCCESS) {
    constexpr BYTE kEnabled[sizeof(DWORD)] = {};
    status = adds ? RegSetValueExW(key, path.c_str(), 0, REG_DWORD, kEnabled, sizeof kEnabled)
                  : RegDeleteValueW(key, path.c_str());
    RegCloseKey(key);
  }
  if (status == ERROR_SUCCESS || (!adds && status == ERROR_FILE_NOT_FOUND)) return;
  throw std::runtime_error(status == ERROR_ACCESS_DENIED
                               ? "access to the registry was denied; --machine needs administrator rights"
                               : "the registry gave error " + std::to_string(status));
}

void add(HKEY hive) {
  const std::string prefix = spelledForLoader(ownPrefix());
  const auto exists = [&](const Manifest& manifest) {
    return platform::kindOfFile(manifestPath(prefix, manifest.kind, manifest.bits)) == platform::FileKind::Regular;
  };
  if (std::ranges::none_of(kManifests, exists))
    throw std::runtime_error("the manifests are not under " + quote(ownPrefix()) +
                             "; keep the package's folders together");
  if (!isAscii(prefix) || prefix.find(';') != std::string::npos) {
    throw std::runtime_error("the Vulkan loader cannot read " + quote(ownPrefix()) +
                             " from the registry; move Rectify to a path that is ASCII and has no semicolon");
  }
  for (const Manifest& manifest : kManifests) {
    if (exists(manifest)) change(hive, prefix, manifest, true);
  }
  std::cout << "Rectify is registered. Set ENABLE_RECTIFY=1 for a program to turn it on.\n";
  if (hive == HKEY_LOCAL_MACHINE) {
    std::cout << "Elevated programs can now load code from this folder, so let only administrators write to it.\n";
  } else if (platform::isPrivileged()) {
    std::cout << "Elevated programs, as from this prompt, see only what is registered with --machine.\n";
  }
}

void remove(HKEY hive) {
  // Releases before 0.4.0 always wrote the long name.
  for (const std::string& prefix : {ownPrefix(), spelledForLoader(ownPrefix())}) {
    for (const Manifest& manifest : kManifests) change(hive, prefix, manifest, false);
  }
  std::cout << "Rectify is no longer registered from this folder.\n";
}

}  // namespace
}  // namespace rectify::launcher

int main(int argc, char** argv) try {
  using namespace rectify::launcher;
  const std::vector<std::string> words = os::start(argc, argv);
  const bool isForMachine = words.size() == 3 && words[2] == "--machine";
  const std::string command = words.size() == 2 || isForMachine ? rectify::lowerCase(words[1]) : "";
  if (command != "add" && command != "remove") {
    std::cerr << kUsage;
    return kBadUsage;
  }
  HKEY hive = isForMachine ? HKEY_LOCAL_MACHINE : HKEY_CURRENT_USER;
  command == "add" ? add(hive) : remove(hive);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "rectify-register: " << error.what() << '\n';
  return 1;
}
