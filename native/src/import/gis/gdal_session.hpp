#pragma once

#include <string>

namespace contraflow::io {

/// While one exists, GDAL is ready, and on this thread fetches and prints nothing: its errors become our
/// exceptions.
class GdalSession {
 public:
  GdalSession();
  ~GdalSession();
  GdalSession(const GdalSession&) = delete;
  GdalSession& operator=(const GdalSession&) = delete;
};

/// Such as "GDAL 3.6.2, GEOS 3.11.1, PROJ 9.1.1".
std::string library_versions();

}  // namespace contraflow::io
