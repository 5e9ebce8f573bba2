#include "semantics/derive.h"

namespace rectify {

DerivedSlot deriveSlot(const Rules& rules, const DrawState& state, const Target& target, uint32_t slot) {
  return {placeSlot(rules, state, target, true, slot), scissorOfSlot(rules.profile, state, slot)};
}

}  // namespace rectify
