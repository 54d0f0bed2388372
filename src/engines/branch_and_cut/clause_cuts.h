#pragma once

#include <string>

#include "cuts/metered_separator.h"
#include "cuts/sat_oracle.h"
#include "sat/cdcl.h"

namespace clausecut {

/// LCCA with native access: the clauses in the search's own database that the point violates. They may rest on the
/// incumbent, as the LP has helped to learn them.
class DatabaseSeparator final : public MeteredSeparator {
 public:
  explicit DatabaseSeparator(sat::Cdcl& solver) : solver_(solver) {}

  std::string name() const override { return "lcca"; }
  std::vector<Inequality> find(Point point, Work budget) override;
  bool prove(const Inequality& cut, std::size_t index, Point point, proof::Log& proof) override;

 private:
  sat::Cdcl& solver_;
};

/// ICCA under a budget: the integral part of the point is assumed, and a core is strengthened for as long as the budget
/// lasts. The oracle knows only the constraints, so they imply these cuts.
class AssumptionSeparator final : public MeteredSeparator {
 public:
  AssumptionSeparator(SatOracle& oracle, const StopToken& stop) : oracle_(oracle), stop_(stop) {}

  std::string name() const override { return "icca"; }
  std::vector<Inequality> find(Point point, Work budget) override;
  bool prove(const Inequality& cut, std::size_t index, Point point, proof::Log& proof) override;

 private:
  SatOracle& oracle_;
  const StopToken& stop_;
};

}  // namespace clausecut
