// Traffic flows smoothly through the forks of an interchange: what comes in on one side of a node leaves on
// the other. So a ramp takes its direction from the arms opposite it, and the surest evidence is used first.
#include <algorithm>
#include <array>
#include <set>

#include "prepare/directions/orientation.hpp"

namespace contraflow::io {
namespace {

/// Arms at least this many degrees apart lie on opposite sides of a fork.
constexpr double kAcrossFork = 110;

/// The same where streets meet too, and traffic may turn.
constexpr double kStraightOn = 145;

/// A road of any class that leaves a motorway within this many degrees is a ramp.
constexpr double kRampAngle = 25;

enum class Evidence {
  whole_fork,    ///< A motorway, or all the opposite ramps at a fork.
  one_branch,    ///< Some ramp straight ahead.
  divided_road,  ///< A one-way road that nothing else meets there.
  street         ///< The street that a slip lane leaves or joins.
};

/// What one end says of a ramp.
struct Senses {
  bool leaves = false;
  bool arrives = false;

  void add(int sense) {
    leaves = leaves || sense > 0;
    arrives = arrives || sense < 0;
  }
};

class RampFinder {
 public:
  explicit RampFinder(Orientation& roads) : roads_(roads) {
    for (RoadId id; id < roads.map.roads().size(); ++id) {
      const Road& road = roads.road(id);
      if (!roads.is_undecided(id) || road.roundabout || road.from == road.to) continue;
      if (roads.is_ramp(id) || peels_off({id, true}) || peels_off({id, false})) waiting_.insert(id);
    }
  }

  void orient() {
    constexpr std::array kSurestFirst{Evidence::whole_fork, Evidence::one_branch, Evidence::divided_road,
                                      Evidence::street};
    for (std::size_t i = 0; i < kSurestFirst.size();) i = decide(kSurestFirst.at(i)) ? 0 : i + 1;
  }

 private:
  const std::vector<Leg>& arms_beside(Leg arm) const { return roads_.arms_at(roads_.end_of(arm.back())); }

  bool peels_off(Leg arm) const {
    Senses motorway;
    bool alongside = false;
    for (const Leg other : arms_beside(arm)) {
      if (!roads_.is_motorway(other.road) || other == arm) continue;
      motorway.add(roads_.sense_of(other));
      alongside = alongside || std::abs(roads_.angle(arm, other)) < kRampAngle;
    }
    return motorway.leaves && motorway.arrives && alongside;
  }

  /// A slip lane leaves a two-way street on the kerb side of the traffic that takes it.
  int sense_beside_street(Leg arm, Leg behind) const {
    for (const Leg ahead : arms_beside(arm)) {
      if (!roads_.is_ramp(ahead.road) && std::abs(roads_.angle(behind, ahead)) > kStraightOn)
        return roads_.angle(ahead, arm) < 0 ? roads_.kerb : -roads_.kerb;
    }
    return 0;
  }

  Senses senses_of(Leg arm, Evidence evidence) const {
    const std::vector<Leg>& arms = arms_beside(arm);
    const auto all_ramps =
        std::all_of(arms.begin(), arms.end(), [&](Leg other) { return roads_.is_ramp(other.road); });
    Senses senses;
    Senses of_streets;
    for (const Leg other : arms) {
      const double apart =
          arms.size() == 2 && all_ramps && !(other == arm) ? 180 : std::abs(roads_.angle(arm, other));
      const int onward = -roads_.sense_of(other);
      const bool is_ramp = roads_.is_ramp(other.road);
      if (apart < kAcrossFork) continue;
      switch (evidence) {
        case Evidence::whole_fork:
          if (all_ramps && onward == 0) return {};
          if (all_ramps || roads_.is_motorway(other.road)) senses.add(onward);
          break;
        case Evidence::one_branch:
          if (apart > kStraightOn) (is_ramp ? senses : of_streets).add(onward);
          break;
        case Evidence::divided_road:
          if (!is_ramp && apart > kStraightOn && arms.size() == 3 && !roads_.road(other.road).roundabout)
            senses.add(onward);
          break;
        case Evidence::street:
          if (!is_ramp) senses.add(onward != 0 ? onward : sense_beside_street(arm, other));
          break;
      }
    }
    // A turning lane across a divided road is no guide to a ramp that joins that road.
    return (senses.leaves && of_streets.arrives) || (senses.arrives && of_streets.leaves) ? Senses() : senses;
  }

  /// Decides all the ramps that the evidence bears on. One that must carry traffic both ways, as the stem of
  /// a trumpet does, stays two-way. Returns whether there was any.
  bool decide(Evidence evidence) {
    std::vector<std::pair<RoadId, int>> decided;
    for (const RoadId id : waiting_) {
      const Senses start = senses_of({id, true}, evidence);
      const Senses end = senses_of({id, false}, evidence);
      const bool forward = start.leaves || end.arrives;
      const bool backward = start.arrives || end.leaves;
      const bool both_ends = (start.leaves || start.arrives) && (end.leaves || end.arrives);
      if (evidence == Evidence::street ? both_ends : forward || backward)
        decided.emplace_back(id, forward == backward ? 0 : forward ? 1 : -1);
    }
    for (const auto& [id, sense] : decided) {
      roads_.set({id, true}, sense);
      waiting_.erase(id);
    }
    return !decided.empty();
  }

  Orientation& roads_;
  std::set<RoadId> waiting_;
};

}  // namespace

void orient_ramps(Orientation& roads) { RampFinder(roads).orient(); }

}  // namespace contraflow::io
