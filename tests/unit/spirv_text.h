#pragma once

#include <gtest/gtest.h>

#include <spirv-tools/libspirv.hpp>

#include "spirv/instruction.h"

namespace rectify::spirv {

inline std::string problemsOf(const Code& code) {
  if (code.size() < kHeaderWords) return "no module";
  const uint32_t minor = (code[kVersionWord] >> 8U) & 0xFFU;
  spvtools::SpirvTools tools(minor == 0 ? SPV_ENV_VULKAN_1_0 : (minor <= 5 ? SPV_ENV_VULKAN_1_2 : SPV_ENV_VULKAN_1_3));
  std::string problems;
  tools.SetMessageConsumer(
      [&](spv_message_level_t, const char*, const spv_position_t&, const char* text) { problems += text; });
  return tools.Validate(code) ? "" : "invalid: " + problems;
}

inline std::string textOf(const Code& code) {
  std::string text;
  spvtools::SpirvTools(SPV_ENV_VULKAN_1_3).Disassemble(code, &text);
  return text;
}

inline Code assemble(const std::string& text) {
  Code code;
  EXPECT_TRUE(spvtools::SpirvTools(SPV_ENV_VULKAN_1_1_SPIRV_1_4).Assemble(text, &code));
  EXPECT_EQ(problemsOf(code), "");
  return code;
}

}  // namespace rectify::spirv
