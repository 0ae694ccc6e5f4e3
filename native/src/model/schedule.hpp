#pragma once

#include <algorithm>
#include <iterator>
#include <memory>
#include <vector>
#include "model/network.hpp"

namespace contraflow {

/// The legs of a route: a few of its own, and then a trunk that it shares with its neighbours.
class Legs {
 public:
  class Iterator {
   public:
    using iterator_category = std::forward_iterator_tag;
    using value_type = Leg;
    using difference_type = std::ptrdiff_t;
    using pointer = const Leg*;
    using reference = Leg;

    Iterator(const Legs& legs, std::size_t index) : legs_(&legs), index_(index) {}
    Leg operator*() const { return (*legs_)[index_]; }
    Iterator& operator++() {
      ++index_;
      return *this;
    }
    bool operator==(const Iterator& other) const { return index_ == other.index_; }
    bool operator!=(const Iterator& other) const { return index_ != other.index_; }

   private:
    const Legs* legs_;
    std::size_t index_;
  };

  Legs() = default;

  /// It joins the trunk after `skipped` legs of that.
  Legs(std::vector<Leg> own, const std::shared_ptr<const std::vector<Leg>>& trunk, std::size_t skipped)
      : own_(std::move(own)),
        shared_(trunk, trunk->data() + skipped),
        size_(own_.size() + trunk->size() - skipped) {}

  std::size_t size() const { return size_; }
  Leg operator[](std::size_t i) const { return i < own_.size() ? own_[i] : shared_.get()[i - own_.size()]; }
  Iterator begin() const { return {*this, 0}; }
  Iterator end() const { return {*this, size_}; }
  bool operator==(const Legs& other) const {
    return size_ == other.size_ && std::equal(begin(), end(), other.begin());
  }

 private:
  std::vector<Leg> own_;
  std::shared_ptr<const Leg> shared_;
  std::size_t size_ = 0;
};

/// Such as "12 -7 33".
std::string text_of(const std::vector<Leg>& legs);
std::string text_of(const Legs& legs);

inline double minutes_of(const Network& network, Leg leg) {
  const Road& road = network.roads[leg.road];
  return (leg.forward ? road.ab : road.ba).time_s / 60;
}

/// Vehicles that set off at an even rate.
struct Departure {
  double start_min = 0;
  double end_min = 0;
  double vehicles = 0;
};

struct Route {
  NodeId home;
  NodeId exit;
  double minutes = 0;
  Legs legs;  ///< None for vehicles that start on an exit.
  std::vector<Departure> departures;
};

/// Who drives where and when. Nobody waits on the way, and no road gets more than its capacity.
using Schedule = std::vector<Route>;

/// The vehicles that drive a road each way over the whole evacuation: the paper's flow history.
struct RoadVolume {
  double ab = 0;
  double ba = 0;
};
using FlowHistory = IdVector<RoadId, RoadVolume>;

FlowHistory history_of(const Network& network, const Schedule& schedule);

/// When a route's last vehicle reaches its exit.
double last_arrival_min(const Route& route);
double last_arrival_min(const Schedule& schedule);

/// Vehicles that have reached an exit by that minute.
double vehicles_out(const Schedule& schedule, double minute);

/// When this share (0 to 1) of the vehicles is out.
double minutes_to_clear(const Schedule& schedule, double share);

/// The vehicles that enter a road, one way, over some whole slices of time.
struct TrafficSpell {
  Leg leg;
  double start_min = 0;
  double end_min = 0;
  double vehicles = 0;
  double queued = 0;  ///< The vehicles that stand on it. A schedule has none.
};

/// A round number of minutes that cuts this time into at most about that many slices.
double round_slice(double minutes, int slices);

/// Each road's traffic slice by slice. Following slices whose traffic differs by less than 2% make one spell.
std::vector<TrafficSpell> traffic_of(const Network& network, const Schedule& schedule, double slice_min);

}  // namespace contraflow
