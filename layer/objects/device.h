#pragma once

#include "messages/object_names.h"
#include "objects/command_pools.h"
#include "objects/device_traits.h"
#include "objects/pipeline_facts.h"
#include "objects/rule_book.h"
#include "objects/shader_source.h"
#include "objects/slot_use.h"
#include "objects/target_ids.h"
#include "objects/target_sizes.h"
#include "semantics/state_block.h"

namespace rectify {

struct Device {
  Device(const Instance& owner, Mode chosenMode, const Settings& settings, DeviceTraits deviceTraits);

  // Says what the layer cannot do in full with the features that are enabled.
  void announce();
  bool meets(Need need) const;
  // The loader does this only for the command buffers that reach the application, as the library's do.
  void makeDispatchable(VkCommandBuffer buffer) const {
    if (!kIsEmbedded) std::memcpy(buffer, handle, sizeof(void*));
  }
  // In report mode, adds the stack of the call that is making the object.
  PipelineFacts withCreation(PipelineFacts facts) const;
  // Null for a module that does not matter. One that was created outside the library stands for code that cannot be
  // read.
  const ShaderSource* sourceOf(VkShaderModule module, const char* command);
  bool enforces() const { return mode == Mode::Enforce; }

  // Read by every recording thread, and never written.
  VkDevice handle = VK_NULL_HANDLE;
  uint64_t dispatchWord = 0;
  const Instance& instance;
  Mode mode;
  DeviceDispatch next;
  DeviceTraits traits;
  // What each hook of hooks/taping.cpp passes its call on to.
  std::vector<PFN_vkVoidFunction> afterTaping;
  // What each of Instance::unknownCommands is passed on to,  filled in at its first call.
  mutable std::array<std::atomic<PFN_vkVoidFunction>, UnknownCommands::kMost> afterRefusing{};
  Rules rules;
  Rules plainVulkanRules;

  RuleBook ruleBook;
  FactsTable pipelines;
  FactsTable shaderObjects;
  TargetSizes targets;
  TargetIds targetIds;
  ObjectMap<RenderPassFacts> renderPasses;
  ObjectMap<ShaderSource> modules;
  // In the library, which must tell them from those that were made past it.
  HandleMap<bool> ownModules;
  ObjectMap<StateBlock> stateBlocks;
  CarriedState carriedState;
  ObjectNames names;
  std::unique_ptr<Log::Subscription> subscription;
  Reporter reporter;
  SlotUse slotUse;
  // A ReplayDevice, or null.
  std::unique_ptr<Part> replay;
  // Last, since their recorders refer to the rest.
  CommandPools commandPools;
  // The recorders of the command buffers that were allocated past the library. Each stays until it is freed through the
  // library, or its address is used again.
  ObjectMap<Part> foreignRecorders;
};

inline Immortal<ObjectMap<Device>> devices;

inline Device& deviceOf(VkDevice handle) { return *devices->find(dispatchKeyOf(handle)); }

}  // namespace rectify
