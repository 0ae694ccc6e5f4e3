#include "import/gis/raster.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "import/tables/input_file.hpp"

namespace contraflow::io {
namespace {

GDALDatasetUniquePtr open_dataset(const std::string& gdal_path, unsigned kinds) {
  return GDALDatasetUniquePtr(GDALDataset::Open(gdal_path.c_str(), kinds | GDAL_OF_READONLY));
}

/// The rasters of a file that has several: each one's name, and what GDAL is to open.
std::vector<std::pair<std::string, std::string>> rasters_in(GDALDataset& file) {
  std::vector<std::pair<std::string, std::string>> rasters;
  for (int i = 1;; ++i) {
    const char* const item =
        CSLFetchNameValue(file.GetMetadata("SUBDATASETS"), fmt::format("SUBDATASET_{}_NAME", i).c_str());
    if (item == nullptr) return rasters;
    const std::string whole = item;
    rasters.emplace_back(whole.substr(whole.find_last_of(":/") + 1), whole);
  }
}

}  // namespace

bool is_raster(const std::string& path) {
  const DataPath data = data_path_of(InputFile(path));
  const GDALDatasetUniquePtr cells = open_dataset(data.path, GDAL_OF_RASTER);
  if (!cells || (cells->GetRasterCount() == 0 && rasters_in(*cells).empty())) return false;
  const GDALDatasetUniquePtr layers = open_dataset(data.path, GDAL_OF_VECTOR);
  if (!layers || layers->GetLayerCount() == 0) return true;
  if (data.layer.empty() || layers->GetLayerByName(data.layer.c_str()) != nullptr) return false;
  const char* const only = cells->GetMetadataItem("IDENTIFIER");
  return cells->GetRasterCount() == 0 || (only != nullptr && folded(only) == folded(data.layer));
}

GDALRasterBand& band_named(GDALDataset& file, const std::string& field, const std::string& path,
                           const char* option) {
  const int count = file.GetRasterCount();
  std::vector<std::string> names;
  for (int number = 1; number <= count; ++number) {
    GDALRasterBand& band = *file.GetRasterBand(number);
    const std::string name = band.GetDescription();
    if (field.empty() ? count == 1 : field == std::to_string(number) || folded(name) == folded(field))
      return band;
    names.push_back(name.empty() ? std::to_string(number) : name);
  }
  throw InputError(say("{}: name one of its bands with {}: {}.", file_named(path), option_named(option),
                       fmt::join(names, ", ")));
}

GDALDatasetUniquePtr open_raster(const std::string& path, std::string& field) {
  const DataPath data = data_path_of(InputFile(path));
  GDALDatasetUniquePtr file = open_dataset(data.path, GDAL_OF_RASTER);
  if (file->GetRasterCount() > 0) return file;
  std::vector<std::string> names;
  const bool named = !data.layer.empty() && !data.layer_is_optional;
  for (const auto& [name, gdal_path] : rasters_in(*file)) {
    names.push_back(name);
    if (folded(name) != folded(named || field.empty() ? data.layer : field)) continue;
    if (!named) field.clear();
    GDALDatasetUniquePtr raster = open_dataset(gdal_path, GDAL_OF_RASTER);
    if (raster && raster->GetRasterCount() > 0) return raster;
    throw InputError(say("{}: its raster {} is damaged or cut off. Fetch it again.", path, name));
  }
  throw InputError(say("{}: it has {}. Name one as in {}:{}; the choice is: {}.", path,
                       named ? "no such raster" : "several rasters",
                       data.layer_is_optional ? path : InputFile(path).file, names.front(),
                       fmt::join(names, ", ")));
}

CellGrid::CellGrid(GDALDataset& raster, const std::string& path) {
  if (raster.GetGeoTransform(to_map_.data()) != CE_None ||
      GDALInvGeoTransform(to_map_.data(), to_cell_.data()) == 0)
    throw InputError(path + ": it does not say where on the map it lies. Georeference it in a GIS.");
}

}  // namespace contraflow::io
