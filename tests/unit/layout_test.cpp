#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <regex>

namespace rectify {
namespace {

TEST(Layout, IncludesPointOneWay) {
  // As layer/CMakeLists.txt orders them.
  const std::string folders = " " RECTIFY_FOLDERS " ";
  const std::regex include(R"re(#include "(\w+)/.*)re");
  size_t includes = 0;
  for (const auto& file : std::filesystem::recursive_directory_iterator(RECTIFY_SOURCE_DIR "/layer")) {
    const size_t own = folders.find(' ' + file.path().parent_path().filename().string() + ' ');
    std::ifstream text(file.path());
    std::smatch match;
    for (std::string line; file.is_regular_file() && std::getline(text, line);) {
      if (!std::regex_match(line, match, include)) continue;
      ++includes;
      EXPECT_NE(folders.find(' ' + match.str(1) + ' ', own), std::string::npos) << file.path() << ": " << line;
    }
  }
  EXPECT_GT(includes, 100);
}

}  // namespace
}  // namespace rectify
