#include "best_case/schedule/booking.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace contraflow::solver {
namespace {

/// Straightens a stream's curve of arrivals into a few even blocks, as Douglas and Peucker do a line.
std::vector<Block> blocks_of(const RoadGraph& graph, const Catchment& source, const TimedStream& stream,
                             Ticks fine_length, Slot fine_slots) {
  const ScheduleTuning& tuning = graph.tuning.schedule;
  std::vector<double> sum(stream.vehicles.size() + 1);
  for (std::size_t i = 0; i < stream.vehicles.size(); ++i) sum[i + 1] = sum[i] + stream.vehicles[i];
  // Each block is a row for every home.
  const double least_stray =
      std::min(tuning.most_stray, tuning.least_stray * static_cast<double>(source.members.size()));
  const double tolerance = std::clamp(tuning.stray_share * sum.back(), least_stray, tuning.most_stray);
  const double tail = 0.005 * std::min(sum.back(), tolerance);
  auto from = static_cast<Slot>(std::upper_bound(sum.begin(), sum.end(), tail) - sum.begin()) - 1;
  const auto last =
      static_cast<Slot>(std::lower_bound(sum.begin(), sum.end(), sum.back() - tail) - sum.begin());
  std::vector<Block> blocks;
  if (last <= from) return blocks;
  const double scale =
      stream.volume / (sum[last] - sum[from]) / static_cast<double>(fine_slots * fine_length);
  for (std::vector<Slot> ends{last}; !ends.empty();) {
    const Slot to = ends.back();
    const double rate = (sum[to] - sum[from]) / (to - from);
    Slot bend = from;
    double widest = tolerance;
    for (Slot i = from + 1; i < to; ++i) {
      const double gap = std::abs(sum[i] - sum[from] - rate * (i - from));
      if (gap <= widest) continue;
      widest = gap;
      bend = i;
    }
    if (bend != from) {
      ends.push_back(bend);
      continue;
    }
    if (rate > 0)
      blocks.push_back({(stream.begin + from) * fine_slots, (stream.begin + to) * fine_slots, scale * rate});
    from = to;
    ends.pop_back();
  }
  return blocks;
}

}  // namespace

Booking::Booking(const RoadGraph& graph, const Rates& rates, const TravelTimes& times,
                 const Catchments& catchments, Ticks fine_length, Slot fine_slots)
    : graph_(graph),
      catchments_(catchments),
      rates_(rates),
      rates_in_the_end_(graph.rates_in_the_end(rates)),
      fine_length_(fine_length),
      fine_slots_(fine_slots),
      timetable_(graph, rates, times, catchments, fine_length),
      has_a_way_(catchments.size()),
      due_(catchments.size()),
      search_(graph.vertex_count()),
      searches_left_(graph.tuning.schedule.most_detours) {
  for (const Catchment& catchment : catchments) waiting_.push_back(catchment.volume);
}

// Those go first who need longest for their own street and their trip: what they leave over would be the
// hardest to place.
void Booking::book_as_balanced(std::vector<TimedStream> streams, const Monitor& monitor) {
  const auto busy_time = [&](const Stream& stream) {
    return stream.volume / static_cast<double>(rates_[stream.arcs.front()]) +
           static_cast<double>(stream.trip);
  };
  std::stable_sort(streams.begin(), streams.end(),
                   [&](const Stream& a, const Stream& b) { return busy_time(a) > busy_time(b); });
  std::vector<std::vector<Block>> all_blocks;
  for (const TimedStream& stream : streams) {
    double peak = 0;
    for (const Block& block : all_blocks.emplace_back(
             blocks_of(graph_, catchments_[stream.source], stream, fine_length_, fine_slots_)))
      peak = std::max(peak, block.rate);
    timetable_.expect(stream, peak);
  }
  for (std::size_t i = 0; i < streams.size(); ++i) {
    if (i % 256 == 0) monitor.check();
    TimedStream& stream = streams[i];
    const std::vector<Block>& blocks = all_blocks[i];
    double& waiting = waiting_[stream.source];
    waiting -= stream.volume - timetable_.send(stream, stream.volume, blocks);
    if (waiting < 1e-9 * catchments_[stream.source].volume) waiting = 0;
    if (!blocks.empty()) due_[stream.source] = std::max(due_[stream.source], blocks.back().end);
    streams_.push_back(std::move(static_cast<Stream&>(stream)));
  }
}

