// What the tests need a second Windows program for. It runs under Wine alone.
//   helper hold FILE            keeps the file open, as SQLite does in QGIS, until its input ends
//   helper interrupt|kill LINE  starts the command line, and stops it once its own input ends
// Under the name netconvert.exe, it hands its arguments to the system's netconvert.
#include <windows.h>

#include <cstdio>
#include <string>
#include <vector>

#include "platform/windows/win32.hpp"

namespace {

using contraflow::platform::narrowed;
using contraflow::platform::owned;

void wait_for_test() {
  std::puts("ready");
  std::fflush(stdout);
  while (std::getchar() != EOF) {
  }
}

int hold(const wchar_t* path) {
  const auto file = owned(CreateFileW(path, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr,
                                      OPEN_EXISTING, 0, nullptr));
  if (!file) return 1;
  wait_for_test();
  return 0;
}

/// The two share a console of their own, in which Ctrl-C reaches no one else.
int stop(wchar_t* line, bool kill) {
  STARTUPINFOW streams{};
  streams.cb = sizeof streams;
  streams.dwFlags = STARTF_USESTDHANDLES;
  streams.hStdOutput = streams.hStdError = GetStdHandle(STD_OUTPUT_HANDLE);
  FreeConsole();
  AllocConsole();
  PROCESS_INFORMATION child{};
  if (!CreateProcessW(nullptr, line, nullptr, nullptr, TRUE, 0, nullptr, nullptr, &streams, &child)) return 1;
  SetConsoleCtrlHandler(nullptr, TRUE);
  wait_for_test();
  if (kill) {
    TerminateProcess(child.hProcess, 9);
  } else {
    GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0);
  }
  WaitForSingleObject(child.hProcess, INFINITE);
  DWORD status = 0;
  GetExitCodeProcess(child.hProcess, &status);
  return static_cast<int>(status);
}

template <typename Function>
Function* of_wine(const wchar_t* library, const char* name) {
  return reinterpret_cast<Function*>(
      reinterpret_cast<void*>(GetProcAddress(GetModuleHandleW(library), name)));
}

int netconvert(int count, wchar_t** given) {
  const auto unix_name = of_wine<char*(const wchar_t*)>(L"kernel32", "wine_get_unix_file_name");
  std::vector<std::string> words{"netconvert"};
  for (int i = 1; i < count; ++i)
    words.push_back(wcsstr(given[i], L".xml") != nullptr ? unix_name(given[i]) : narrowed(given[i]));
  // To SUMO a colon in a name is that of a port.
  const std::string drive = "dosdevices/c:";
  for (std::string& word : words) {
    if (const auto at = word.find(drive); at != std::string::npos) word.replace(at, drive.size(), "drive_c");
  }
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
  return of_wine<LONG(char**, int)>(L"ntdll", "__wine_unix_spawnvp")(pointers.data(), 1);
}

}  // namespace

int main() {
  int count = 0;
  wchar_t** const words = CommandLineToArgvW(GetCommandLineW(), &count);
  const std::wstring task = count == 3 ? words[1] : L"";
  if (task == L"hold") return hold(words[2]);
  if (task == L"interrupt" || task == L"kill") return stop(words[2], task == L"kill");
  return netconvert(count, words);
}
