#include "messages/log.h"

#include "support/text.h"

namespace rectify {
namespace {

VkDebugUtilsMessageSeverityFlagBitsEXT vulkanSeverity(Severity severity) {
  if (severity == Severity::Error) return VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT;
  return severity == Severity::Warning ? VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT
                                       : VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT;
}

// FNV-1a of the name, so that the number is as stable as the name.
int32_t numberOf(std::string_view name) {
  uint32_t hash = 2166136261U;
  for (const char c : name) hash = (hash ^ static_cast<unsigned char>(c)) * 16777619U;
  return static_cast<int32_t>(hash);
}

// One write for each line keeps the lines of several threads whole.
bool writeLine(std::FILE* stream, const std::string& line) {
  return std::fwrite(line.data(), 1, line.size(), stream) == line.size() && std::fflush(stream) == 0;
}

}  // namespace

Log::Log(const Settings& settings)
    : level_(static_cast<Severity>(settings.choiceIndex(Key::LogLevel))),
      muted_(mutedIds(settings)),
      wantsFile_(!settings.value(Key::LogFile).empty()),
      alwaysToStderr_(lowerCase(settings.value(Key::LogFile)) == "stderr") {
  if (wantsFile_ && !alwaysToStderr_) file_ = platform::openFile(settings.value(Key::LogFile), 'a');
  addCallback(UINT64_MAX, settings.callback);
}

void Log::addCallback(uint64_t key, const MessageCallback& callback) const {
  const auto isThatOne = [&](const Messenger& known) {
    return known.key == UINT64_MAX && known.info.pfnUserCallback == callback.function &&
           known.info.pUserData == callback.userData;
  };
  if (callback.function == nullptr) return;
  const std::scoped_lock lock(mutex_);
  // A program may give its instance and its device one chain.
  if (std::ranges::any_of(messengers_, isThatOne)) return;
  messengers_.push_back({key,
                         {.messageSeverity = ~0U,
                          .messageType = ~0U,
                          .pfnUserCallback = callback.function,
                          .pUserData = callback.userData}});
}

void Log::addMessenger(uint64_t key, const VkDebugUtilsMessengerCreateInfoEXT& info) const {
  const std::scoped_lock lock(mutex_);
  messengers_.push_back({key, info});
}

void Log::removeMessengers(uint64_t key) const noexcept {
  const std::scoped_lock lock(mutex_);
  std::erase_if(messengers_, [key](const Messenger& messenger) { return messenger.key == key; });
}

void Log::write(const Message& message, bool enforced) const {
  if (!shows(message.severity()) || mutes(message.id)) return;
  const std::string words = wordsOf(message, enforced);
  const std::string line = std::string("rectify: ") + nameOf(message.severity()) + ": " + words + '\n';

  // RenderDoc has a messenger of its own, and would keep these two to itself.
  const bool isOfRenderDoc = message.id == MessageId::RenderDocAbove || message.id == MessageId::RenderDocReplay;
  const bool heard = callMessengers(message, words) && !isOfRenderDoc;
  const bool filed = file_ && writeLine(file_.get(), line);
  if (!alwaysToStderr_ && (heard || filed)) return;
  writeLine(stderr, line);
  platform::writeToDebugger(line);
}

bool Log::callMessengers(const Message& message, const std::string& words) const {
  std::vector<VkDebugUtilsObjectNameInfoEXT> objects;
  objects.reserve(message.place.objects.size());
  for (const auto& [type, handle, name] : message.place.objects) {
    objects.push_back({VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, nullptr, type, handle,
                       name.empty() ? nullptr : name.c_str()});
  }
  std::vector<VkDebugUtilsLabelEXT> labels;
  labels.reserve(message.place.labels.size());
  for (const std::string& label : message.place.labels) {
    labels.push_back({VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, nullptr, label.c_str(), {}});
  }

  const MessageKind& kind = kindOf(message.id);
  const VkDebugUtilsMessengerCallbackDataEXT data{.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT,
                                                  .pMessageIdName = kind.name,
                                                  .messageIdNumber = numberOf(kind.name),
                                                  .pMessage = words.c_str(),
                                                  .cmdBufLabelCount = static_cast<uint32_t>(labels.size()),
                                                  .pCmdBufLabels = labels.data(),
                                                  .objectCount = static_cast<uint32_t>(objects.size()),
                                                  .pObjects = objects.data()};
  // Not the validation type: programs abort on that, and what the layer repairs is no longer invalid.
  constexpr VkDebugUtilsMessageTypeFlagsEXT kType = VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT;
  const VkDebugUtilsMessageSeverityFlagBitsEXT severity = vulkanSeverity(message.severity());

  // Held during the calls, so that no messenger is called after it was destroyed. A callback may not call Vulkan.
  const std::scoped_lock lock(mutex_);
  bool heard = false;
  for (const auto& [key, info] : messengers_) {
    if ((info.messageSeverity & severity) == 0 || (info.messageType & kType) == 0) continue;
    info.pfnUserCallback(severity, kType, &data, info.pUserData);
    heard = true;
  }
  return heard;
}

}  // namespace rectify
