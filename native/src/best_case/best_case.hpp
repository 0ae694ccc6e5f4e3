// The paper's model: everyone is routed perfectly, and junctions cost nothing. It proposes reversals, and
// gives the times that no real evacuation beats.
#pragma once

#include "best_case/evaluator.hpp"

namespace contraflow::solver {

/// It works on the result's scenario, in which it marks the responders' ways and the stranded.
class BestCase {
 public:
  /// `tradeoff` asks for plans at other levels of effort too.
  BestCase(Result& result, bool tradeoff, const Workers& workers);

  /// By the method that the result names. They include the reversals that the planner keeps. Unless they are
  /// `final`, they are only a suggestion, and the plans of less effort follow them.
  std::vector<Reversals> propose(const Budget& budget, bool final, const Monitor& monitor);

  /// For a person's reversals. Those that would shut the responders out are undone.
  void accept(Reversals& given, const Monitor& monitor);

  /// Fills in all that the result has of the best case. `may_strand` says that the plan is not all our own.
  void assess(bool may_strand, const Monitor& monitor);

  /// Afterwards.
  void advise_on_crossovers(const Monitor& monitor) const;

 private:
  Reversals choose(const Evaluator& evaluator, const Budget& budget, const Monitor& monitor);
  Reversals choose_apart(const Budget& budget, const Monitor& monitor);
  bool make_way_for_responders(const Reversals& wanted);
  void time_the_responders(const Reversals& wanted, const Reversals& allowed, const Monitor& monitor);
  void prepare_evaluators(bool may_strand, const Monitor& monitor);
  bool wants_other_levels() const;

  Result& result_;
  Scenario& scenario_;
  const MethodOptions method_;
  bool tradeoff_;
  const Workers& workers_;
  std::optional<Scenario> unchanged_;  ///< It strands only those whom the unchanged roads strand.
  std::optional<Scenario> without_responders_;
  std::optional<Evaluator> before_;
  std::optional<Evaluator> after_;
  std::optional<Evaluator> for_bound_;
};

}  // namespace contraflow::solver
