#include "objects/device.h"

namespace rectify {

Device::Device(const Instance& owner, Mode chosenMode, const Settings& settings, DeviceTraits deviceTraits)
    : instance(owner),
      mode(chosenMode),
      traits(std::move(deviceTraits)),
      rules(settings.profile(), settings.options(), traits.limits),
      plainVulkanRules(Rules::ofPlainVulkan(traits.limits, rules.options.maxViewports)),
      ruleBook(rules),
      pipelines(kIsEmbedded, traits.handlesAreUnique),
      shaderObjects(kIsEmbedded, traits.handlesAreUnique),
      targetIds(rules),
      carriedState(rules),
      reporter(instance.outputs(), rules.profile.name, enforces()),
      slotUse(enforces() && instance.log.shows(Severity::Info) && rules.options.maxViewports == kSlotCount &&
              rules.limits.slots > 1) {}

void Device::announce() {
  if (traits.depthClampLack != nullptr) {
    reporter.report(MessageId::DepthClampUnsupported, "vkCreateDevice", [&] {
      return std::string(traits.depthClampLack) +
             " is not offered, or its structure follows one that is newer than the layer";
    });
  }
  if (!enforces() || !traits.inheritsAllState) return;
  reporter.suspect(MessageId::StateInherited, "vkCreateDevice",
                   [] { return std::string("commandBufferInheritance is enabled"); });
}

PipelineFacts Device::withCreation(PipelineFacts facts) const {
  if (!enforces() && facts.creation == nullptr) facts.creation = captureCallStack();
  return facts;
}

const ShaderSource* Device::sourceOf(VkShaderModule module, const char* command) {
  if (!kIsEmbedded || module == VK_NULL_HANDLE || ownModules.find(keyOf(module))) return modules.find(keyOf(module));
  reporter.report(MessageId::ForeignPipeline, command, [] { return std::string("a shader module"); });
  return &ShaderSource::unreadable();
}

bool Device::meets(Need need) const {
  if (mode == Mode::Disabled) return need == Need::Always;
  switch (need) {
    case Need::Enforcing: return enforces();
    case Need::Reporting: return !enforces();
    case Need::Replay: return enforces() && rules.options.replaysSecondaries();
    case Need::DepthClamp: return traits.clampsDepth || !enforces();
    case Need::ClampRange: return traits.clampsDepth;
    case Need::DeviceGroup: return traits.isGroup() && enforces();
    default: return true;
  }
}

}  // namespace rectify
