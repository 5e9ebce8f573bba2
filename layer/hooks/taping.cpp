// With secondaries = replay, these stand before every command that a secondary can hold inside a pass. Each passes its
// call on, to the layer's own hook or the next link, and in a secondary that is being taped, also tapes it.

#include "hooks/foreign_objects.h"
#include "hooks/lookup.h"
#include "replay/replayer.h"
#include "replay/taped_commands.h"
#include "support/compiler.h"

namespace rectify::hooks {
namespace {

using namespace taping;

enum class Kind : uint8_t { Draw, State, Other };

template <Kind CommandKind, auto CopyArguments, typename Function>
struct Taping;

template <Kind CommandKind, auto CopyArguments, typename Result, typename... Arguments>
struct Taping<CommandKind, CopyArguments, Result(VKAPI_PTR*)(VkCommandBuffer, Arguments...)> {
  using Function = Result(VKAPI_PTR*)(VkCommandBuffer, Arguments...);

  // Commands of one signature share this.
  RECTIFY_NOINLINE static Result tapeAndCall(const Recorder& recorder, Arguments... arguments, Function next) {
    Tape& tape = *recorder.tape;
    if constexpr (CommandKind == Kind::State) tape.hasNewState = true;
    if constexpr (CommandKind == Kind::Draw) {
      if (tape.hasNewState) [[unlikely]]
        Replayer::of(recorder).bundle()->noteDraw();
    }
    addTo(tape, recorder, next, arguments...);
    return next(recorder.handle(), arguments...);
  }

  RECTIFY_ALWAYS_INLINE static void addTo(Tape& tape, const Recorder& recorder, Function next, Arguments... copies) {
    if constexpr (!std::is_null_pointer_v<decltype(CopyArguments)>) {
      Copier copier(tape, ReplayDevice::of(recorder.device()).objects);
      CopyArguments(copier, copies...);
    }
    tape.add([next, copies...](Recorder& own) { next(own.handle(), copies...); });
  }

