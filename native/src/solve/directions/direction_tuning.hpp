// The figures behind the search for directions and posts. None of them is part of the simulator.
#pragma once

#include <array>
#include <cstddef>

namespace contraflow::solver {

struct DirectionTuning {
  /// Packets are as large as it takes to keep a simulation to about so many moves: fewer while searching.
  double moves = 1e6;
  double moves_in_search = 3e5;

  /// The informed hear news every minute, unless their searches would then visit more legs than this in the
  /// best-case time. They hear it so often at least while that visits no more than the most, and else
  /// as seldom as the fewest.
  double legs_to_search = 400'000;
  double most_legs_to_search = 2e7;
  double usual_news = 30;
  double fewest_news = 8;

  /// Traffic is recorded in about so many slices of the best-case time.
  int slices = 16;

  /// A road starts to cost more at this share of what it can carry in time. When it is full it costs this
  /// share of that time, and beyond that the cost grows with the square of the excess.
  double crowded = 0.9;
  double cost_when_full = 0.03;

  /// The first flow approximates that curve by steps, which end at these shares.
  std::array<double, 3> steps{0.95, 1.05, 1.25};

  /// However long the trips, a road counts for this share of the time.
  double least_window = 0.1;

  /// Those who keep to their usual way are left this share of a road at most. Directions that shun the main
  /// road on their account would fail if more followed them than was assumed.
  double most_left_to_others = 0.5;

  /// Leaving the usual way costs each vehicle this many minutes, and its sign that many vehicle-minutes.
  double off_the_usual_min = 0.3;
  double sign_cost = 50;

  /// A fork ties up an officer, so it must save this share of all the vehicles' time.
  double least_fork_worth = 1e-4;
  double least_share = 0.03;

  /// Passes over the forest after each change to it, and tries at swapping forks for better ones.
  int sweeps = 3;
  int swaps = 3;

  /// In shares of all the vehicles' time: the least that a shift must promise, and that a pass must gain for
  /// there to be another.
  double least_gain = 5e-7;
  double calm = 1e-3;

  /// The directions are simulated and mended this often. With packets above that size a small gain cannot be
  /// told from chance, so the first round that gains less than this share is the last.
  int rounds = 5;
  double coarse_packet = 10;
  double least_coarse_gain = 0.005;

  /// A road that clears late sheds this share of what it carried in that time, but no more than that share of
  /// all.
  double shedding = 0.7;
  double most_shed = 0.3;

  /// The last vehicle's time counts for this much against the 90% time.
  double weight_of_last = 0.15;

  /// A junction is tried with an officer if it would otherwise still be at work at this share of the 90%
  /// time.
  double post_threshold = 0.8;

  /// Fewer posts are taken if they cost no more than this share of the time. The list is halved this often.
  double posts_tolerance = 0.02;
  int post_trials = 3;
};

}  // namespace contraflow::solver
