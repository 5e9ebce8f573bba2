// Holds the manifest, the manual and the man page to the tables in the code.

#include <gmock/gmock.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "messages/message.h"
#include "settings/settings.h"
#include "support/text.h"

namespace rectify {
namespace {

using testing::HasSubstr;

std::string sourceFile(const std::string& path) {
  return (std::ostringstream() << std::ifstream(RECTIFY_SOURCE_DIR "/" + path).rdbuf()).str();
}

std::vector<std::string> linesStartingWith(const std::string& start, const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    if (line.starts_with(start)) lines.push_back(line);
  }
  return lines;
}

TEST(Manifest, DescribesEverySettingAsTheParserTakesIt) {
  const nlohmann::json described =
      nlohmann::json::parse(std::ifstream(RECTIFY_MANIFEST_PATH))["layer"]["features"]["settings"];
  ASSERT_EQ(described.size(), kKeyCount);
  for (size_t i = 0; i < kKeyCount; ++i) {
    const SettingKind& kind = settingKinds()[i];
    const nlohmann::json& setting = described[i];
    std::vector<std::string> choices;
    for (const auto& flag : setting.value("flags", nlohmann::json::array())) choices.push_back(flag["key"]);
    const bool isBoolean = setting["type"] == "BOOL";
    if (isBoolean) choices = {"off", "on"};
    const nlohmann::json range = setting.value("range", nlohmann::json{{"min", 1}, {"max", 0}});
    for (int number = range["min"]; number <= range["max"]; ++number) choices.push_back(std::to_string(number));
    std::string initial =
        setting["default"].is_string() ? setting["default"].get<std::string>() : setting["default"].dump();
    if (isBoolean) initial = choices[setting["default"].get<bool>() ? 1 : 0];
    EXPECT_EQ(setting["key"].get<std::string>(), kind.key);
    EXPECT_EQ(setting["env"].get<std::string>(), "VK_RECTIFY_" + upperCase(kind.key));
    EXPECT_EQ(choices, std::vector<std::string>(kind.choices.begin(), kind.choices.end()));
    EXPECT_EQ(initial, kind.defaultValue);
  }
}

TEST(Manual, ListsEverySettingWithItsValues) {
  for (const SettingKind& kind : settingKinds()) {
    std::string row = "| `" + std::string(kind.key) + "` | ";
    std::string values;
    for (const std::string_view choice : kind.choices) {
      const std::string bold = choice == kind.defaultValue ? "**" : "";
      appendItem(values, std::string(bold).append("`").append(choice).append("`").append(bold));
    }
    if (kind.isNumber()) values.replace(values.find(','), values.rfind(',') - values.find(',') + 1, " to");
    EXPECT_THAT(sourceFile("docs/settings.md"), HasSubstr(row.append(values)));
    EXPECT_THAT(sourceFile("launcher/rectify.1.in"), HasSubstr("VK_RECTIFY_" + upperCase(kind.key)));
  }
}

TEST(ManPage, ListsEveryProfile) {
  const std::string page = (std::ostringstream() << std::ifstream(RECTIFY_MAN_PAGE_PATH).rdbuf()).str();
  for (const Profile& profile : kProfiles)
    EXPECT_THAT(page, HasSubstr(".B " + std::string(profile.name) + '\n' + profile.label));
}

TEST(Manual, ListsEveryMessageWithItsCauseAndFix) {
  std::vector<std::string> rows;
  for (size_t id = 0; id < kMessageIdCount; ++id) {
    const MessageKind& kind = kindOf(static_cast<MessageId>(id));
    std::ostringstream row;
    row << "| `" << kind.name << "` | " << (kind.weight == Weight::Suspicion ? "possible" : nameOf(kind.severity()));
    for (const char* cell : {kind.rule, kind.cause, kind.outcome, kind.fix}) row << " | " << cell;
    rows.push_back(row.str() + " |");
  }
  EXPECT_THAT(linesStartingWith("| `rectify-", sourceFile("docs/messages.md")),
              testing::UnorderedElementsAreArray(rows));
}

}  // namespace
}  // namespace rectify