void Booking::drop_the_done() {
  const auto done = [&](const Stream& stream) { return waiting_[stream.source] == 0; };
  streams_.erase(std::remove_if(streams_.begin(), streams_.end(), done), streams_.end());
}

// Homes whose ways share one full road would hold up the end alone, while the other roads stand empty.
bool Booking::send_round_full_roads(Slot arrival, Slot end) {
  drop_the_done();
  if (streams_.empty() || searches_left_ == 0) return false;
  --searches_left_;
  search_.clear();
  for (const Vertex exit : open_exits_) search_.offer(exit, 0);
  for (Vertex v; search_.next(v);) {
    for (const Arc arc : graph_.arcs_from(v)) {
      const Arc in = graph_.partner[arc];
      const Ticks trip = search_.distance(v) + graph_.time[in];
      if (rates_in_the_end_[in] > 0 && trip < search_.distance(graph_.head[arc]) &&
          trip <= arrival * fine_length_ && !timetable_.is_full({in, 1, trip}, arrival))
        search_.offer(graph_.head[arc], trip, in);
    }
  }
  const std::size_t known = streams_.size();
  add_ways(search_.distances(), search_.vias());
  bool any = false;
  for (std::size_t i = known; i < streams_.size(); ++i) {
    double& waiting = waiting_[streams_[i].source];
    const double before = std::exchange(waiting, timetable_.send(streams_[i], waiting, end));
    any = any || waiting < before;
  }
  streams_.resize(known);
  return any;
}

void Booking::add_ways(const PerVertex<Ticks>& trips, const PerVertex<Arc>& first_arcs) {
  IdVector<CatchmentId, std::uint8_t> seen(catchments_.size());
  for (std::size_t i = 0, known = streams_.size(); i < known; ++i) {
    const CatchmentId source = streams_[i].source;
    if (trips[catchments_[source].root()] != kNever && !seen[source])
      streams_.push_back(stream_along(graph_, first_arcs, catchments_, source));
    seen[source] = 1;
  }
}

// The quickest, for every source that is still waiting; anew whenever a shelter has filled up.
void Booking::add_ways_that_stay_open() {
  std::vector<Vertex> open;
  for (const Vertex exit : graph_.exits) {
    if (timetable_.has_room(exit)) open.push_back(exit);
  }
  if (open == open_exits_) return;
  open_exits_ = std::move(open);
  const WaysOut ways(graph_, rates_in_the_end_, open_exits_);
  for (const Stream& stream : streams_)
    has_a_way_[stream.source] = ways.time[catchments_[stream.source].root()] != kNever ? 1 : 0;
  add_ways(ways.time, ways.first_arc);
}

std::vector<CatchmentId> Booking::book(std::vector<TimedStream> streams, const Monitor& monitor) {
  book_as_balanced(std::move(streams), monitor);
  open_exits_ = {kNoVertex};  // It differs from any real list, so the first call finds ways.
  const Slot horizon = *std::max_element(due_.begin(), due_.end());
  const auto fill_gaps = [&](auto end_for) {
    monitor.check();
    drop_the_done();
    add_ways_that_stay_open();
    for (const Stream& stream : streams_)
      waiting_[stream.source] = timetable_.send(stream, waiting_[stream.source], end_for(stream.source));
  };
  // First up to the horizon, then beyond it. A source gets nothing new from a turn that ends as its last did.
  for (Slot late = 0, last = -1; last < horizon; last = late, late = 3 * late + 1 + fine_slots_ / 2) {
    fill_gaps([&](CatchmentId source) {
      return due_[source] + last >= horizon ? 0 : std::min(horizon, due_[source] + late);
    });
  }
  const Ticks hopeless = 2 * std::max(graph_.last_change, horizon * fine_length_);
  const auto has_a_way = [&](const Stream& stream) { return has_a_way_[stream.source] != 0; };
  for (Slot late = 1; !streams_.empty(); late += 1 + late / 6) {
    fill_gaps([&](CatchmentId) { return horizon + late; });
    drop_the_done();
    add_ways_that_stay_open();
    for (int turn = 0; turn < graph_.tuning.schedule.detours_per_slot; ++turn) {
      if (!send_round_full_roads(horizon + late - 1, horizon + late)) break;
    }
    drop_the_done();
    if ((horizon + late) * fine_length_ > hopeless &&
        std::none_of(streams_.begin(), streams_.end(), has_a_way))
      break;
  }
  std::vector<CatchmentId> unplaced;
  for (const Stream& stream : streams_) unplaced.push_back(stream.source);
  streams_.clear();
  return unplaced;
}

}  // namespace contraflow::solver
