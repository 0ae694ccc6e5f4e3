#include "iconv.h"

#include <windows.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <optional>
#include <string>
#include <utility>

struct Conversion {
  UINT to;
  UINT from;
};

namespace {

constexpr UINT kUtf16 = 1200;
constexpr UINT kIso8859 = 28590;

std::optional<UINT> code_page(std::string name) {
  CharUpperA(name.data());
  const std::pair<const char*, UINT> named[] = {
      {"", CP_ACP},     {"UTF-8", CP_UTF8}, {"UTF-16", kUtf16},  {"UTF-16LE", kUtf16}, {"UCS-2", kUtf16},
      {"ASCII", 20127}, {"KOI8-R", 20866},  {"MACROMAN", 10000}, {"SHIFT_JIS", 932},   {"SJIS", 932},
      {"GB2312", 936},  {"GBK", 936},       {"GB18030", 54936},  {"EUC-KR", 949},      {"BIG5", 950}};
  for (const auto& [known, page] : named) {
    if (name == known) return page;
  }
  const std::pair<const char*, UINT> numbered[] = {{"CP%u", 0}, {"WINDOWS-%u", 0}, {"ISO-8859-%u", kIso8859}};
  for (const auto& [pattern, first] : numbered) {
    UINT number = 0;
    if (std::sscanf(name.c_str(), pattern, &number) == 1 && IsValidCodePage(first + number))
      return first + number;
  }
  return std::nullopt;
}

std::wstring decode(UINT page, const char* text, int size) {
  std::wstring wide(size, L'\0');
  if (page == kUtf16) std::memcpy(wide.data(), text, size);
  wide.resize(page == kUtf16 ? size / 2 : MultiByteToWideChar(page, 0, text, size, wide.data(), size));
  return wide;
}

std::string encode(UINT page, const std::wstring& wide) {
  const int size = static_cast<int>(wide.size());
  if (page == kUtf16) return {reinterpret_cast<const char*>(wide.data()), 2 * wide.size()};
  std::string text(4 * size, '\0');
  text.resize(WideCharToMultiByte(page, 0, wide.data(), size, text.data(), 4 * size, nullptr, nullptr));
  return text;
}

}  // namespace

iconv_t iconv_open(const char* to, const char* from) {
  if (code_page(to) && code_page(from)) return new Conversion{*code_page(to), *code_page(from)};
  errno = EINVAL;
  return reinterpret_cast<iconv_t>(-1);  // NOLINT(performance-no-int-to-ptr): POSIX says so.
}

size_t iconv(iconv_t conversion, char** text, size_t* size, char** converted, size_t* room) {
  const std::string result = encode(conversion->to, decode(conversion->from, *text, static_cast<int>(*size)));
  if (result.size() > *room) {
    errno = E2BIG;
    return static_cast<size_t>(-1);
  }
  *converted += result.copy(*converted, *room);
  *room -= result.size();
  *text += std::exchange(*size, 0);
  return 0;
}

int iconv_close(iconv_t conversion) {
  delete conversion;
  return 0;
}
