#include "launcher/symbols/dwarf.h"

#include <cxxabi.h>

#include <cstdlib>
#include <deque>
#include <memory>

#include "launcher/symbols/dwarf_lines.h"

namespace rectify::launcher {
namespace {

using namespace dwarf;

constexpr uint64_t kInlinedCallTag = 0x1D;
constexpr uint64_t kFunctionTag = 0x2E;

std::string demangled(const std::string& name) {
  const std::unique_ptr<char, decltype(&std::free)> text(
      name.starts_with("_Z") ? abi::__cxa_demangle(name.c_str(), nullptr, nullptr, nullptr) : nullptr, std::free);
  return text ? text.get() : name;
}

class DwarfReader {
 public:
  DwarfReader(const PeImage& image, CallsByOffset& calls)
      : sections_{image.section(".debug_info"), image.section(".debug_abbrev"),   image.section(".debug_line"),
                  image.section(".debug_str"),  image.section(".debug_line_str"), image.section(".debug_str_offsets"),
                  image.section(".debug_addr"), image.section(".debug_ranges"),   image.section(".debug_rnglists")},
        base_(image.base()),
        calls_(calls) {
    for (uint64_t start = 0; start < sections_.info.size(); start += 4 + numberAt(sections_.info, start, 4))
      units_.try_emplace(start);
  }

  void read() {
    for (const auto& entry : units_) {
      // Most are not needed again, so they are not kept.
      const Unit unit(sections_, entry.first);
      bool isWanted = false;
      for (const Range& range : unit.rangesOf(unit.root())) forEachOffsetIn(range, [&](uint64_t) { isWanted = true; });
      if (isWanted) read(unit);
    }
  }

 private:
  // The linker leaves the entries of code that it dropped, with addresses from 0.
  template <typename Visit>
  void forEachOffsetIn(const Range& range, Visit visit) const {
    if (range.begin < base_ || range.end <= range.begin) return;
    for (auto call = calls_.lower_bound(range.begin - base_); call != calls_.end() && call->first < range.end - base_;
         ++call) {
      if (call->second.empty() || call->second[0].line == 0) visit(call->first);
    }
  }

  // For each offset, the calls that were inlined there and then its function, the innermost first.
  std::map<uint64_t, std::deque<Entry>> scopesIn(const Unit& unit) const {
    std::map<uint64_t, std::deque<Entry>> scopes;
    for (ByteReader reader = unit.children(); !reader.atEnd();) {
      const Entry entry = unit.read(reader);
      if (entry.tag != kFunctionTag && entry.tag != kInlinedCallTag) continue;
      for (const Range& range : unit.rangesOf(entry)) {
        forEachOffsetIn(range, [&](uint64_t offset) {
          if (entry.tag == kFunctionTag) scopes[offset].clear();
          scopes[offset].push_front(entry);
        });
      }
    }
    return scopes;
  }

  void read(const Unit& unit) {
    std::map<uint64_t, std::deque<Entry>> scopes = scopesIn(unit);
    const LineTable lines(unit);
    lines.forEachRow([&](const Range& addresses, uint64_t file, uint64_t line) {
      forEachOffsetIn(addresses, [&](uint64_t offset) {
        std::vector<SourceCall>& found = calls_[offset] = {{{}, lines.pathOf(file), line}};
        for (const Entry& scope : scopes[offset]) {
          found.back().function = nameOf(&unit, scope);
          if (scope.tag == kInlinedCallTag)
            found.push_back({{}, lines.pathOf(scope.number(kCallFile)), scope.number(kCallLine)});
        }
      });
    });
  }

  // It may stand with the function's abstract form or its declaration, also in another unit.
  std::string nameOf(const Unit* unit, Entry entry) {
    constexpr int kMostSteps = 8;
    std::string_view plain;
    for (int step = 0; step < kMostSteps; ++step) {
      for (const Attribute attribute : {kLinkageName, kOldLinkageName}) {
        if (const Value* name = entry.find(attribute)) return demangled(std::string(unit->textOf(name)));
      }
      if (plain.empty()) plain = unit->textOf(entry.find(kName));
      const uint64_t next = entry.number(entry.find(kAbstractOrigin) != nullptr ? kAbstractOrigin : kSpecification);
      if (next == 0) break;
      auto& [start, owner] = *std::prev(units_.upper_bound(next));
      if (!owner) owner.emplace(sections_, start);
      unit = &*owner;
      entry = unit->entryAt(next);
    }
    return std::string(plain);
  }

  Sections sections_;
  uint64_t base_;
  CallsByOffset& calls_;
  // By where they start; read when a name needs them.
  std::map<uint64_t, std::optional<Unit>> units_;
};

}  // namespace

void lookUpInDwarf(const PeImage& image, CallsByOffset& calls) { DwarfReader(image, calls).read(); }

}  // namespace rectify::launcher
