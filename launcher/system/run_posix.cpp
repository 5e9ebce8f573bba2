#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <iostream>
#include <system_error>

#include "launcher/exit_status.h"
#include "launcher/system/system.h"
#include "support/text.h"

namespace rectify::launcher::os {

Ending runProgram(Command command) {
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
  return WIFSIGNALED(status) ? Ending{128 + WTERMSIG(status), WTERMSIG(status)} : Ending{WEXITSTATUS(status)};
}

void sleepFor(std::chrono::milliseconds time) { poll(nullptr, 0, static_cast<int>(time.count())); }

int endLike(const Ending& ending) {
  if (ending.signal == 0) return ending.status;
  // The program's core dump is the one worth keeping.
  const rlimit noCore{};
  setrlimit(RLIMIT_CORE, &noCore);
  static_cast<void>(std::signal(ending.signal, SIG_DFL));
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, ending.signal);
  sigprocmask(SIG_UNBLOCK, &only, nullptr);
  static_cast<void>(std::raise(ending.signal));
  return ending.status;
}

int becomeProgram(Command command) {
  std::vector<std::string> copies(command.begin(), command.end());
  const std::vector<char*> words = argumentVectorOf(copies);
  execvp(words[0], words.data());
  const int error = errno;
  std::cerr << "rectify: cannot run " << quote(command[0]) << ": " << std::strerror(error) << '\n';
  return error == ENOENT ? kNotFound : kCannotRun;
}

}  // namespace rectify::launcher::os
