#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <random>
#include <string>
#include <vector>

namespace rectify::test {

// A random geometry shader, as SPIR-V assembly and as closures that run it. They share no code with the layer.
class RandomShader {
 public:
  static constexpr uint32_t kInvocations = 5;
  // Its one specialization constant has ID 0, and this default.
  static constexpr uint32_t kSpecial = 3;

  struct Machine {
    std::array<uint32_t, 2> pushConstants{};
    uint32_t invocation = 0;
    uint32_t special = kSpecial;
    // The index of each vertex, as it would be with the guard's help.
    std::vector<uint32_t> emitted{};
    // A vertex had no index of its own.
    bool needsHelp = false;
    // Vulkan does not define what the run did, or it would not end.
    bool isVoid = false;

    // Each move of a float, and each relaxed result, takes a bit to decide whether it loses what a driver may lose.
    uint32_t flushes = 0;
    uint32_t truncations = 0;

    std::array<uint32_t, 64> variables{};
    std::array<uint32_t, 4> array{};
    uint32_t index = 0;
    bool hasIndex = false;
    bool isLeavingLoop = false;
    uint32_t steps = 0;
  };

  explicit RandomShader(uint32_t seed);

  std::string assembly() const;
  // Some of its integers have RelaxedPrecision.
  bool isRelaxed() const { return !decorations_.empty(); }
  void run(Machine& machine) const { main_(machine); }

 private:
  using Statement = std::function<void(Machine&)>;

  struct Expression {
    std::string id;
    std::function<uint32_t(Machine&)> value;
  };

  uint32_t below(size_t bound) { return static_cast<uint32_t>(random_() % bound); }
  std::string newId() { return "%t" + std::to_string(++ids_); }
  std::string emit(const std::string& instruction);
  void line(const std::string& text) { body_ += text + '\n'; }

  Expression constant(uint32_t value);
  Expression variable(uint32_t number);
  Expression leaf();
  Expression operation(size_t which, const Expression& a, const Expression& b);
  Expression throughFloat(const Expression& value);
  Expression relaxed(const Expression& value);
  Expression testedAsUnsigned(const Expression& value);
  Expression clamp(const Expression& value);
  Expression compare(size_t which, const Expression& a, const Expression& b);
  Expression condition(int depth);
  Expression call(const Expression& argument);
  Expression expression(int depth);

  Statement assign(uint32_t number, const Expression& value);
  Statement storeInArray();
  Statement storeIndex();
  Statement emitVertex();
  Statement choice(int depth);
  Statement loop(int depth);
  Statement statements(int depth);
  void makeFunction();

  std::mt19937 random_;
  uint32_t ids_ = 0;
  // The first few are assigned at random. The others count loops.
  uint32_t variables_ = 0;
  std::vector<uint32_t> counters_;
  std::string loopExit_;
  bool mayRelax_;
  std::string decorations_;
  std::string constants_;
  std::string function_;
  std::string body_;
  std::function<uint32_t(Machine&, uint32_t argument, uint32_t& reference)> callee_;
  Statement main_;
};

}  // namespace rectify::test
