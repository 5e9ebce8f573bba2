#pragma once

#include "semantics/rules.h"
#include "support/handle_map.h"

namespace rectify {

// A device's rules in each dialect that has reached it. They stay as long as the device, so recorders may point to
// them.
class RuleBook {
 public:
  struct Page {
    explicit Page(const Rules& chosen)
        : rules(chosen), withoutMoves(chosen.profile, withNoMoves(chosen.options), chosen.limits) {}

    Rules rules;
    // Without flip_y and half_pixel, which report mode speaks of once and not for each viewport.
    Rules withoutMoves;
  };

  explicit RuleBook(const Rules& ofDevice) : own_(ofDevice), ownDialect_(ofDevice.dialect) {}

  // Throws std::bad_alloc, and then has changed nothing.
  const Page& add(const Dialect& dialect) {
    if (dialect != ownDialect_ && others_.find(keyOfDialect(dialect)) == nullptr) {
      const Rules rules(dialect.profile(), withDialect(own_.rules.options, dialect), own_.rules.limits);
      others_.share(keyOfDialect(dialect), std::make_unique<Page>(rules));
    }
    return at(dialect);
  }

  // For the device's own, or one that was added.
  const Page& at(const Dialect& dialect) const noexcept {
    return dialect == ownDialect_ ? own_ : *others_.find(keyOfDialect(dialect));
  }

 private:
  static Options withNoMoves(Options options) {
    options.flipY = options.halfPixel = false;
    return options;
  }

  static uint64_t keyOfDialect(const Dialect& dialect) {
    uint64_t key = 0;
    std::memcpy(&key, &dialect, sizeof dialect);
    // 0 is no key.
    return key + 1;
  }

  Page own_;
  Dialect ownDialect_;
  ObjectMap<Page> others_;
};

}  // namespace rectify
