#include "platform/process.hpp"

#include <fcntl.h>
#include <io.h>
#include <windows.h>
#include <winternl.h>

#include <atomic>
#include <cstdlib>
#include <filesystem>

#include "platform/windows/win32.hpp"

namespace contraflow::platform {
namespace {

constexpr DWORD kPollMs = 20;

/// A program splits its command line itself, and backslashes are special there only before a quote.
std::string quoted(const std::string& word) {
  std::string text = "\"";
  std::size_t backslashes = 0;
  for (const char c : word) {
    if (c == '"') text.append(backslashes + 1, '\\');
    backslashes = c == '\\' ? backslashes + 1 : 0;
    text += c;
  }
  return text.append(backslashes, '\\') + '"';
}

/// Empty if it is not there. Windows by itself would look in the current folder first.
std::wstring on_path(const std::string& name) {
  const wchar_t* const folders = _wgetenv(L"PATH");
  std::wstring found(UNICODE_STRING_MAX_CHARS, L'\0');
  found.resize(folders == nullptr ? 0
                                  : SearchPathW(folders, widened(name).c_str(), L".exe",
                                                UNICODE_STRING_MAX_CHARS, found.data(), nullptr));
  return found;
}

Handle start(const std::vector<std::string>& words, const std::string& log) {
  const std::wstring program = on_path(words.at(0));
  std::wstring line;
  for (const std::string& word : words) line += widened(quoted(word) + " ");
  SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
  const Handle output = owned(CreateFileW(widened(log).c_str(), GENERIC_WRITE, kShareAll, &inherited,
                                          CREATE_ALWAYS, FILE_ATTRIBUTE_NORMAL, nullptr));
  STARTUPINFOW streams{};
  streams.cb = sizeof streams;
  streams.dwFlags = STARTF_USESTDHANDLES;
  streams.hStdOutput = streams.hStdError = output.get();
  PROCESS_INFORMATION child{};
  if (program.empty() || !CreateProcessW(program.c_str(), line.data(), nullptr, nullptr, TRUE,
                                         CREATE_NO_WINDOW, nullptr, nullptr, &streams, &child))
    return nullptr;
  CloseHandle(child.hThread);
  return Handle(child.hProcess);
}

std::atomic<bool> stopping{false};
std::atomic<int> status_when_stopped{1};

/// Windows calls it on a thread of its own: for Ctrl-C, Ctrl-Break, and a console that is being closed.
BOOL WINAPI on_stop(DWORD /*event*/) {
  stopping = true;
  Sleep(kGraceMilliseconds);
  return TerminateProcess(GetCurrentProcess(), status_when_stopped);
}

/// Null if the stream goes to a file or a pipe.
HANDLE console_of(std::FILE* stream) {
  auto* const handle = GetStdHandle(stream == stdout ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
  DWORD mode = 0;
  return GetConsoleMode(handle, &mode) ? handle : nullptr;
}

/// The manifest asks for paths of over 260 letters, but is heeded only where an administrator has agreed.
/// This is the process's flag, IsLongPathAwareProcess, that Windows then sets. It serves our libraries' calls
/// too.
void allow_long_paths() {
  constexpr BYTE kLongPathAware = 0x80;
  PROCESS_BASIC_INFORMATION process{};
  if (NT_SUCCESS(NtQueryInformationProcess(GetCurrentProcess(), ProcessBasicInformation, &process,
                                           sizeof process, nullptr)))
    process.PebBaseAddress->Reserved2[0] |= kLongPathAware;
}

/// QGIS's shell and PostGIS's installer set these for their own versions of the libraries.
void use_own_data() {
  std::wstring program(UNICODE_STRING_MAX_CHARS, L'\0');
  program.resize(GetModuleFileNameW(nullptr, program.data(), UNICODE_STRING_MAX_CHARS));
  const std::filesystem::path data = std::filesystem::path(program).parent_path() / "data";
  _putenv_s("PROJ_DATA", (data / "proj").u8string().c_str());
  _putenv_s("GDAL_DATA", (data / "gdal").u8string().c_str());
  _putenv_s("GDAL_DRIVER_PATH", "disable");
}

}  // namespace

Ending run_program(const std::vector<std::string>& words, const std::string& log, const Monitor& monitor) {
  const Handle child = start(words, log);
  if (!child) return Ending::not_started;
  try {
    while (WaitForSingleObject(child.get(), kPollMs) == WAIT_TIMEOUT) monitor.check();
  } catch (...) {
    TerminateProcess(child.get(), 1);
    WaitForSingleObject(child.get(), INFINITE);
    throw;
  }
  DWORD status = 0;
  return GetExitCodeProcess(child.get(), &status) && status == 0 ? Ending::succeeded : Ending::failed;
}

void prepare_process() {
  allow_long_paths();
  use_own_data();
  _setmode(_fileno(stdout), _O_BINARY);
  _setmode(_fileno(stderr), _O_BINARY);
}

// Windows' heap is left to itself.
void give_back_memory() {}

std::vector<std::string> arguments(int /*argc*/, char** /*argv*/) {
  int count = 0;
  wchar_t** const wide = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> words;
  for (int i = 1; i < count; ++i) words.push_back(narrowed(wide[i]));
  LocalFree(wide);
  return words;
}

void stop_on_signals(int exit_status) {
  status_when_stopped = exit_status;
  SetConsoleCtrlHandler(on_stop, TRUE);
}

bool stop_wanted() { return stopping; }

bool standard_error_is_terminal() { return console_of(stderr) != nullptr; }

/// A console would take bytes to be in a code page of its own.
bool print(std::FILE* stream, const std::string& text) {
  auto* const console = console_of(stream);
  if (console == nullptr) return std::fputs(text.c_str(), stream) >= 0 && std::fflush(stream) == 0;
  const std::wstring wide = widened(text);
  DWORD written = 0;
  return wide.empty() ||
         WriteConsoleW(console, wide.data(), static_cast<DWORD>(wide.size()), &written, nullptr);
}

}  // namespace contraflow::platform
