#include "objects/device.h"

namespace rectify {

Device::Device(const Instance& owner, const Settings& settings, DeviceTraits deviceTraits)
    : instance(owner),
      mode(instance.mode),
      traits(std::move(deviceTraits)),
      rules(settings.profile(), settings.options(), traits.limits),
      plainVulkanRules(Rules::ofPlainVulkan(traits.limits, rules.options.maxViewports)),
      ruleBook(rules),
      targetIds(rules),
      carriedState(rules),
      reporter(instance.outputs(), rules.profile.name, enforces()) {}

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

bool Device::meets(Need need) const {
  if (mode == Mode::Disabled) return need == Need::Always;
  switch (need) {
    case Need::Enforcing: return enforces();
    case Need::Reporting: return !enforces();
    case Need::ImageSizes: return rules.profile.defaultsToWholeTarget || !enforces();
    case Need::RenderPasses: return traits.multiview || rules.resets(TargetReset::NewTarget) || meets(Need::Replay);
    case Need::Replay: return enforces() && rules.options.replaysSecondaries();
    case Need::DepthClamp: return traits.clampsDepth || !enforces();
    case Need::ClampRange: return traits.clampsDepth;
    case Need::DeviceGroup: return traits.isGroup() && enforces();
    default: return true;
  }
}

}  // namespace rectify
