#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "clausecut/extensions.h"
#include "clausecut/separator.h"
#include "cuts/sat_oracle.h"

namespace clausecut {

/// ICCA, the paper's Algorithm 1.
class IntegralClauseSeparator final : public Separator {
 public:
  std::string name() const override { return "icca"; }
  std::vector<Inequality> separate(const SeparationContext& context) override;
};

/// LCCA, the paper's Algorithm 2.
class LearnedClauseSeparator final : public Separator {
 public:
  using SelectionRule = decltype(Extensions::select_clause);

  /// `oracle` is the one in the contexts to come.
  explicit LearnedClauseSeparator(SatOracle& oracle, SelectionRule rule = {})
      : oracle_(oracle), rule_(std::move(rule)) {}

  std::string name() const override { return "lcca"; }
  std::vector<Inequality> separate(const SeparationContext& context) override;

 private:
  std::optional<Clause> select_violated(const SeparationContext& context);

  SatOracle& oracle_;
  SelectionRule rule_;
};

}  // namespace clausecut
