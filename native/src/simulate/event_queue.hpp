#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "simulate/wayfinding.hpp"

namespace contraflow::simulation {

constexpr Place kNoPlace = UINT32_MAX;

/// The places that are to be looked at, in a calendar with a page for each second. What lies beyond its last
/// page waits in a heap. A page is a list that runs through the member `link` of the places' records, so a
/// place can be on it only once.
template <typename Record>
class EventQueue {
 public:
  explicit EventQueue(std::vector<Record>& records) : records_(records.data()), added_(records.size()) {
    pages_.fill(kNoPlace);
  }

  /// The second must not be before the page that is open. Events are filed in batches, which is quicker.
  void add(double second, Place place) { added_[count_added_++] = {second, place}; }

  /// The whole second in which the next event falls.
  double next_s() {
    file_added();
    for (double second = last_page_s_ - kPages; second < last_page_s_; ++second) {
      if (page_of(second) != kNoPlace) return second;
    }
    return later_.empty() ? kNoSecond : std::floor(later_.top().first);
  }

  /// Hands over every event before that whole second, and those that are added meanwhile, each with its page.
  template <typename Handler>
  void run_until(double limit_s, Handler handle) {
    for (double second = next_s(); second < limit_s; second = next_s()) {
      last_page_s_ = second + kPages;
      for (; !later_.empty() && later_.top().first < last_page_s_; later_.pop()) file(later_.top());
      for (Place& page = page_of(second); page != kNoPlace; file_added()) {
        for (Place next = std::exchange(page, kNoPlace); next != kNoPlace;)
          handle(std::exchange(next, records_[next].link), second);
      }
    }
  }

 private:
  static constexpr std::uint32_t kPages = 1024;
  using Event = std::pair<double, Place>;

  Place& page_of(double second) {
    return pages_[static_cast<std::uint64_t>(static_cast<std::int64_t>(second)) % kPages];
  }

  void file(Event event) {
    if (event.first >= last_page_s_) return later_.push(event);
    records_[event.second].link = std::exchange(page_of(event.first), event.second);
  }

  void file_added() {
    for (std::size_t i = 0; i < count_added_; ++i) file(added_[i]);
    count_added_ = 0;
  }

  Record* records_;
  std::vector<Event> added_;
  std::size_t count_added_ = 0;
  std::array<Place, kPages> pages_{};
  std::priority_queue<Event, std::vector<Event>, std::greater<>> later_;
  double last_page_s_ = kPages;
};

}  // namespace contraflow::simulation
