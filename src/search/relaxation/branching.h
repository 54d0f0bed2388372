#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "search/relaxation/relaxation.h"
#include "search/search.h"

namespace clausecut {

/// Reliability branching (Achterberg, Koch and Martin): a variable is judged by how much its two literals have raised
/// the LP value so far, and by strong branching until that history can be trusted. Where the LP value does not move,
/// its part in recent conflicts decides.
class ReliabilityBranching {
 public:
  struct Place {
    std::size_t depth;
    Cost upper;
    std::function<bool(Variable)> is_free;
    /// May be empty.
    std::function<double(Variable)> activity;
  };
  struct Choice {
    /// To be searched first.
    Literal literal;
    /// Whether strong branching has proved that nothing with it beats `upper`.
    bool refuted = false;
  };

  /// The relaxation has so many columns after the problem's variables.
  explicit ReliabilityBranching(const Search& search, std::size_t integers = 0)
      : problem_(search.problem),
        options_(search.options),
        stop_(search.stop),
        gains_(problem_.weights.size() + 2 * integers) {}

  /// For a node whose LP is optimal. Nothing if no free variable is fractional.
  std::optional<Choice> choose(Relaxation& relaxation, const Place& place);
  /// Learns from the LP value of a node at `depth`, if it has a literal that was last chosen at that depth or above it,
  /// or the negation, and that literal has not been observed yet.
  void observe_trail(std::size_t depth, const std::function<bool(Literal)>& is_true, double objective);
  /// Its own, without that of the relaxation.
  Work work() const { return work_; }

 private:
  struct Mean {
    double sum = 0;
    int count = 0;
  };
  /// A branching whose children may be still to come.
  struct Parent {
    Clause unobserved;
    double value = 0;
    double objective = 0;
  };

  void record(Literal literal, double distance, double gain);
  double expected_gain(Literal literal, const Relaxation& relaxation) const;

  const CnfOpt& problem_;
  const Options& options_;
  const StopToken& stop_;
  bool among_rows_ = problem_.row_weight() >= 1;
  /// Pseudo-costs: the rise of the LP value for each unit by which a literal was raised, by literal and overall.
  std::vector<Mean> gains_;
  double total_gain_ = 0;
  double total_count_ = 0;
  /// By depth.
  std::vector<Parent> parents_;
  Work probing_work_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
