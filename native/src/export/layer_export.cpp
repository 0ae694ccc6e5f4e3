#include <fmt/format.h>
#include <gdal_utils.h>

#include <algorithm>
#include <memory>

#include "export/export.hpp"
#include "import/tables/sheets.hpp"
#include "store/geopackage.hpp"

namespace contraflow::io {
namespace {

/// Someone may have added a layer whose name would lead out of the folder.
std::string file_stem_of(OGRLayer& layer) {
  std::string stem = layer.GetName();
  std::replace_if(
      stem.begin(), stem.end(), [](char c) { return c == '/' || c == '\\' || c == '.'; }, '_');
  return stem;
}

std::string as_csv(const VectorFile& file, OGRLayer& layer) {
  LayerTable table(file, layer);
  std::string text = csv_line(Row(table.columns.begin(), table.columns.end()));
  while (table.next()) text += csv_line(table.row());
  return text;
}

void CPL_STDCALL count_warning(CPLErr kind, CPLErrorNum /*number*/, const char* message) {
  if (kind == CE_Warning) static_cast<Tally*>(CPLGetErrorHandlerUserData())->add(message);
}

void translate(const VectorFile& file, OGRLayer& layer, LayerFormat format, Files& files, Remarks& remarks) {
  const bool shapefile = format == LayerFormat::shapefile;
  const bool placed = crs_of(layer.GetSpatialRef()).has_value();
  const std::string name = file_stem_of(layer) + (shapefile ? ".shp" : ".geojson");
  CPLStringList arguments;
  const auto add = [&](std::initializer_list<const char*> words) {
    for (const char* word : words) arguments.AddString(word);
  };
  // A shapefile's dates have no time of day.
  if (shapefile)
    add({"-f", "ESRI Shapefile", "-lco", "ENCODING=UTF-8", "-lco", "RESIZE=YES", "-mapFieldType",
         "DateTime=String"});
  if (!shapefile) add({"-f", "GeoJSON", "-lco", placed ? "RFC7946=YES" : "RFC7946=NO"});
  if (!placed) add({"-a_srs", "None"});
  add({layer.GetName()});

  const MemoryFolder folder;
  Tally changes;
  {
    const CPLErrorHandlerPusher listener(count_warning, &changes);
    const std::unique_ptr<GDALVectorTranslateOptions, void (*)(GDALVectorTranslateOptions*)> options(
        GDALVectorTranslateOptionsNew(arguments.List(), nullptr), GDALVectorTranslateOptionsFree);
    GDALDatasetH source = file.handle();
    CPLErrorReset();
    GDALDatasetH copy = options ? GDALVectorTranslate(folder.path_of(name).c_str(), nullptr, 1, &source,
                                                      options.get(), nullptr)
                                : nullptr;
    if (copy != nullptr) GDALClose(copy);
    if (copy == nullptr || CPLGetLastErrorType() >= CE_Failure)
      throw std::runtime_error(fmt::format("GDAL could not build {}: {}", name, CPLGetLastErrorMsg()));
  }
  for (const std::string& part : folder.names()) files[part] = folder.content_of(part);
  if (changes) {
    remarks.warn("format_changes",
                 say("{}: the format cannot hold everything as it is. GDAL reports {} changes, such as: {}",
                     name, grouped(changes.count), changes.first));
  }
}

}  // namespace

Files export_layers(const VectorFile& file, LayerFormat format, Remarks& remarks, const Monitor& monitor) {
  Files files;
  bool placed = true;
  const std::vector<OGRLayer*> layers = file.layers();
  for (std::size_t i = 0; i < layers.size(); ++i) {
    monitor.report(static_cast<double>(i) / static_cast<double>(layers.size()));
    OGRLayer& layer = *layers[i];
    if (is_one_of(layer.GetName(), {schema::kLayerStyles.layer_name(), schema::kRoadsAsWritten.layer_name(),
                                    schema::kRemarks.layer_name()}))
      continue;
    if (layer.GetGeomType() == wkbNone) {
      files[file_stem_of(layer) + ".csv"] = as_csv(file, layer);
    } else {
      translate(file, layer, format, files, remarks);
      placed = placed && crs_of(layer.GetSpatialRef());
    }
  }
  if (!placed && format == LayerFormat::geojson) {
    remarks.warn("no_crs", say("{}: it has no coordinate reference system, so the GeoJSON is not in degrees, "
                               "as other programs will assume.",
                               file_named(file.path)));
  }
  return files;
}

}  // namespace contraflow::io
