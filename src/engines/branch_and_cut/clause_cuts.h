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
  DatabaseSeparator(sat::Cdcl& solver, std::size_t longest) : solver_(solver), longest_(longest) {}

  std::string name() const override { return "lcca"; }
  std::vector<Inequality> find(Point point, Work budget) override;
  bool prove(const Inequality& cut, std::size_t index, Point point, proof::Log& proof) override;

 private:
  sat::Cdcl& solver_;
  std::size_t longest_;
};

/// ICCA under a budget: the integral part of the point is assumed, and a core is strengthened for as long as the budget
/// lasts. The oracle knows only the constraints, so they imply these cuts.
class AssumptionSeparator final : public MeteredSeparator {
 public:
  AssumptionSeparator(SatOracle& oracle, const StopToken& stop, std::size_t longest)
      : oracle_(oracle), stop_(stop), longest_(longest) {}

  std::string name() const override { return "icca"; }
  std::vector<Inequality> find(Point point, Work budget) override;
  bool prove(const Inequality& cut, std::size_t index, Point point, proof::Log& proof) override;

 private:
  SatOracle& oracle_;
  const StopToken& stop_;
  std::size_t longest_;
};

}  // namespace clausecut
