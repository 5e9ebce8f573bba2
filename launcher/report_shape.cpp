#include "launcher/report_shape.h"

#include "support/text.h"

namespace rectify::launcher {
namespace {

// Reads without building anything. Copying JSON recurses, and finding a member takes time in proportion to their
// number.
class LimitChecker final : public Json::json_sax_t {
 public:
  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool start_object(size_t /*size*/) override { return enter(); }
  bool start_array(size_t /*size*/) override { return enter(); }
  bool end_object() override { return leave(); }
  bool end_array() override { return leave(); }

  bool key(string_t& /*name*/) override {
    if (++members_.back() <= kMostReportMembers) return true;
    throw std::runtime_error("an object has over " + std::to_string(kMostReportMembers) + " members");
  }

  bool parse_error(size_t position, const std::string& /*token*/, const Json::exception& /*error*/) override {
    throw std::runtime_error("it is not JSON, or is cut off, at byte " + std::to_string(position));
  }

 private:
  bool enter() {
    members_.push_back(0);
    if (members_.size() <= kMostReportDepth) return true;
    throw std::runtime_error("it is nested over " + std::to_string(kMostReportDepth) + " deep");
  }

  bool leave() {
    members_.pop_back();
    return true;
  }

  // Of each array or object that is open.
  std::vector<size_t> members_;
};

struct Form {
  const char* words;
  bool (*fits)(const Json&);
};

bool isList(const Json& value, bool (*fits)(const Json&)) {
  return value.is_array() && std::all_of(value.begin(), value.end(), fits);
}

// A viewport's field is null where it is not finite.
bool isCoordinate(const Json& value) { return value.is_number() || value.is_null(); }

constexpr Form kText{"text", [](const Json& value) { return value.is_string(); }};
constexpr Form kCount{"a whole number from 0", [](const Json& value) { return value.is_number_unsigned(); }};
constexpr Form kTrue{"true", [](const Json& value) { return value == true; }};  // NOLINT(readability-simplify-*)
constexpr Form kObject{"an object", [](const Json& value) { return value.is_object(); }};
constexpr Form kObjectOrNull{"an object or null",
                             [](const Json& value) { return value.is_object() || value.is_null(); }};
constexpr Form kTexts{"a list of texts", [](const Json& value) { return isList(value, kText.fits); }};
constexpr Form kObjects{"a list of objects", [](const Json& value) { return isList(value, kObject.fits); }};
constexpr Form kSeverity{"error, warning or info",
                         [](const Json& value) { return value == "error" || value == "warning" || value == "info"; }};
constexpr Form kRect{"four numbers or null", [](const Json& value) {
                       return value.is_null() || (value.size() == 4 && isList(value, isCoordinate));
                     }};
constexpr Form kSize{"two whole numbers or null", [](const Json& value) {
                       return value.is_null() || (value.size() == 2 && isList(value, kCount.fits));
                     }};

void require(const Json& object, std::initializer_list<const char*> members, const Form& form) {
  for (const char* member : members) {
    if (!object.contains(member)) throw std::runtime_error(quote(member) + " is missing");
    if (!form.fits(object[member])) throw std::runtime_error(quote(member) + " is not " + form.words);
  }
}

void allow(const Json& object, std::initializer_list<const char*> members, const Form& form) {
  for (const char* member : members) {
    if (object.contains(member)) require(object, {member}, form);
  }
}

void checkCall(const Json& call) {
  require(call, {"command"}, kText);
  require(call, {"labels"}, kTexts);
  require(call, {"stack"}, kObjects);
  for (const Json& frame : call["stack"]) {
    require(frame, {"module"}, kText);
    require(frame, {"offset"}, kCount);
    allow(frame, {"build_id", "file_stamp", "function", "file", "why_no_line"}, kText);
    allow(frame, {"line"}, kCount);
    allow(frame, {"inlined", "unchecked", "calls_vulkan"}, kTrue);
    if (frame.contains("line")) require(frame, {"file"}, kText);
  }
}

void checkGeometry(const Json& geometry) {
  require(geometry, {"target"}, kSize);
  require(geometry, {"area"}, kRect);
  require(geometry, {"vulkan", "profile"}, kObject);
  for (const char* side : {"vulkan", "profile"}) require(geometry[side], {"viewport", "scissor", "pixels"}, kRect);
}

}  // namespace

Json parseWithinLimits(const std::string& text) {
  LimitChecker checker;
  Json::sax_parse(text, &checker);
  return Json::parse(text);
}

void checkDevice(const Json& device) { allow(device, {"mode", "executable", "unchecked"}, kText); }

void checkCoverage(const Json& report) {
  allow(report, {"devices"}, kObjects);
  allow(report, {"unchecked"}, kTexts);
  for (const Json& device : report.value("devices", Json::array())) checkDevice(device);
}

void completeFinding(Json& finding) {
  if (!finding.is_object()) throw std::runtime_error("it is not an object");
  finding.emplace("stack", Json::array());
  finding.emplace("first_draw", nullptr);
  finding.emplace("geometry", nullptr);
  require(finding, {"id", "profile", "mode", "cause", "values", "mend"}, kText);
  require(finding, {"severity"}, kSeverity);
  require(finding, {"count"}, kCount);
  require(finding, {"objects"}, kObjects);
  require(finding, {"first_draw", "geometry"}, kObjectOrNull);
  allow(finding, {"rule", "executable"}, kText);
  for (const Json& object : finding["objects"]) allow(object, {"type", "name"}, kText);
  checkCall(finding);
  if (finding["first_draw"].is_object()) checkCall(finding["first_draw"]);
  if (finding["geometry"].is_object()) checkGeometry(finding["geometry"]);
}

}  // namespace rectify::launcher