  template <size_t Index>
  static VKAPI_ATTR Result VKAPI_CALL hook(VkCommandBuffer handle, Arguments... arguments) {
    const Recorder* recorder = findRecorder(handle);
    if (recorder == nullptr) [[unlikely]]
      return callForForeignBuffer<Function, Arguments...>(handle, arguments..., hook<Index>);
    const auto next = reinterpret_cast<Function>(recorder->device().afterTaping[Index]);
    if (recorder->tape != nullptr) return tapeAndCall(*recorder, arguments..., next);
    return next(handle, arguments...);
  }
};

// One string, since a table of pointers would need a relocation for each.
#define RECTIFY_NAME(index, name, signature, kind, copy) #name "\0"
constexpr char kTapedNames[] = RECTIFY_TAPED_COMMANDS(RECTIFY_NAME);
#undef RECTIFY_NAME

template <typename Visit>
void forEachTapedName(Visit visit) {
  // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): it takes the first zero for the array's end.
  for (const char* name = kTapedNames; *name != '\0'; name += std::strlen(name) + 1) visit(name);
}

RECTIFY_COLD PFN_vkVoidFunction tapingHookAt(size_t index) {
#define RECTIFY_CASE(index, name, signature, kind, copy) \
  case index: return reinterpret_cast<PFN_vkVoidFunction>(Taping<Kind::kind, copy, signature>::hook<index>);
  switch (index) {
    RECTIFY_TAPED_COMMANDS(RECTIFY_CASE)
    default: return nullptr;
  }
#undef RECTIFY_CASE
}

PFN_vkVoidFunction refusingHook(size_t index);

// Gives the function that the call goes on to.
RECTIFY_NOINLINE PFN_vkVoidFunction refuse(VkCommandBuffer handle, size_t index) {
  if (findRecorder(handle) == nullptr) return adoptAndChooseCommand(handle, refusingHook(index));
  const Recorder& recorder = recorderOf(handle);
  const Device& device = recorder.device();
  const char* name = device.instance.unknownCommands.names[index].c_str();
  if (recorder.tape != nullptr) recorder.tape->refuse(name);
  std::atomic<PFN_vkVoidFunction>& next = device.afterRefusing[index];
  if (next == nullptr) next = findUntapedCommand(device, name, device.next.GetDeviceProcAddr(device.handle, name));
  return next;
}

// The signature of a command that is newer than the layer is not known.
#if defined(_WIN32) && defined(__i386__)
// Here the callee removes the arguments, and only the next link knows how many. So this leaves them, and jumps.
template <size_t Index>
RECTIFY_NAKED VKAPI_ATTR void VKAPI_CALL refuseAndCall() {
  asm("pushl %0\n"
      "pushl 8(%%esp)\n"
      "call %P1\n"
      "addl $8, %%esp\n"
      "jmp *%%eax"
      :
      : "i"(Index), "i"(refuse));
}
#else
// Here the caller removes its own arguments, so a function with more of each kind than any command has passes all on.
#define RECTIFY_ANY_ARGUMENTS(type, prefix)                                                                       \
  type prefix##0, type prefix##1, type prefix##2, type prefix##3, type prefix##4, type prefix##5, type prefix##6, \
      type prefix##7

template <size_t Index>
RECTIFY_COLD RECTIFY_NOT_SANITIZED VKAPI_ATTR uintptr_t VKAPI_CALL refuseAndCall(VkCommandBuffer handle,
                                                                                 RECTIFY_ANY_ARGUMENTS(uintptr_t, a),
                                                                                 RECTIFY_ANY_ARGUMENTS(uintptr_t, b),
                                                                                 RECTIFY_ANY_ARGUMENTS(double, f)) {
  const auto next = reinterpret_cast<decltype(&refuseAndCall<Index>)>(refuse(handle, Index));
  return next(handle, RECTIFY_ANY_ARGUMENTS(, a), RECTIFY_ANY_ARGUMENTS(, b), RECTIFY_ANY_ARGUMENTS(, f));
}
#undef RECTIFY_ANY_ARGUMENTS
#endif

template <size_t... Indices>
RECTIFY_COLD PFN_vkVoidFunction refusingHookAt(size_t index, std::index_sequence<Indices...> /*indices*/) {
  PFN_vkVoidFunction hook = nullptr;
  static_cast<void>(((Indices == index && (hook = addressOf<refuseAndCall<Indices>>()) != nullptr) || ...));
  return hook;
}

PFN_vkVoidFunction refusingHook(size_t index) {
  return refusingHookAt(index, std::make_index_sequence<UnknownCommands::kMost>());
}

RECTIFY_COLD PFN_vkVoidFunction watchUnknownCommand(UnknownCommands& commands, std::string_view name,
                                                    PFN_vkVoidFunction next) {
  const std::scoped_lock lock(commands.mutex);
  auto* const found =
      std::ranges::find_if(commands.names, [&](const std::string& known) { return known.empty() || known == name; });
  if (found == commands.names.end() || (found->empty() && guarded([&] { *found = name; }) != VK_SUCCESS)) {
    commands.areTooMany = true;
    return next;
  }
  return refusingHook(static_cast<size_t>(found - commands.names.begin()));
}

bool isNeverTaped(std::string_view name) {
  constexpr std::string_view kNames = RECTIFY_UNTAPED_COMMANDS;
  for (size_t at = kNames.find(name); at != std::string_view::npos; at = kNames.find(name, at + 1)) {
    if (kNames[at - 1] == ' ' && kNames[at + name.size()] == ' ') return true;
  }
  return false;
}

VKAPI_ATTR void VKAPI_CALL ignoreLabel(VkCommandBuffer /*handle*/, const VkDebugUtilsLabelEXT* /*label*/) {}
VKAPI_ATTR void VKAPI_CALL ignoreEndOfLabel(VkCommandBuffer /*handle*/) {}

}  // namespace

RECTIFY_COLD size_t tapedCommandCount() {
  size_t count = 0;
  forEachTapedName([&](const char* /*name*/) { ++count; });
  return count;
}

RECTIFY_COLD void loadTapedCommands(Device& device) {
  auto next = device.afterTaping.begin();
  forEachTapedName([&](const char* name) {
    // Hooks that were asked of the instance serve all of its devices. From a layer, the loader asks only for labels so.
    const bool isLabel = isLabelCommand(name);
    if (isLabel || device.replay || kIsEmbedded)
      *next = findUntapedCommand(device, name, device.next.GetDeviceProcAddr(device.handle, name));
    if (isLabel && *next == nullptr)
      *next = std::string_view(name).starts_with("vkCmdEnd") ? addressOf<ignoreEndOfLabel>() : addressOf<ignoreLabel>();
    ++next;
  });
}

RECTIFY_COLD PFN_vkVoidFunction findTapingHook(std::string_view wanted) {
  PFN_vkVoidFunction hook = nullptr;
  size_t index = 0;
  forEachTapedName([&](const char* name) {
    if (name == wanted) hook = tapingHookAt(index);
    ++index;
  });
  return hook;
}

bool isTaped(std::string_view name) { return name.starts_with("vkCmd") && !isNeverTaped(name); }

bool isLabelCommand(std::string_view name) { return name.ends_with("DebugUtilsLabelEXT"); }

PFN_vkVoidFunction withTaping(const Instance& instance, std::string_view name, PFN_vkVoidFunction untaped) {
  if (untaped == nullptr || !isTaped(name)) return untaped;
  const PFN_vkVoidFunction hook = findTapingHook(name);
  return hook != nullptr ? hook : watchUnknownCommand(instance.unknownCommands, name, untaped);
}

}  // namespace rectify::hooks
