#include "prepare/scenario/shelters.hpp"

#include <algorithm>
#include <map>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/gis/layer_table.hpp"
#include "import/map/problems.hpp"
#include "import/tables/input_file.hpp"
#include "prepare/scenario/scenario_tables.hpp"

namespace contraflow::io {
namespace {

/// Rows of one name that lie this near each other are one shelter, which was geocoded twice.
constexpr double kSameNameM = 250;

/// So are rows of one capacity that lie this near, whatever their names.
constexpr double kSameBuildingM = 10;

constexpr double kMostPlaces = 10 * kMaxVehicles;

int name_column_of(const Table& table) {
  if (const int name = table.column({"name", "shelter_name", "facility_name"}); name >= 0) return name;
  for (int column = 0; column < static_cast<int>(table.columns.size()); ++column) {
    for (const std::string& word : words_in_name(table.columns[column])) {
      if (is_one_of(word, {"name", "nam", "nom", "nombre", "nome", "naam", "title", "label", "shelter"}))
        return column;
    }
  }
  return -1;
}

/// The names include those of FEMA's National Shelter System, whole and as a shapefile cuts them.
struct ShelterColumns {
  explicit ShelterColumns(const Table& table)
      : name(name_column_of(table)),
        id(table.column({"shelter_id"})),
        holds(table.column({"holds"})),
        capacity(holds >= 0 ? holds
                            : table.column({"evacuation_capacity", "evacuationcapacity", "evac_capacity",
                                            "evac_cap", "shelter_capacity", "shel_cap", "total_capacity",
                                            "max_capacity", "capacity"})),
        long_stay(holds >= 0 ? -1 : table.column({"post_impact_capacity", "post_impac", "post_cap"})),
        occupants(table.column({"total_population", "total_popu", "total_pop", "current_population",
                                "current_pop", "shelter_population", "general_population",
                                "current_occupancy", "occupants", "occupied", "occupancy"})),
        status(table.column({"shelter_status", "shelter_status_code", "shelterstatus", "shelter_st", "status",
                             "open", "is_open", "active", "available"})),
        closed(table.column({"closed", "is_closed"})) {
    if (capacity < 0 && long_stay >= 0) capacity = table.column({"evacuation"});
    if (capacity < 0) std::swap(capacity, long_stay);
    // Without a capacity beside it, "occupancy" may be the most that a building takes.
    if (capacity < 0) occupants = -1;
  }

  int name;
  int id;
  int holds;
  int capacity;
  int long_stay;  ///< The smaller capacity for a stay of days. It stands in where the other is missing.
  int occupants;
  int status;
  int closed;
};

class ShelterReader {
 public:
  ShelterReader(const std::string& path, const Projection& projection, Remarks& remarks)
      : places_(path, {0}, "points", projection),
        table_(places_.table()),
        columns_(table_),
        remarks_(remarks) {}

  Shelters read() {
    UnusedColumns unused(table_, {columns_.name, columns_.capacity, columns_.long_stay, columns_.occupants,
                                  columns_.status, columns_.closed});
    if (columns_.capacity < 0) {
      unused.watch(
          "cap capac* kapaz* maxcap* evaccap* evacuation hold* beds cots spaces places seats occupan* "
          "people persons evacuees vehicles cars parking max maximum limit size aforo plazas",
          "To limit the people that each exit takes, name that column holds.");
    }
    if (columns_.status < 0 && columns_.closed < 0)
      unused.watch("status active open opens closed closes available",
                   "To leave out the exits that are closed, name that column status.");
    Tally without_place;
    while (places_.next()) {
      unused.read_row();
      if (Polyline points = places_.points(); points.empty()) {
        without_place.add(table_.place());
      } else {
        add(shelter_at(std::move(points)));
      }
    }
    unused.warn(remarks_);
    warn("exit_without_place", without_place, "exits that have no place on the map were left out");
    warn("shelter_repeated", repeated_, "rows that repeat a shelter were counted once, with the least room");
    warn("shelter_status", unknown_status_, "shelters whose status is not understood count as open");
    note_columns();
    return usable();
  }

 private:
  /// Agencies write -1 or a word for "not known".
  std::optional<double> people_in(int column) const {
    if (column >= 0 && column == columns_.holds) return table_.number_within(column, 0, kMostPlaces);
    if (table_.raw_text(column).find_first_of("0123456789") == std::string::npos ||
        table_.number(column) < 0.0)
      return std::nullopt;
    return table_.number_within(column, 0, kMostPlaces);
  }

  bool is_closed() {
    if (parse_flag(table_.raw_text(columns_.closed)).value_or(false)) return true;
    const std::string status = table_.raw_text(columns_.status);
    if (const std::optional<bool> open = parse_flag(status)) return !*open;
    const std::vector<std::string> words = words_in_name(status);
    if (has_one_of(words,
                   "clos* full capacity inactive deactivated unavailable not standby stand alert "
                   "pending planned proposed damaged destroyed decommissioned"))
      return true;
    if (!is_blank(status) && !has_one_of(words, "open opened active activated available operational"))
      unknown_status_.add(table_.place());
    return false;
  }

