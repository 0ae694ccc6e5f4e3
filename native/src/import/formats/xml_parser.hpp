#pragma once

#include <expat.h>

#include <exception>
#include <memory>
#include <new>
#include <string_view>

namespace contraflow::io {

/// The attributes of an element, as expat gives them.
struct XmlAttributes {
  const char* value_of(std::string_view name, const char* otherwise = "") const {
    for (const char** pair = pairs; *pair != nullptr; pair += 2) {
      if (name == pair[0]) return pair[1];
    }
    return otherwise;
  }

  const char** pairs;
};

/// Reads XML of any size piece by piece through expat. GDAL's parser would hold it all in memory.
class XmlParser {
 public:
  XmlParser() {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          guarded(self, [&](XmlParser& parser) { parser.start(name, {attributes}); });
        },
        [](void* self, const char* name) { guarded(self, [&](XmlParser& parser) { parser.end(name); }); });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
      guarded(self, [&](XmlParser& parser) { parser.characters({text, static_cast<std::size_t>(size)}); });
    });
    XML_SetEntityDeclHandler(parser_.get(), [](void* self, auto... /*declaration*/) {
      guarded(self, [](XmlParser& parser) { parser.fail_as_malformed("it declares XML entities"); });
    });
  }
  virtual ~XmlParser() = default;
  XmlParser(const XmlParser&) = delete;
  XmlParser& operator=(const XmlParser&) = delete;

 protected:
  /// Takes the next piece. An empty one ends the document, and then it returns false.
  bool feed(std::string_view piece) {
    const XML_Status status =
        XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), piece.empty() ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK) fail_as_malformed(XML_ErrorString(XML_GetErrorCode(parser_.get())));
    return !piece.empty();
  }

  std::size_t line() const { return XML_GetCurrentLineNumber(parser_.get()); }

 private:
  virtual void start(std::string_view name, XmlAttributes attributes) = 0;
  virtual void end(std::string_view name) = 0;
  virtual void characters(std::string_view text) = 0;

  /// Must throw.
  virtual void fail_as_malformed(const char* reason) const = 0;

  /// An exception must not pass through expat, which is C.
  template <typename Step>
  static void guarded(void* self, Step step) {
    auto& parser = *static_cast<XmlParser*>(self);
    try {
      if (!parser.failure_) step(parser);
    } catch (...) {
      parser.failure_ = std::current_exception();
      XML_StopParser(parser.parser_.get(), XML_FALSE);
    }
  }

  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr), XML_ParserFree};
  std::exception_ptr failure_;
};

}  // namespace contraflow::io
