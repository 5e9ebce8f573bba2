#include "launcher/system/run.h"

#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <iostream>
#include <system_error>

#include "support/text.h"

namespace rectify::launcher {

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

int becomeProgram(char** command) {
  execvp(command[0], command);
  const int error = errno;
  std::cerr << "rectify: cannot run " << quote(command[0]) << ": " << std::strerror(error) << '\n';
  return error == ENOENT ? kNotFound : kCannotRun;
}

}  // namespace rectify::launcher
