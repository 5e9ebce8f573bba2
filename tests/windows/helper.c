/* A program for rectify.exe to run. Its first argument says what it does. */
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

static void say(const wchar_t* text) {
  char bytes[4096] = "";
  WideCharToMultiByte(CP_UTF8, 0, text, -1, bytes, sizeof bytes, NULL, NULL);
  fputs(bytes, stdout);
  fflush(stdout);
}

static BOOL WINAPI endSlowly(DWORD event) {
  Sleep(300);
  ExitProcess(70 + event);
}

static DWORD run(wchar_t* line, DWORD milliseconds, int kills) {
  STARTUPINFOW startup = {.cb = sizeof startup};
  PROCESS_INFORMATION child;
  DWORD status = 0;
  if (!CreateProcessW(NULL, line, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child)) exit(99);
  while (kills && GetFileAttributesW(L"ready") == INVALID_FILE_ATTRIBUTES) Sleep(50);
  if (kills) TerminateProcess(child.hProcess, 1);
  WaitForSingleObject(child.hProcess, milliseconds);
  GetExitCodeProcess(child.hProcess, &status);
  return status;
}

/* Runs a program as its debugger, and says what that gets from OutputDebugString. */
static void listenTo(wchar_t* line) {
  STARTUPINFOW startup = {.cb = sizeof startup};
  PROCESS_INFORMATION child;
  DEBUG_EVENT event = {0};
  if (!CreateProcessW(NULL, line, NULL, NULL, FALSE, DEBUG_ONLY_THIS_PROCESS | DETACHED_PROCESS, NULL, NULL, &startup,
                      &child))
    exit(99);
  while (event.dwDebugEventCode != EXIT_PROCESS_DEBUG_EVENT && WaitForDebugEvent(&event, INFINITE)) {
    const int isOwnException = event.dwDebugEventCode == EXCEPTION_DEBUG_EVENT &&
                               event.u.Exception.ExceptionRecord.ExceptionCode != EXCEPTION_BREAKPOINT;
    if (event.dwDebugEventCode == OUTPUT_DEBUG_STRING_EVENT) {
      char text[4096] = "";
      const size_t size = min(event.u.DebugString.nDebugStringLength, sizeof text - 1);
      ReadProcessMemory(child.hProcess, event.u.DebugString.lpDebugStringData, text, size, NULL);
      printf("debugger: %s", text);
    }
    ContinueDebugEvent(event.dwProcessId, event.dwThreadId, isOwnException ? DBG_EXCEPTION_NOT_HANDLED : DBG_CONTINUE);
  }
}

/* Runs a program with RECTIFY_CHANNEL naming a handle of this process, which is not the launcher's file. */
static void lendOtherFile(wchar_t* line) {
  wchar_t channel[100];
  HANDLE file =
      CreateFileW(L"victim.txt", FILE_APPEND_DATA, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL, OPEN_EXISTING, 0, NULL);
  swprintf(channel, 100, L"%lu:%lu:0:0:victim.txt", GetCurrentProcessId(), HandleToULong(file));
  SetEnvironmentVariableW(L"RECTIFY_CHANNEL", channel);
  run(line, INFINITE, 0);
}

int wmain(int argc, wchar_t** argv) {
  const wchar_t* job = argc > 1 ? argv[1] : L"";
  if (wcscmp(job, L"line") == 0) say(GetCommandLineW());
  if (wcscmp(job, L"variable") == 0) say(_wgetenv(argv[2]));
  if (wcscmp(job, L"exit") == 0) ExitProcess(wcstoul(argv[2], NULL, 0));
  if (wcscmp(job, L"copy") == 0) putchar(getchar());
  if (wcscmp(job, L"start") == 0) run(argv[2], 0, 0);
  if (wcscmp(job, L"debug") == 0) listenTo(argv[2]);
  if (wcscmp(job, L"lend") == 0) lendOtherFile(argv[2]);
  if (wcscmp(job, L"kill") == 0) run(argv[2], INFINITE, 1);
  for (int i = 2; wcscmp(job, L"run") == 0 && i < argc; ++i) printf(" status %lx", run(argv[i], INFINITE, 0));
  if (wcscmp(job, L"wait") == 0) {
#ifdef WITHOUT_CONSOLE
    /* Wine 8 gives even a windowed program its parent's console. */
    FreeConsole();
#endif
    /* Until it is told to go on, or interrupted. */
    if (argc > 2) run(argv[2], INFINITE, 0);
    SetConsoleCtrlHandler(endSlowly, TRUE);
    fclose(fopen("ready", "w"));
    for (int tick = 0; tick < 1200 && GetFileAttributesW(L"go") == INVALID_FILE_ATTRIBUTES; ++tick) Sleep(50);
    say(L"went on");
  }
  return 0;
}
