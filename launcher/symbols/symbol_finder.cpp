#include "launcher/symbols/symbol_finder.h"

#include <filesystem>

#include "launcher/symbols/dwarf.h"
#include "launcher/system/system.h"
#include "support/build_id.h"
#include "support/platform.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

constexpr const char* kNoDebugInformation = "there is no debug information for that call";
// A report could name one large file in ever new ways.
constexpr size_t kMostFilesRead = 500;

bool hasAnyLine(const CallsByOffset& calls) {
  return std::ranges::any_of(calls,
                             [](const auto& entry) { return !entry.second.empty() && entry.second[0].line != 0; });
}

std::string sizeInStamp(const std::string& stamp) { return stamp.substr(0, stamp.find(':')); }

// For want of a build ID. A copy has another time, so its name and size must do.
bool mayBeCopyOf(const ModuleName& module, const std::string& path) {
  if (lowerCase(fileNameOf(path)) != lowerCase(fileNameOf(module.path))) return false;
  // Then not even the size is known, but the file in its place is known to be another.
  if (module.stamp == platform::kStampOfReplacedFile) return os::realPath(path) != os::realPath(module.path);
  return module.stamp.empty() || sizeInStamp(platform::stampOfFile(path)) == sizeInStamp(module.stamp);
}

}  // namespace

const std::vector<SymbolFinder::KnownFile>& SymbolFinder::filesInFolders() {
  namespace fs = std::filesystem;
  if (filesInFolders_) return *filesInFolders_;
  std::vector<KnownFile>& files = filesInFolders_.emplace();
  for (const std::string& folder : folders_) {
    std::error_code error;
    for (fs::recursive_directory_iterator
             entry(pathOfText(folder), fs::directory_options::skip_permission_denied, error),
         end;
         entry != end; entry.increment(error)) {
      const std::string path = textOfPath(entry->path());
      FileIdentity identity = identityOfFile(os::mapFile(path).bytes);
      if (identity.format != FileFormat::Other) files.push_back({path, std::move(identity)});
    }
  }
  std::ranges::sort(files, {}, &KnownFile::path);
  return files;
}

std::optional<SymbolFinder::KnownFile> SymbolFinder::fileAt(const std::string& recordedPath) const {
  const std::string path = localPathOf(recordedPath);
  if (origin_ != Origin::ThisRun && mayBeOnAServer(path)) return std::nullopt;
  const os::MappedFile file = os::mapFile(path);
  return file.bytes.empty() ? std::nullopt : std::optional(KnownFile{path, identityOfFile(file.bytes)});
}

std::string SymbolFinder::lookUp(const ModuleName& module, CallsByOffset& calls) {
  if (module.path.empty()) return "the code is not in a file";
  const std::optional<KnownFile> inPlace = fileAt(module.path);
  std::vector<const KnownFile*> matches;
  for (const KnownFile& file : filesInFolders()) {
    const bool isIt = module.buildId.empty() ? mayBeCopyOf(module, file.path) : file.identity.buildId == module.buildId;
    if (isIt && file.identity.format != FileFormat::Pdb) matches.push_back(&file);
  }
  if (inPlace && (module.buildId.empty() || inPlace->identity.buildId == module.buildId) &&
      (module.stamp.empty() || platform::stampOfFile(inPlace->path) == module.stamp)) {
    matches.insert(module.canBeChecked() ? matches.begin() : matches.end(), &*inPlace);
  }

  std::string reason = inPlace
                           ? "the file has been rebuilt or replaced; --symbols takes a folder with the build that ran"
                           : "the file is not here; --symbols takes a folder with the build that ran";
  for (const KnownFile* file : matches) {
    for (auto& entry : calls) entry.second.clear();
    reason = read(*file, calls);
    if (hasAnyLine(calls)) break;
  }
  return reason;
}

std::string SymbolFinder::read(const KnownFile& file, CallsByOffset& calls) {
  if (file.identity.format != FileFormat::Elf && file.identity.format != FileFormat::Pe)
    return "the file is not a program or a library";
  if (++filesRead_ > kMostFilesRead) return "the findings name over " + std::to_string(kMostFilesRead) + " modules";
  if (file.identity.format == FileFormat::Pe) return readPe(file, calls);
  std::string words = os::lookUpInElf(file.path, calls);
  const bool wasRead = words.empty() || hasAnyLine(calls);
  note(std::move(words));
  return wasRead ? kNoDebugInformation : "its debug information was not read";
}

std::optional<std::string> SymbolFinder::findPdb(const KnownFile& image, const std::string& named) {
  const auto matches = [&](const KnownFile& file) {
    return file.identity.format == FileFormat::Pdb && file.identity.buildId == image.identity.buildId;
  };
  const std::string folder = image.path.substr(0, image.path.size() - fileNameOf(image.path).size());
  for (const auto& file : {fileAt(folder + fileNameOf(named)), mayBeOnAServer(named) ? std::nullopt : fileAt(named)}) {
    if (file && matches(*file)) return file->path;
  }
  const auto found = std::ranges::find_if(filesInFolders(), matches);
  return found != filesInFolders().end() ? std::optional(found->path) : std::nullopt;
}

std::string SymbolFinder::readPe(const KnownFile& file, CallsByOffset& calls) {
  const os::MappedFile mapped = os::mapFile(file.path);
  const PeImage image(mapped.bytes, PeImage::Layout::File);
  const std::string named(image.pdbPath());
  const std::optional<std::string> pdb = named.empty() ? std::nullopt : findPdb(file, named);
  if (pdb) note(os::lookUpInPdb(file.path, *pdb, fileNameOf(named), calls));
  if (!hasAnyLine(calls)) lookUpInDwarf(image, calls);
  if (named.empty() || pdb) return kNoDebugInformation;
  return "there is no " + quote(fileNameOf(named)) + " of this build; --symbols takes a folder with it";
}

void SymbolFinder::note(std::string words) {
  if (!words.empty()) notes_.insert(std::move(words));
}

}  // namespace rectify::launcher
