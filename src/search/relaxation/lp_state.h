#pragma once

#include <optional>
#include <vector>

#include "search/bounds.h"
#include "search/relaxation/relaxation.h"

namespace clausecut {

/// What a separator may read at a point of `relaxation`.
class LpState final : public SearchState {
 public:
  /// Without `bounds` there is no incumbent.
  LpState(const CnfOpt& problem, const Relaxation& relaxation, const Bounds* bounds = nullptr, std::size_t depth = 0)
      : problem_(problem), relaxation_(relaxation), bounds_(bounds), depth_(depth) {}

  std::vector<Clause> clauses() const override;
  std::vector<Inequality> rows() const override { return problem_.rows; }
  std::vector<double> costs() const override;
  double constant() const override { return static_cast<double>(problem_.cost(Assignment(problem_.variable_count()))); }
  double bound() const override { return relaxation_.objective(); }
  std::vector<PricedRow> duals() const override;
  std::vector<double> reduced_costs() const override;
  std::optional<Assignment> incumbent() const override {
    return bounds_ != nullptr ? bounds_->incumbent() : std::nullopt;
  }
  int depth() const override { return static_cast<int>(depth_); }

 private:
  const CnfOpt& problem_;
  const Relaxation& relaxation_;
  const Bounds* bounds_;
  std::size_t depth_;
};

}  // namespace clausecut
