#include <array>
#include <atomic>
#include <iostream>

#include "launcher/exit_status.h"
#include "launcher/system/handle_windows.h"
#include "launcher/system/system.h"
#include "support/text.h"
#include "support/wide_text_windows.h"

namespace rectify::launcher::os {
namespace {

struct Word {
  std::wstring text;
  // Where it stands in the command line.
  size_t start;
};

bool isBlank(wchar_t c) { return c == L' ' || c == L'\t'; }

// By the rules of Microsoft's C runtime. In the program's name, a backslash is never an escape.
Word takeWord(std::wstring_view line, size_t& at, bool isProgramName) {
  Word word{{}, at};
  bool isQuoted = false;
  for (size_t backslashes = 0; at < line.size() && (isQuoted || !isBlank(line[at])); ++at) {
    const wchar_t c = line[at];
    if (c == L'"') word.text.resize(word.text.size() - (backslashes + 1) / 2);
    if (c != L'"' || backslashes % 2 != 0) {
      word.text += c;
    } else if (isQuoted && !isProgramName && line.substr(at + 1).starts_with(L'"')) {
      word.text += line[++at];
    } else {
      isQuoted = !isQuoted;
    }
    backslashes = c == L'\\' && !isProgramName ? backslashes + 1 : 0;
  }
  return word;
}

std::vector<Word> ownWords() {
  const std::wstring_view line = GetCommandLineW();
  std::vector<Word> words;
  for (size_t at = 0; at < line.size();) {
    words.push_back(takeWord(line, at, words.empty()));
    while (at < line.size() && isBlank(line[at])) ++at;
  }
  return words;
}

// A console takes UTF-16, whatever its code page. Changing that page would change it for the program too.
class UnicodeOutput final : public std::streambuf {
 public:
  explicit UnicodeOutput(DWORD which) : handle_(GetStdHandle(which)) {}

 private:
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    DWORD unused = 0;
    if (GetConsoleMode(handle_, &unused) == FALSE)
      return WriteFile(handle_, text, static_cast<DWORD>(size), &unused, nullptr) != FALSE ? size : 0;
    const std::wstring wide = platform::widen({text, static_cast<size_t>(size)});
    return WriteConsoleW(handle_, wide.data(), static_cast<DWORD>(wide.size()), &unused, nullptr) != FALSE ? size : 0;
  }

  int overflow(int c) override {
    const char byte = static_cast<char>(c);
    return c == EOF || xsputn(&byte, 1) == 1 ? 0 : EOF;
  }

  HANDLE handle_;
};

constinit std::atomic<HANDLE> runningProgram = nullptr;

bool sharesConsole(HANDLE process) {
  std::array<DWORD, 1024> attached{};
  const DWORD count = GetConsoleProcessList(attached.data(), attached.size());
  return count > attached.size() || std::ranges::count(attached, GetProcessId(process)) != 0;
}

// The console gives these to the program too, unless it has none, as most games. A handler is not inherited, as
// ignoring them would be.
BOOL WINAPI outliveInterrupts(DWORD event) {
  if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) return FALSE;
  if (HANDLE program = runningProgram; program != nullptr && !sharesConsole(program))
    TerminateProcess(program, STATUS_CONTROL_C_EXIT);
  return TRUE;
}

void setJobLimits(HANDLE job, DWORD flags) {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags = flags | JOB_OBJECT_LIMIT_BREAKAWAY_OK;
  SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
}

int sayWhyNotRun(const std::string& program, DWORD error) {
  const bool isMissing = error == ERROR_FILE_NOT_FOUND || error == ERROR_PATH_NOT_FOUND;
  std::wstring words(512, L'\0');
  words.resize(
      FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK,
                     nullptr, error, 0, words.data(), static_cast<DWORD>(words.size()), nullptr));
  std::cerr << "rectify: cannot run " << quote(program) << ": " << platform::narrow(words) << "(error " << error
            << ")\n";
  return isMissing ? kNotFound : kCannotRun;
}

}  // namespace

// main() gets its arguments in the local code page, which may lack their letters.
std::vector<std::string> start(int /*count*/, char** /*values*/) {
  // Never freed, since the streams are flushed after every destructor.
  std::cout.rdbuf(new UnicodeOutput(STD_OUTPUT_HANDLE));
  std::cerr.rdbuf(new UnicodeOutput(STD_ERROR_HANDLE));
  std::vector<std::string> words;
  for (const Word& word : ownWords()) words.push_back(platform::narrow(word.text));
  return words;
}

Ending runProgram(Command command) {
  // Each program splits its command line in a way of its own, so it gets its part as it was typed.
  const std::vector<Word> words = ownWords();
  std::wstring line = GetCommandLineW() + words[words.size() - command.size()].start;
  STARTUPINFOW startup{.cb = sizeof startup,
                       .dwFlags = STARTF_USESTDHANDLES,
                       .hStdInput = GetStdHandle(STD_INPUT_HANDLE),
                       .hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE),
                       .hStdError = GetStdHandle(STD_ERROR_HANDLE)};
  PROCESS_INFORMATION child{};
  SetConsoleCtrlHandler(outliveInterrupts, TRUE);
  const bool started = CreateProcessW(nullptr, line.data(), nullptr, nullptr, TRUE, CREATE_SUSPENDED, nullptr, nullptr,
                                      &startup, &child) != FALSE;
  if (!started) return {sayWhyNotRun(command[0], GetLastError())};
  const Handle process(child.hProcess);
  const Handle thread(child.hThread);

  // Ending the launcher by force ends the program too. What the program itself leaves running goes on.
  const Handle job(CreateJobObjectW(nullptr, nullptr));
  setJobLimits(job.get(), JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE);
  AssignProcessToJobObject(job.get(), process.get());
  ResumeThread(thread.get());
  runningProgram = process.get();
  WaitForSingleObject(process.get(), INFINITE);
  runningProgram = nullptr;
  setJobLimits(job.get(), 0);
  SetConsoleCtrlHandler(outliveInterrupts, FALSE);

  DWORD status = kLauncherFailed;
  GetExitCodeProcess(process.get(), &status);
  return {static_cast<int>(status)};
}

void sleepFor(std::chrono::milliseconds time) { Sleep(static_cast<DWORD>(time.count())); }

int endLike(const Ending& ending) { return ending.status; }

int becomeProgram(Command command) { return runProgram(command).status; }

}  // namespace rectify::launcher::os
