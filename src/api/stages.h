#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "model/cnfopt.h"
#include "model/wide_sum.h"
#include "search/bounds.h"

namespace clausecut {

/// Minimises an objective that is too wide for one search, exactly, by searches under narrow weights.
///
/// Most often one is enough, under weights that order all assignments in the same way. Otherwise the first search has
/// rounded weights. A second shows that what the rounding has dropped cannot pay for another solution. If it can, the
/// rounded cost is held near its optimum by a row, and all begins again on the rest of the weights.
class Stages {
 public:
  /// The objective is at least `constant + factor * cost` in every solution, where `cost` is that of a stage.
  struct Scale {
    BigInteger factor;
    BigInteger constant;
  };

  struct Hooks {
    /// Gets each model that is better than all before it, and returns its true cost, which may be less than it seems.
    std::function<BigInteger(const Assignment&)> judge;
    /// Gets the lower bound as it rises, while it is below the upper one.
    std::function<void(const BigInteger&)> on_lower;
    /// Searches one stage. The form is the given one unless that has had to be extended.
    std::function<void(const CnfOpt&, Bounds&, const Scale&)> search;
  };

  /// The weights of `form` are overwritten. `objective` is normalised. Only solutions from `floor` on exist, and only
  /// those below `cutoff` are wanted.
  Stages(CnfOpt& form, WideSum objective, const BigInteger& floor, const std::optional<BigInteger>& cutoff,
         Hooks hooks);

  /// Takes a model of the form, if it is the best so far.
  void offer(const Assignment& model);
  /// True if no better solution is left, and false if a search was stopped.
  bool run();

 private:
  bool closed() const { return lower_ >= upper_; }
  void raise_lower(const BigInteger& bound);
  std::optional<Cost> search(const std::vector<Weight>& units, const Scale& scale);
  Scale scale_of(const std::vector<Weight>& units) const;
  bool confirm(const std::vector<Weight>& units, int shift, Cost optimum);
  void hold_near_optimum(const std::vector<Weight>& units, int shift, Cost optimum);

  CnfOpt* form_;
  std::optional<CnfOpt> extended_;
  const WideSum whole_objective_;
  /// Over the variables of form_. Its least value for a solution better than the incumbent is that solution's cost.
  WideSum objective_;
  Hooks hooks_;
  BigInteger lower_;
  BigInteger upper_;
  std::optional<Assignment> incumbent_;
};

}  // namespace clausecut
