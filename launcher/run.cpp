#include "launcher/run.h"

#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <set>

#include "messages/message_catalog.h"
#include "support/identity.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

// The layer appends each finding's ID to this file, from the program and from every process that it starts.
class Marker {
 public:
  Marker() : path_(std::filesystem::absolute(std::filesystem::temp_directory_path() / "rectify-findings-XXXXXX")) {
    const int descriptor = mkstemp(path_.data());
    if (descriptor < 0) throw std::system_error(errno, std::generic_category(), "cannot create " + quote(path_));
    close(descriptor);
    setenv(kFindingsMarkerVariable, path_.c_str(), 1);
  }
  Marker(const Marker&) = delete;
  Marker& operator=(const Marker&) = delete;
  ~Marker() { unlink(path_.c_str()); }

  std::set<std::string> ids() const {
    std::ifstream file(path_);
    std::set<std::string> ids;
    for (std::string id; std::getline(file, id);) ids.insert(id);
    return ids;
  }

 private:
  std::string path_;
};

// Gives the wait status.
int runAndRelaySignals(char** command) {
  sigset_t relayed;
  sigset_t original;
  sigemptyset(&relayed);
  for (const int number : {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM})
    sigaddset(&relayed, number);
  sigprocmask(SIG_BLOCK, &relayed, &original);
  // An inherited "ignore" would discard the child's status.
  const auto onChild = std::signal(SIGCHLD, SIG_DFL);

  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child == 0) {
    // SIGKILL cannot be relayed, but should end the program too.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    static_cast<void>(std::signal(SIGCHLD, onChild));
    sigprocmask(SIG_SETMASK, &original, nullptr);
    _exit(becomeProgram(command));
  }

  int status = 0;
  while (waitpid(child, &status, WNOHANG) != child) {
    siginfo_t info{};
    const int number = sigwaitinfo(&relayed, &info);
    if (number <= 0 || number == SIGCHLD) continue;
    // The terminal's signals, which come from the kernel, have reached the program already. But its hang-up goes to the
    // leader of the session alone, with a SIGCONT in case that is stopped.
    const bool isHangUp = number == SIGHUP && info.si_code == SI_KERNEL && getsid(0) == getpid();
    if (info.si_code != SI_KERNEL || isHangUp) kill(child, number);
    if (isHangUp) kill(child, SIGCONT);
  }
  return status;
}

int dieBy(int number) {
  // The program's core dump is the one worth keeping.
  const rlimit noCore{};
  setrlimit(RLIMIT_CORE, &noCore);
  static_cast<void>(std::signal(number, SIG_DFL));
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, number);
  sigprocmask(SIG_UNBLOCK, &only, nullptr);
  static_cast<void>(std::raise(number));
  return 128 + number;
}

}  // namespace

int becomeProgram(char** command) {
  execvp(command[0], command);
  const int error = errno;
  std::cerr << "rectify: cannot run " << quote(command[0]) << ": " << std::strerror(error) << '\n';
  return error == ENOENT ? kNotFound : kCannotRun;
}

int superviseProgram(char** command) {
  int status = 0;
  std::set<std::string> ids;
  {
    const Marker marker;
    status = runAndRelaySignals(command);
    ids = marker.ids();
  }
  const bool layerRan = ids.erase(kindOf(MessageId::Active).name) != 0;
  if (!layerRan && status == 0)
    std::cerr << "rectify: the program made no Vulkan device under the layer; see --check\n";
  std::string findings;
  for (const std::string& id : ids) appendItem(findings, id);
  if (!findings.empty()) std::cerr << "rectify: findings: " << findings << '\n';
  if (WIFSIGNALED(status)) return dieBy(WTERMSIG(status));
  return WEXITSTATUS(status) == 0 && !findings.empty() ? kHasFindings : WEXITSTATUS(status);
}

}  // namespace rectify::launcher
