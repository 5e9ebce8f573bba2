#include "objects/device.h"

namespace rectify {

Device::Device(const Instance& instance, DeviceTraits deviceTraits)
    : mode(instance.mode),
      traits(std::move(deviceTraits)),
      rules(instance.rulesFor(traits.limits)),
      reporter(instance.outputs(), rules.profile.name, enforces()) {}

void Device::announce() {
  if (!enforces() || !traits.inheritsAllState) return;
  reporter.suspect(MessageId::StateInherited, "vkCreateDevice",
                   [] { return std::string("commandBufferInheritance is enabled"); });
}

bool Device::meets(Need need) const {
  if (mode == Mode::Disabled) return need == Need::Always;
  switch (need) {
    case Need::Enforcing: return enforces();
    case Need::Reporting: return !enforces();
    case Need::ImageSizes: return rules.profile.defaultsToWholeTarget;
    case Need::Multiview: return traits.multiview;
    case Need::DeviceGroup: return traits.isGroup && enforces();
    default: return true;
  }
}

}  // namespace rectify
