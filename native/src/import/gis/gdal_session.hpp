#pragma once

#include <optional>
#include <string>

#include "import/tables/input_file.hpp"

namespace contraflow::io {

/// While one exists, GDAL is ready, and on this thread fetches and prints nothing: its errors become our
/// exceptions.
class GdalSession {
 public:
  GdalSession();

  /// For a job that has the option of that name.
  explicit GdalSession(const std::string& encoding) : GdalSession() { encoding_.emplace(encoding); }

  ~GdalSession();
  GdalSession(const GdalSession&) = delete;
  GdalSession& operator=(const GdalSession&) = delete;

 private:
  std::optional<TextEncoding> encoding_;
};

/// Such as "GDAL 3.6.2, GEOS 3.11.1, PROJ 9.1.1".
std::string library_versions();

}  // namespace contraflow::io
