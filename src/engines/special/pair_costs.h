#pragma once

#include <array>
#include <vector>

#include "model/cnfopt.h"

namespace clausecut {

/// A CnfOpt read as costs on pairs of variables. A variable **follows** two others if it is in no row and shares its
/// clauses with just those: the relaxation variable of a soft clause, a product, or the difference of a cut's edge. Its
/// least cost is then a table over the two, however it was spelled.
struct PairCosts {
  struct Table {
    Variable first;
    Variable second;
    /// By twice the value of the first, plus that of the second.
    std::array<Weight, 4> costs;
  };

  explicit PairCosts(const CnfOpt& problem);

  /// By variable. What one follows does not follow itself.
  std::vector<bool> follows;
  std::vector<Table> tables;
  /// The clauses that the tables do not stand for.
  std::size_t other_clauses = 0;
};

}  // namespace clausecut
