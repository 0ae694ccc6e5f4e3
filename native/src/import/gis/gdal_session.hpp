#pragma once

#include <optional>
#include <string>

#include "import/tables/input_file.hpp"

namespace contraflow::io {

/// Every job holds one. It registers the drivers of GDAL, and on this thread stops GDAL from downloading or
/// printing anything.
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
