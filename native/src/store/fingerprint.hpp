#pragma once

#include <ogrsf_frmts.h>

#include <functional>
#include <string>

#include "base/digest.hpp"
#include "base/monitor.hpp"
#include "store/schema.hpp"

namespace contraflow::io {

/// A checksum of the cells that a plan's times rest on, whatever the order of the rows. Files store it, so
/// the result for a given file must never change.
class Fingerprint {
 public:
  /// The row's figures follow, in the schema's order.
  void begin_row(const schema::Layer& layer);
  void add(const Cell& figure);

  std::string text() const;

 private:
  std::vector<Digest> rows_;
};

/// That of a stored file. `layer_named` gives null for a layer that is not there.
std::string fingerprint_of(const std::function<OGRLayer*(const char*)>& layer_named, const Monitor& monitor,
                           int format = kFormatVersion);

}  // namespace contraflow::io
