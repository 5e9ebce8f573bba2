// Whatever the file holds, every setting ends with a valid value, and every message is one printable line.

#include <algorithm>

#include "fuzz/fuzz.h"
#include "settings/settings_file.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace rectify;
  Settings settings;
  parseSettingsFile({reinterpret_cast<const char*>(data), size}, "file", settings);
  std::string said;
  for (size_t i = 0; i < kKeyCount; ++i) {
    const auto key = static_cast<Key>(i);
    const auto choices = settingKinds()[i].choices;
    insist(choices.empty() || settings.choiceIndex(key) < choices.size(), settings.describe(key));
    said += settings.describe(key);
  }
  for (const SettingProblem& problem : settings.problems()) said += problem.detail;
  insist(std::ranges::none_of(said, [](unsigned char c) { return c < ' ' || c == 0x7F; }), said);
  return 0;
}