  Shelter shelter_at(Polyline points) {
    Shelter shelter{as_utf8(table_.raw_text(columns_.name)), table_.place(), std::move(points),
                    people_in(columns_.capacity)};
    if (const std::optional<double> long_stay = people_in(columns_.long_stay);
        shelter.capacity.value_or(0) == 0 && long_stay > 0.0)
      shelter.capacity = long_stay;
    shelter.occupants = people_in(columns_.occupants).value_or(0);
    shelter.closed = is_closed();
    return shelter;
  }

  /// The earlier shelter that the current row repeats. If there is none, the row is filed as the next.
  Shelter* earlier_one(const Shelter& shelter) {
    const Point here = shelter.points.front();
    if (const std::string id = table_.raw_text(columns_.id); !is_blank(id)) {
      if (const auto [entry, fresh] = by_id_.emplace(id, all_.size()); !fresh) return &all_[entry->second];
    }
    const auto last = by_x_.upper_bound(here.x + kSameNameM);
    for (auto entry = by_x_.lower_bound(here.x - kSameNameM); entry != last; ++entry) {
      Shelter& other = all_[entry->second];
      const double apart = distance(other.points.front(), here);
      if ((apart < kSameNameM && !shelter.name.empty() && folded(shelter.name) == folded(other.name)) ||
          (apart < kSameBuildingM && shelter.capacity && shelter.capacity == other.capacity)) {
        by_id_[table_.raw_text(columns_.id)] = entry->second;
        return &other;
      }
    }
    by_x_.emplace(here.x, all_.size());
    return nullptr;
  }

  void add(Shelter shelter) {
    Shelter* const other = earlier_one(shelter);
    if (other == nullptr) return all_.push_back(std::move(shelter));
    if (shelter.capacity || other->capacity) repeated_.add(shelter.label());
    other->points.insert(other->points.end(), shelter.points.begin(), shelter.points.end());
    if (shelter.capacity)
      other->capacity = std::min(*shelter.capacity, other->capacity.value_or(kMostPlaces));
    other->occupants = std::max(other->occupants, shelter.occupants);
    other->closed = other->closed || shelter.closed;
  }

  Message warn(const char* code, const Tally& tally, const Message& what, const Message& remedy = {}) {
    if (!tally) return {};
    const Message message = say("{}: {}{}.{}", what, grouped(tally.count), such_as(tally.first), remedy);
    remarks_.warn(code, say("{}: {}", file_named(table_.path), message));
    return " The " + message;
  }

  void note_columns() {
    if (columns_.capacity < 0 || (columns_.holds >= 0 && columns_.occupants < 0)) return;
    remarks_.note("exit_holds",
                  say("{}: the column {} gives the people that each exit holds{}.", file_named(table_.path),
                      table_.columns[columns_.capacity],
                      columns_.occupants < 0 ? ""
                                             : ", less those of " + table_.columns[columns_.occupants] +
                                                   ", who are there already"));
  }

  Shelters usable() {
    // In our own column, an empty cell is the way to say "no limit". In an agency's it means "not known".
    const bool any_sized =
        std::any_of(all_.begin(), all_.end(), [](const Shelter& one) { return one.capacity && !one.closed; });
    const bool needs_size = any_sized && columns_.holds < 0;
    Shelters shelters;
    Tally closed;
    Tally unsized;
    for (Shelter& shelter : all_) {
      if (shelter.closed) closed.add(shelter.label());
      if (!shelter.closed && !shelter.capacity && columns_.capacity >= 0) unsized.add(shelter.label());
      if (shelter.closed || (needs_size && !shelter.capacity)) {
        mark(remarks_, problem::kUnusableExit, shelter.points.front(),
             say("The shelter {} {}.", shelter.label(),
                 shelter.closed ? "is not open" : "is of unknown size"));
      } else {
        shelters.usable.push_back(std::move(shelter));
      }
    }
    if (closed) {
      const std::string& column = table_.columns[columns_.status >= 0 ? columns_.status : columns_.closed];
      shelters.left_out +=
          warn("shelter_closed", closed, say("shelters that are not open by {} were left out", column),
               " To plan for the day when they are, change or remove that column.");
    }
    if (unsized) {
      const std::string& column = table_.columns[columns_.capacity];
      const Message said =
          warn("shelter_unsized", unsized,
               say("exits whose {} is empty {}", column, needs_size ? "were left out" : "have no limit"),
               " Fill in the people that each holds.");
      if (needs_size) shelters.left_out += said;
    }
    return shelters;
  }

  PlaceTable places_;
  const Table& table_;
  ShelterColumns columns_;
  Remarks& remarks_;
  std::vector<Shelter> all_;
  std::map<std::string, std::size_t> by_id_;
  std::multimap<double, std::size_t> by_x_;
  Tally repeated_;
  Tally unknown_status_;
};

}  // namespace

std::optional<double> Shelter::room() const {
  return capacity ? std::optional(std::max(0.0, *capacity - occupants)) : std::nullopt;
}

Shelters read_shelters(const std::string& path, const Projection& projection, Remarks& remarks) {
  return ShelterReader(path, projection, remarks).read();
}

}  // namespace contraflow::io
