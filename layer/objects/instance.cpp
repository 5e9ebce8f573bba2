#include "objects/instance.h"

#include "settings/settings_sources.h"
#include "support/identity.h"
#include "support/text.h"
#include "vk/chain.h"

namespace rectify {
namespace {

// Turned off, Rectify opens no file. It keeps what the program chose, for a device that may yet lock that.
Settings settingsOf(const VkInstanceCreateInfo& info) {
  if (!isDisabledByEnvironment()) return withMuteChecked(loadSettings(info.pNext));
  Settings ofProgram = loadProgramSettings(info.pNext);
  if (!ofProgram.isLocked()) {
    ofProgram.forgetOutputs();
    return ofProgram;
  }
  Settings settings = withMuteChecked(loadSettings(info.pNext));
  settings.addProblem(MessageId::SettingLocked, std::string(kDisableVariable) + " is set");
  return settings;
}

bool renderDocIsCalling() {
  const CallStack* stack = captureCallStack();
  return stack != nullptr && std::ranges::any_of(stack->frames, [](const Frame& frame) {
           const std::string module = lowerCase(frame.path());
           return module.ends_with("renderdoc.dll") || module.find("/librenderdoc.so") != std::string::npos;
         });
}

void announceRenderDoc(const Log& log, const char* command) {
  const platform::RenderDoc renderDoc = platform::renderDocInProcess();
  if (renderDoc == platform::RenderDoc::Replaying) {
    log.write({MessageId::RenderDocReplay, command, "see docs/install.md"});
  } else if (renderDoc == platform::RenderDoc::Loaded && renderDocIsCalling()) {
    log.write({MessageId::RenderDocAbove, command, "see docs/install.md"});
  }
}

}  // namespace

Instance::Instance(const VkInstanceCreateInfo& info)
    : apiVersion(
          std::max(info.pApplicationInfo != nullptr ? info.pApplicationInfo->apiVersion : 0, VK_API_VERSION_1_0)),
      hasProperties2Extension(std::ranges::any_of(
          spanOf(info.ppEnabledExtensionNames, info.enabledExtensionCount),
          [](std::string_view name) { return name == VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME; })),
      settings(settingsOf(info)),
      mayReplay(settings.options().replaysSecondaries() || settings.optionsOfProgram().replaysSecondaries()),
      mayClampDepth(settings.options().depthClamp || settings.optionsOfProgram().depthClamp),
      mode(isDisabledByEnvironment() && !settings.isLocked() ? Mode::Disabled : modeOf(settings)),
      log(settings) {
  if (const std::string& name = settings.value(Key::ReportFile); !name.empty()) reportFile = &ReportFile::named(name);
}

void Instance::announce(const VkInstanceCreateInfo& info) {
  for (const auto* messenger = findInChain<VkDebugUtilsMessengerCreateInfoEXT>(info.pNext); messenger != nullptr;
       messenger = findInChain<VkDebugUtilsMessengerCreateInfoEXT>(messenger->pNext)) {
    log.addMessenger(0, *messenger);
  }
  constexpr const char* kCommand = "vkCreateInstance";
  for (const auto& [id, detail] : settings.problems()) log.write({id, kCommand, detail});
  if (log.fileFailedToOpen()) log.write({MessageId::FileNotWritten, kCommand, settings.describe(Key::LogFile)});
  // An empty report tells a user's CI that the layer did run.
  if (reportFile != nullptr && !reportFile->save()) {
    log.write({MessageId::FileNotWritten, kCommand, settings.describe(Key::ReportFile)});
  }
  if (mode != Mode::Disabled) {
    if (channel.isOutOfReach())
      log.write({MessageId::FileNotWritten, kCommand, "the launcher's file cannot be opened"});
    announceRenderDoc(log, kCommand);
  }
  log.removeMessengers(0);
}

bool Instance::meets(Need need) const {
  if (need == Need::Enforcing) return mode == Mode::Enforce;
  if (need == Need::Reporting) return mode == Mode::Report;
  return need == Need::Always || mode != Mode::Disabled;
}

void Instance::disableOtherCopies(VkPhysicalDevice physicalDevice) const {
  uint32_t count = kDisableSignal;
  next.GetPhysicalDeviceQueueFamilyProperties(physicalDevice, &count, nullptr);
  hasDismissedOthers = true;
}

}  // namespace rectify
