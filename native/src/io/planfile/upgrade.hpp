#pragma once

#include "io/planfile/schema.hpp"

namespace contraflow::io {

/// Makes the settings of an older format, and the summary among them, those of the present one. Layers and
/// columns need no more than the schema's `since`: what an older file lacks reads as blank.
void upgrade(Settings& settings, int format);

}  // namespace contraflow::io
