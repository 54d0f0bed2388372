#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "clausecut/solver.h"
#include "model/problem.h"

namespace clausecut {

/// Several objectives as one, whose digits they are: the least step of each outweighs all later ones together.
class Stack {
 public:
  /// Takes as many of the `objectives`, from the first on, as fit into one search. That may be none.
  Stack(const Problem& problem, std::span<const Objective> objectives);

  std::size_t size() const { return levels_.size(); }
  const Weights& weights() const { return weights_; }
  /// Callbacks for a search under those weights, with which the user's `callbacks` follow each objective in turn.
  /// They refer to this object.
  Callbacks follow(const Callbacks& callbacks);
  /// How many objectives that search has proved optimal, once it has ended with this status.
  std::size_t conclude(Status status);

 private:
  struct Level {
    /// The cost is `least` plus `step` times the digit, which is below `radix`.
    Cost least = 0;
    Cost step = 0;
    Cost radix = 1;
    /// What the digit is multiplied by.
    Cost place = 1;
  };

  /// From a cost that the search reports, to one that starts at 0.
  Cost above_least(Cost reported) const { return (problem_.maximizes() ? -reported : reported) - least_; }
  /// What that comes to under the current objective.
  Cost current_cost(Cost above) const;
  Solution for_user(const Solution& found) const;
  void tell();

  const Problem& problem_;
  std::vector<Level> levels_;
  Weights weights_;
  Cost least_ = 0;

  Callbacks user_;
  std::optional<Solution> best_;
  Cost lower_ = 0;
  /// The first objective that is not proved, and what the user has been told of it.
  std::size_t current_ = 0;
  Cost told_cost_ = kInfiniteCost;
  Cost told_bound_ = -kInfiniteCost;
};

}  // namespace clausecut
