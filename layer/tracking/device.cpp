#include "tracking/device.h"

namespace rectify {

Device::Device(const Configuration& configuration, VkDevice device, DeviceTraits deviceTraits,
               const DeviceDispatch& dispatch)
    : handle(device),
      mode(configuration.mode),
      next(dispatch),
      traits(std::move(deviceTraits)),
      rules(configuration.rulesFor(traits.limits)),
      reporter(configuration.outputs(), rules.profile.name, enforces()) {}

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
