#include "import/gis/gdal_session.hpp"

#include <cpl_http.h>
#include <fmt/format.h>
#include <gdal.h>
#include <geos_c.h>
#include <ogr_spatialref.h>
#include <ogr_srs_api.h>

#include <mutex>
#include <stdexcept>

namespace contraflow::io {
namespace {

constexpr const char* kOnlyUrl = "CPL_VSIL_CURL_ALLOWED_FILENAME";

CPLHTTPResult* refuse_download(const char* /*url*/, CSLConstList /*options*/, GDALProgressFunc /*progress*/,
                               void* /*progress_data*/, CPLHTTPFetchWriteFunc /*write*/, void* /*write_data*/,
                               void* /*user_data*/) {
  auto* const result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  result->pszErrBuf = CPLStrdup("it refers to the network, and contraflow downloads nothing");
  return result;
}

/// Without PROJ's database every coordinate system would seem unknown, and the errors would blame the user's
/// files.
void require_proj_database() {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  constexpr int kWorldMercator = 3395;
  if (OGRSpatialReference().importFromEPSG(kWorldMercator) == OGRERR_NONE) return;
  throw std::runtime_error(fmt::format(
      "PROJ's database of coordinate systems, proj.db, is missing or of another version ({}). Install PROJ's "
      "data, or set PROJ_DATA to the folder that holds it; if PROJ_DATA or PROJ_LIB is set for another "
      "program, unset it.",
      CPLGetLastErrorMsg()));
}

}  // namespace

GdalSession::GdalSession() {
  static std::once_flag registered;
  std::call_once(registered, GDALAllRegister);
  require_proj_database();
  CPLPushErrorHandler(CPLQuietErrorHandler);
  // A VRT or a web service's description can name a URL, but nothing is downloaded.
  CPLSetThreadLocalConfigOption(kOnlyUrl, "none");
  CPLHTTPPushFetchCallback(refuse_download, nullptr);
}

GdalSession::~GdalSession() {
  CPLHTTPPopFetchCallback();
  CPLSetThreadLocalConfigOption(kOnlyUrl, nullptr);
  CPLPopErrorHandler();
}

std::string library_versions() {
  int major = 0;
  int minor = 0;
  int patch = 0;
  OSRGetPROJVersion(&major, &minor, &patch);
  return fmt::format("GDAL {}, GEOS {}, PROJ {}.{}.{}", GDALVersionInfo("RELEASE_NAME"), GEOS_VERSION, major,
                     minor, patch);
}

}  // namespace contraflow::io
