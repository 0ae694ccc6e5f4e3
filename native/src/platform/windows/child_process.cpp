#include "platform/child_process.hpp"

#include "platform/windows/handle.hpp"
#include "platform/windows/wide_text.hpp"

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

}  // namespace contraflow::platform
