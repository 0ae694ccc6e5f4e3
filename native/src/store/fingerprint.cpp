#include "store/fingerprint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <vector>

#include "import/gis/layer_table.hpp"

namespace contraflow::io {
namespace {

Cell stored_cell(const OGRFeature& feature, int field) {
  if (field < 0 || !feature.IsFieldSetAndNotNull(field)) return {};
  if (feature.GetFieldDefnRef(field)->GetType() == OFTString)
    return std::string(feature.GetFieldAsString(field));
  return feature.GetFieldAsDouble(field);
}

/// By value, so that it does not matter whether a GIS stores 2 or 2.0.
void add_figure(Digest& digest, double value) {
  std::uint64_t bits = 0;
  if (value != 0) std::memcpy(&bits, &value, sizeof bits);
  const fmt::format_int digits(bits);
  digest.add({digits.data(), digits.size()});
}

void add_hexadecimal(std::string& text, std::uint64_t number) {
  for (int shift = 60; shift >= 0; shift -= 4) text += "0123456789abcdef"[(number >> shift) & 15];
}

}  // namespace

void Fingerprint::begin_row(const schema::Layer& layer) { rows_.emplace_back().add(layer.layer_name()); }

// As the file will hold it: NaN is null, and a text ends at a null character.
void Fingerprint::add(const Cell& figure) {
  Digest digest = rows_.back();
  if (const auto* real = std::get_if<double>(&figure); real != nullptr && !std::isnan(*real)) {
    add_figure(digest, *real);
  } else if (const auto* integer = std::get_if<std::int64_t>(&figure)) {
    add_figure(digest, static_cast<double>(*integer));
  } else if (const auto* words = std::get_if<std::string>(&figure)) {
    digest.add(std::string_view(*words).substr(0, words->find('\0')));
  } else {
    digest.add("-");
  }
  digest.add("\n");
  rows_.back() = digest;
}

std::string Fingerprint::text() const {
  // Not their sum, in which opposite edits of two rows can cancel.
  std::vector<Digest> rows = rows_;
  std::sort(rows.begin(), rows.end(), [](Digest a, Digest b) { return a.value < b.value; });
  Digest whole;
  std::string digits;
  for (const Digest row : rows) {
    add_hexadecimal(digits, row.value);
    whole.add(digits);
    digits.clear();
  }
  add_hexadecimal(digits, whole.value);
  return digits;
}

std::string fingerprint_of(const std::function<OGRLayer*(const char*)>& layer_named, const Monitor& monitor,
                           int format) {
  Fingerprint fingerprint;
  for (const schema::Layer* ours : schema::kFingerprinted) {
    OGRLayer* const layer = layer_named(ours->layer_name());
    std::vector<const char*> columns;
    for (const schema::Column& column : *ours) {
      if (column.is(schema::kFigure) && column.since <= format) columns.push_back(column.name);
    }
    if (layer == nullptr || columns.empty()) continue;
    const OnlyColumns only(*layer, columns);
    std::vector<int> fields;
    fields.reserve(columns.size());
    for (const char* column : columns) fields.push_back(layer->GetLayerDefn()->GetFieldIndex(column));
    for (const auto& feature : *layer) {
      monitor.check();
      fingerprint.begin_row(*ours);
      for (const int field : fields) fingerprint.add(stored_cell(*feature, field));
    }
  }
  return fingerprint.text();
}

}  // namespace contraflow::io
