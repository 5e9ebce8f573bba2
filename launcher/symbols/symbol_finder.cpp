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
  if (module.path.empty()) return "the code is in no file";
  const std::optional<KnownFile> inPlace = fileAt(module.path);
  std::vector<const KnownFile*> matches;
  for (const KnownFile& file : filesInFolders()) {
    // A copy has another time, so without a build ID its name and size must do.
    const bool isIt =
        module.buildId.empty()
            ? lowerCase(fileNameOf(file.path)) == lowerCase(fileNameOf(module.path)) &&
                  (module.stamp.empty() || sizeInStamp(platform::stampOfFile(file.path)) == sizeInStamp(module.stamp))
            : file.identity.buildId == module.buildId;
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
    return "the file is no program or library";
  if (++filesRead_ > kMostFilesRead) return "the findings name over " + std::to_string(kMostFilesRead) + " modules";
  if (file.identity.format == FileFormat::Pe) return readPe(file, calls);
  std::string words = os::lookUpInElf(file.path, calls);
  const bool wasRead = words.empty() || hasAnyLine(calls);
  note(std::move(words));
  return wasRead ? kNoDebugInformation : "its debug information was not read";
}

std::string SymbolFinder::readPe(const KnownFile& file, CallsByOffset& calls) {
  const os::MappedFile mapped = os::mapFile(file.path);
  const PeImage image(mapped.bytes, PeImage::Layout::File);
  const std::string named(image.pdbPath());
  std::vector<std::optional<KnownFile>> candidates;
  if (!named.empty()) {
    const std::string folder = file.path.substr(0, file.path.size() - fileNameOf(file.path).size());
    candidates = {fileAt(folder + fileNameOf(named)), mayBeOnAServer(named) ? std::nullopt : fileAt(named)};
    candidates.insert(candidates.end(), filesInFolders().begin(), filesInFolders().end());
  }
  const auto pdb = std::ranges::find_if(candidates, [&](const std::optional<KnownFile>& candidate) {
    return candidate && candidate->identity.format == FileFormat::Pdb &&
           candidate->identity.buildId == file.identity.buildId;
  });
  if (pdb != candidates.end()) note(os::lookUpInPdb(file.path, (*pdb)->path, calls));
  if (!hasAnyLine(calls)) lookUpInDwarf(image, calls);
  if (named.empty() || pdb != candidates.end()) return kNoDebugInformation;
  return "there is no " + quote(fileNameOf(named)) + " of this build; --symbols takes a folder with it";
}

void SymbolFinder::note(std::string words) {
  if (!words.empty()) notes_.insert(std::move(words));
}

}  // namespace rectify::launcher
