#include "support/call_stack.h"

#include <unwind.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <mutex>
#include <set>
#include <utility>

#include "support/compiler.h"
#include "support/immortal.h"
#include "support/unchecked.h"

namespace rectify {
namespace {

constexpr size_t kMostFrames = 32;
// Recursion, and threads that come and go, could otherwise add to both without end.
constexpr size_t kMostStacks = 100'000;
constexpr size_t kLongestChain = 128;

struct ReturnSlot {
  const uintptr_t* address;
  uintptr_t value;
};

// A stack as it lay in memory. If the same words hold the same return addresses, it is there again.
struct CallSite {
  uintptr_t depth;
  std::vector<ReturnSlot> slots;
  const CallStack* stack;
  const CallSite* next;
  // A module of its stack is not loaded.
  mutable std::atomic<bool> isOutdated = false;
};

struct ByFrames {
  bool operator()(const CallStack& a, const CallStack& b) const { return a.frames < b.frames; }
};

struct KnownStacks {
  // By a hash of the depth. Readers take no lock, since nothing is ever removed.
  std::array<std::atomic<const CallSite*>, 1024> chains{};
  std::mutex mutex;
  std::unique_ptr<std::set<CallStack, ByFrames>> stacks;
};
Immortal<KnownStacks> known;

constinit std::atomic<uintptr_t> ownCodeBegin = 0;
constinit std::atomic<uintptr_t> ownCodeEnd = 0;

struct Walk {
  uintptr_t depth;
  // The end of the last frame that was seen.
  uintptr_t reached = depth;
  std::array<ReturnSlot, kMostFrames> slots{};
  size_t count = 0;
};

// The sanitizers take another function's frame for out of bounds.
RECTIFY_NOT_SANITIZED uintptr_t wordAt(const uintptr_t* address) {
  // As bytes, since the frame holds objects of any type. A sanitizer would check a call of memcpy.
  uintptr_t word = 0;
  RECTIFY_INLINE_MEMCPY(&word, address, sizeof word);
  return word;
}

#if defined(_WIN32) && defined(__i386__)
// 32-bit Windows has no unwind tables, so this goes as far as the callers keep their frame pointers.
void walkStack(Walk& walk) {
  const uintptr_t end = platform::endOfStack() - 2 * sizeof(uintptr_t);
  for (uintptr_t frame = walk.depth; frame <= end && frame % sizeof frame == 0 && walk.count < kMostFrames;) {
    const auto* words = std::bit_cast<const uintptr_t*>(frame);
    if (wordAt(words + 1) == 0) break;
    walk.slots[walk.count++] = {words + 1, wordAt(words + 1)};
    if (wordAt(words) <= frame) break;
    frame = wordAt(words);
  }
}
#else
// x86 has a return address at the top of the callee's frame, and AArch64 near its bottom. Null if it is not there.
const uintptr_t* slotOf(uintptr_t returnAddress, uintptr_t frameStart, uintptr_t frameEnd) {
  constexpr uintptr_t kLargestFrame = 1U << 20U;
  if (frameEnd - frameStart > kLargestFrame) return nullptr;
  const auto* last = std::bit_cast<const uintptr_t*>(frameEnd) - 1;
  if (unchecked(wordAt(last)) == returnAddress) return last;
  for (const auto* word = std::bit_cast<const uintptr_t*>(frameStart); word < last; ++word) {
    if (unchecked(wordAt(word)) == returnAddress) return word;
  }
  return nullptr;
}

_Unwind_Reason_Code addFrame(_Unwind_Context* context, void* state) {
  Walk& walk = *static_cast<Walk*>(state);
  const uintptr_t returnAddress = _Unwind_GetIP(context);
  const uintptr_t frameEnd = _Unwind_GetCFA(context);
  if (returnAddress == 0) return _URC_END_OF_STACK;
  // These frames are the walk's own, and are gone by the next time.
  if (walk.count == 0 && frameEnd <= walk.depth) return _URC_NO_REASON;
  walk.slots[walk.count++] = {slotOf(returnAddress, std::exchange(walk.reached, frameEnd), frameEnd), returnAddress};
  return walk.count < kMostFrames ? _URC_NO_REASON : _URC_END_OF_STACK;
}

void walkStack(Walk& walk) { _Unwind_Backtrace(addFrame, &walk); }
#endif

RECTIFY_COLD CallStack stackOf(std::span<const ReturnSlot> slots) {
  CallStack stack;
  stack.frames.reserve(slots.size());
  for (const ReturnSlot& slot : slots) {
    // The byte before a return address is still part of the call, and so of its line.
    const uintptr_t call = slot.value - 1;
    const Module* module = moduleOfCode(call);
    const bool isOfVulkan =
        (call >= ownCodeBegin && call < ownCodeEnd) || (module != nullptr && module->file.isLoaderOrLayer);
    if (isOfVulkan && stack.framesOfVulkan == stack.frames.size()) ++stack.framesOfVulkan;
    stack.frames.push_back({module, call - (module != nullptr ? module->loaded.base : 0)});
  }
  return stack;
}

RECTIFY_COLD const CallStack* unwind(uintptr_t depth, std::atomic<const CallSite*>& chain, bool chainHasRoom) {
  Walk walk{depth};
  walkStack(walk);
  std::vector<ReturnSlot> slots(walk.slots.data(), walk.slots.data() + walk.count);
  CallStack found = stackOf(slots);

  const std::scoped_lock lock(known->mutex);
  if (!known->stacks) known->stacks = std::make_unique<std::set<CallStack, ByFrames>>();
  if (known->stacks->size() == kMostStacks && !known->stacks->contains(found)) return nullptr;
  const CallStack* stack = &*known->stacks->insert(std::move(found)).first;
  for (const CallSite* seen = chain; seen != nullptr; seen = seen->next) {
    // Its module is back.
    if (seen->stack == stack && seen->depth == depth && seen->isOutdated.exchange(false)) return stack;
  }
  if (chainHasRoom && std::ranges::find(slots, nullptr, &ReturnSlot::address) == slots.end()) {
    chain.store(new CallSite{depth, std::move(slots), stack, chain.load()}, std::memory_order_release);
  }
  return stack;
}

// From the inside out: a frame that matches shows that its caller's is there to be read.
bool isOnStack(const CallSite& sighting) {
  return std::ranges::all_of(sighting.slots, [](const ReturnSlot& slot) { return wordAt(slot.address) == slot.value; });
}

}  // namespace

RECTIFY_NOINLINE const CallStack* captureCallStack() noexcept {
  const auto depth = reinterpret_cast<uintptr_t>(RECTIFY_FRAME_ADDRESS());
  auto& chain = known->chains[(depth >> 4U ^ depth >> 20U) % known->chains.size()];
  size_t length = 0;
  for (const CallSite* seen = chain.load(std::memory_order_acquire); seen != nullptr; seen = seen->next, ++length) {
    if (seen->depth == depth && isOnStack(*seen) && !seen->isOutdated.load(std::memory_order_relaxed))
      return seen->stack;
  }
  try {
    return unwind(depth, chain, length < kLongestChain);
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

void markOwnCode(uintptr_t begin, uintptr_t end) {
  ownCodeBegin = begin;
  ownCodeEnd = end;
}

RECTIFY_COLD void forgetUnloadedCallers() noexcept try {
  if (!noteUnloadedModules()) return;
  const auto isUnloaded = [](const Frame& frame) { return frame.module != nullptr && !frame.module->isLoaded; };
  for (const auto& chain : known->chains) {
    for (const CallSite* seen = chain; seen != nullptr; seen = seen->next) {
      if (std::ranges::any_of(seen->stack->frames, isUnloaded)) seen->isOutdated = true;
    }
  }
} catch (const std::bad_alloc&) {
  // The launcher still checks each build ID against its file.
}

}  // namespace rectify
