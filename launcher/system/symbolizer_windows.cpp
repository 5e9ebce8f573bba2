// Lines from PDBs, by DbgHelp.

#include "launcher/system/handle_windows.h"
// It needs the types of windows.h.
#include <dbghelp.h>

#include <array>

#include "launcher/paths.h"
#include "launcher/system/system.h"
#include "support/platform.h"
#include "support/text.h"
#include "support/wide_text_windows.h"

namespace rectify::launcher::os {
namespace {

struct NamedSymbol {
  SYMBOL_INFOW info{.SizeOfStruct = sizeof(SYMBOL_INFOW), .MaxNameLen = MAX_SYM_NAME};
  std::array<wchar_t, MAX_SYM_NAME + 1> restOfName{};
};

SourceCall callOf(const NamedSymbol& symbol, const IMAGEHLP_LINEW64& line) {
  const wchar_t* name = symbol.info.Name;
  return {platform::narrow(name), line.FileName != nullptr ? platform::narrow(line.FileName) : "", line.LineNumber};
}

// These came with Windows 8, and MinGW's headers lack them.
struct InlineFunctions {
  HMODULE module = GetModuleHandleW(L"dbghelp.dll");
  DWORD(WINAPI* count)(HANDLE, DWORD64) = exportOf<decltype(count)>(module, "SymAddrIncludeInlineTrace");
  BOOL(WINAPI* query)
  (HANDLE, DWORD64, DWORD, DWORD64, DWORD64, DWORD*, DWORD*) = exportOf<decltype(query)>(module, "SymQueryInlineTrace");
  BOOL(WINAPI* symbol)
  (HANDLE, DWORD64, ULONG, DWORD64*, SYMBOL_INFOW*) = exportOf<decltype(symbol)>(module, "SymFromInlineContextW");
  BOOL(WINAPI* line)
  (HANDLE, DWORD64, ULONG, DWORD64, DWORD*,
   IMAGEHLP_LINEW64*) = exportOf<decltype(line)>(module, "SymGetLineFromInlineContextW");

  bool areThere() const { return count != nullptr && query != nullptr && symbol != nullptr && line != nullptr; }
};

// The short name of its folder, where there is one: a semicolon would split the path, and Wine's DbgHelp opens only
// what the local code page can spell.
std::wstring searchPathFor(const std::string& pdb) {
  const std::string whole = platform::absolutePath(pdb);
  std::wstring folder = platform::widen(whole.substr(0, whole.rfind('\\') + 1));
  std::wstring brief(MAX_PATH, L'\0');
  const DWORD length = GetShortPathNameW(folder.c_str(), brief.data(), MAX_PATH);
  return length != 0 && length < MAX_PATH ? brief.substr(0, length) : folder;
}

// In a new folder of its own.
class TemporaryCopy {
 public:
  TemporaryCopy(const std::string& original, const std::string& name)
      : folder_(newTemporaryPath(".symbols")), path_(folder_ + '\\' + name) {
    exists_ = CreateDirectoryW(platform::widen(folder_).c_str(), nullptr) != FALSE &&
              CopyFileW(platform::widen(original).c_str(), platform::widen(path_).c_str(), TRUE) != FALSE;
  }
  TemporaryCopy(const TemporaryCopy&) = delete;
  TemporaryCopy& operator=(const TemporaryCopy&) = delete;
  ~TemporaryCopy() {
    if (exists_) {
      SetFileAttributesW(platform::widen(path_).c_str(), FILE_ATTRIBUTE_NORMAL);
      DeleteFileW(platform::widen(path_).c_str());
    }
    RemoveDirectoryW(platform::widen(folder_).c_str());
  }

  bool exists() const { return exists_; }
  const std::string& path() const { return path_; }

 private:
  std::string folder_;
  std::string path_;
  bool exists_ = false;
};

std::vector<SourceCall> callsAt(HANDLE session, DWORD64 address) {
  static const InlineFunctions inlined;
  std::vector<SourceCall> calls;
  DWORD context = 0;
  DWORD unused = 0;
  DWORD64 distance = 0;
  DWORD depth = inlined.areThere() ? inlined.count(session, address) : 0;
  if (depth != 0 && inlined.query(session, address, 0, address, address, &context, &unused) == FALSE) depth = 0;
  for (DWORD level = 0; level <= depth; ++level) {
    NamedSymbol symbol;
    IMAGEHLP_LINEW64 line{.SizeOfStruct = sizeof line};
    if (level < depth) {
      inlined.symbol(session, address, context + level, &distance, &symbol.info);
      inlined.line(session, address, context + level, 0, &unused, &line);
    } else {
      SymFromAddrW(session, address, &distance, &symbol.info);
      SymGetLineFromAddrW64(session, address, &unused, &line);
    }
    calls.push_back(callOf(symbol, line));
  }
  return calls;
}

}  // namespace

std::string lookUpInElf(const std::string& /*path*/, CallsByOffset& /*calls*/) {
  return "for the lines of a Linux program, show its report on Linux";
}

std::string lookUpInPdb(const std::string& image, const std::string& pdb, const std::string& expectedName,
                        CallsByOffset& calls) {
  // DbgHelp looks for a PDB only by the name that the image has for it.
  std::optional<TemporaryCopy> renamed;
  if (lowerCase(fileNameOf(pdb)) != lowerCase(expectedName)) renamed.emplace(pdb, expectedName);
  if (renamed && !renamed->exists()) return "cannot copy " + quote(pdb) + " to " + quote(renamed->path());
  // A search path of its own keeps DbgHelp from the symbol servers of _NT_SYMBOL_PATH.
  SymSetOptions(SYMOPT_LOAD_LINES | SYMOPT_UNDNAME | SYMOPT_EXACT_SYMBOLS | SYMOPT_IGNORE_CVREC |
                SYMOPT_IGNORE_NT_SYMPATH | SYMOPT_NO_PROMPTS | SYMOPT_FAIL_CRITICAL_ERRORS);
  HANDLE session = GetCurrentProcess();
  if (SymInitializeW(session, searchPathFor(renamed ? renamed->path() : pdb).c_str(), FALSE) == FALSE)
    return "DbgHelp does not start, so PDBs give no lines";
  constexpr DWORD64 kBase = 0x10000000;
  const std::wstring file = platform::widen(platform::absolutePath(image));
  if (SymLoadModuleExW(session, nullptr, file.c_str(), nullptr, kBase, 0, nullptr, 0) != 0) {
    for (auto& [offset, found] : calls) found = callsAt(session, kBase + offset);
  }
  SymCleanup(session);
  return {};
}

}  // namespace rectify::launcher::os
