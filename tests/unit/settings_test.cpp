#include <gmock/gmock.h>

#include "settings/settings_file.h"

namespace rectify {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;

const std::string kKey = "rectify_viewport_scissor.profile";

Settings parsed(const std::string& bytes) {
  Settings settings;
  parseSettingsFile(bytes, "file", settings);
  return settings;
}

std::string utf16(const std::string& ascii, bool bigEndian) {
  std::string bytes;
  for (const char c : ascii) bytes += bigEndian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

TEST(SettingsFile, WorksAsPeopleSaveIt) {
  const std::string line = kKey + " = d3d9";
  const std::vector<std::string> files{
      line,
      "\xEF\xBB\xBF" + line + "\r\n",
      "\xFF\xFE" + utf16(line + "\r\n", false),
      "\xFE\xFF" + utf16(line, true),
      utf16(line, false),
      utf16(line, true),
      "# r\xE9glages \x93 old \x94\r" + line + "\r",
      "RECTIFY_Viewport_Scissor.PROFILE=D3D9",
      "\t " + kKey + "\xC2\xA0=\t\"d3d9\"  # why",
      "\"" + kKey + "\" = 'd3d9'",
      kKey +
          " = \xE2\x80\x9C"
          "d3d9\xE2\x80\x9D",
      line + "#why",
      line + " ; why",
      line + " // why = because",
      "khronos_validation.profile = other\nnonsense\n#" + kKey + " = metal\n" + line + "\n\x1A",
      kKey + " = metal\n" + line,
      line + std::string(3, '\0'),
  };
  for (const std::string& file : files) {
    const Settings settings = parsed(file);
    EXPECT_EQ(settings.value(Key::Profile), "d3d9") << testing::PrintToString(file);
    EXPECT_TRUE(settings.problems().empty()) << testing::PrintToString(file);
  }
}

TEST(SettingsFile, BooleansTakeTheUsualWords) {
  for (const std::string word : {"on", "TRUE", "yes", "1"}) {
    EXPECT_EQ(parsed("rectify_viewport_scissor.flip_y = " + word).value(Key::FlipY), "on") << word;
  }
}

TEST(SettingsFile, FileNamesKeepTheirCharacters) {
  EXPECT_EQ(parsed(R"(rectify_viewport_scissor.log_file = "C:\My Logs\#1=É.txt" # why)").value(Key::LogFile),
            R"(C:\My Logs\#1=É.txt)");
}

TEST(SettingsFile, ProblemsGiveTheLineAndTheChoices) {
  EXPECT_THAT(parsed("\r\n\r\n" + kKey + " = dx9").problems(),
              ElementsAre(FieldsAre(MessageId::SettingBadValue,
                                    AllOf(HasSubstr("line 3"), HasSubstr("\"dx9\""), HasSubstr("d3d9, metal")))));
  EXPECT_THAT(
      parsed(kKey + "s = d3d9").problems(),
      ElementsAre(FieldsAre(MessageId::SettingUnknown, AllOf(HasSubstr("\"profiles\""), HasSubstr("scissor_test")))));
  for (const std::string& line : {kKey + ": d3d9", std::string("rectify.profile = d3d9")}) {
    EXPECT_THAT(parsed(line).problems(), ElementsAre(FieldsAre(MessageId::SettingUnknown, HasSubstr("the form is"))));
  }
}

TEST(SettingsFile, OneMiBIsTheLimit) {
  std::string file = kKey + " = metal\n";
  file.resize(kLargestSettingsFile, '#');
  EXPECT_EQ(parsed(file).value(Key::Profile), "metal");
  EXPECT_THAT(parsed(file + '#').problems(),
              ElementsAre(FieldsAre(MessageId::SettingsFileRefused, HasSubstr("1 MiB"))));
}

TEST(SettingsFile, BinaryIsRefused) {
  EXPECT_THAT(parsed(std::string("ELF\0\0", 5) + kKey + " = metal").problems(),
              ElementsAre(FieldsAre(MessageId::SettingsFileRefused, HasSubstr("text"))));
}

TEST(Preset, FillsInWhatNoSourceGaveWell) {
  Settings settings;
  settings.assign({"half_pixel", "off", "variable"});
  settings.assign({"flip_y", "up", "variable"});
  settings.assign({"preset", "translator", "file"});
  settings.assign({"profile", "d3d9", "chain", true});
  EXPECT_EQ(settings.describe(Key::HalfPixel), "half_pixel = off (variable)");
  EXPECT_EQ(settings.describe(Key::FlipY), "flip_y = on (preset translator)");
  EXPECT_EQ(settings.describe(Key::TargetReset), "target_reset = api_only (preset translator)");

  Settings ofDevice = settings.forDevice();
  ofDevice.assign({"profile", "d3d12", "device", true});
  EXPECT_EQ(ofDevice.describe(Key::TargetReset), "target_reset = every_pass (default)");
  EXPECT_EQ(ofDevice.describe(Key::DepthClamp), "depth_clamp = on (preset translator)");
}

TEST(Lock, PassesOverTheFileButNotItsLogging) {
  Settings settings =
      parsed(kKey + " = metal\nrectify_viewport_scissor.log_level = info\nrectify_viewport_scissor.flip_y = off");
  settings.assign({"profile", "d3d11", "instance", true});
  Settings ofDevice = settings.forDevice();
  ofDevice.assign({"locked", "on", "device", true});
  ofDevice.applyLock();
  EXPECT_EQ(ofDevice.describe(Key::Profile), "profile = d3d11 (instance)");
  EXPECT_EQ(ofDevice.value(Key::LogLevel), "info");
  EXPECT_THAT(ofDevice.problems(), ElementsAre(FieldsAre(MessageId::SettingLocked, HasSubstr("profile = metal"))));
}

}  // namespace
}  // namespace rectify
