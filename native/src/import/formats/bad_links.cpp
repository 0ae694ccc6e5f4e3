#include "import/formats/bad_links.hpp"

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/map/zone.hpp"

namespace contraflow::io {
namespace {

constexpr double kNearZoneM = 1000;

}  // namespace

void BadLinks::leave_out(const InputError& error, const Polyline& places, const Crs& crs) {
  if (!near_zone_) {
    std::optional<Window> window = crs && source_.find_window ? source_.find_window() : std::nullopt;
    if (window) window->box = window->box.grown(kNearZoneM - kSurroundingsM);
    near_zone_.emplace(window, crs);
  }
  if (places.empty() || near_zone_->meets(box_of(places))) throw InputError(error.message());
  if (count_++ == 0) first_ = error.message();
}

void BadLinks::report(Remarks& remarks) const {
  if (count_ == 0) return;
  remarks.warn("bad_links",
               say("Links far from the zone that cannot be read, and were left out: {}. The first: {}",
                   grouped(count_), first_));
}

}  // namespace contraflow::io
