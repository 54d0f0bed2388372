#pragma once

#include <optional>
#include <vector>

#include "cuts/sat_oracle.h"

namespace clausecut {

/// A separator made for Clause Cuts of one and two literals, which finds every one that the constraints imply.
///
/// Such a cut forbids a literal or a pair, so it can only be one that no known model has. The oracle is asked about
/// those. Each answer is either a cut, or a model that clears many other suspects.
class ImpliedClauses {
 public:
  enum class Outcome {
    kDone,    ///< The pass has ended, and the next call begins another.
    kPaused,  ///< The budget is spent.
    kStuck,   ///< The oracle's patience did not last for a question, which the next call asks again.
  };

  ImpliedClauses(SatOracle& oracle, Variable variables) : oracle_(oracle), variables_(variables) {}

  /// Leaves the oracle with every implied literal fixed. The empty clause goes to `cuts` if there is no model.
  Outcome find_units(Work budget, Work patience, std::vector<Clause>& cuts);
  /// Adds binary clauses that `point` violates to `cuts` and to the oracle: for each literal, the deepest one.
  Outcome find_pairs(Point point, Work budget, Work patience, std::vector<Clause>& cuts);
  /// Its own, without that of the oracle.
  Work work() const { return work_; }

 private:
  Work total_work() const { return work_ + oracle_.work(); }

  SatOracle& oracle_;
  Variable variables_;
  /// How many literals this pass has dealt with.
  std::size_t done_ = 0;
  Work work_ = 0;
};

/// The same for a cut loop: each call goes on until it has a violated unit, or has looked at all pairs.
class ImpliedClauseSeparator final : public Separator {
 public:
  ImpliedClauseSeparator(SatOracle& oracle, Variable variables) : oracle_(oracle), implied_(oracle, variables) {}

  std::string name() const override { return "implied"; }
  std::vector<Inequality> separate(const SeparationContext& context) override;

 private:
  SatOracle& oracle_;
  ImpliedClauses implied_;
  bool has_units_ = false;
};

}  // namespace clausecut
