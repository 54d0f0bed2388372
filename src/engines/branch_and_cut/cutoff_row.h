#pragma once

#include <algorithm>
#include <numeric>

#include "model/cnfopt.h"
#include "model/row_sum.h"
#include "proof/goal.h"

namespace clausecut {

/// The row "the cost is below `upper`": enough of the weights are spared. Its terms do not depend on `upper`. If the
/// weights do not fit into a row they are rounded, and some solutions that are no better then satisfy it.
/// It is added to `proof` unless that is null.
inline Inequality cutoff_row(const CnfOpt& problem, Cost upper, proof::Log* proof = nullptr) {
  Cost total = 0;
  Weight common = 0;
  for (const Weight weight : problem.weights) {
    total += weight;
    common = common == 1 ? 1 : std::gcd(common, weight);
  }
  const Cost unit = std::max<Cost>(common, 1);
  const Cost divisor = unit * (total / unit / RowSum::kLargestTotal + 1);
  const auto rounded_up = [&](Cost number) {
    return static_cast<std::int64_t>(-RowSum::floor_quotient(-number, divisor));
  };
  Inequality row{{}, rounded_up(std::clamp<Cost>(total - (upper - 1 - problem.offset), 0, total + 1))};
  for (std::uint32_t index = 0; index < problem.weights.size(); ++index) {
    if (problem.weights[index] > 0)
      row.terms.push_back({rounded_up(problem.weights[index]), ~Literal::from_index(index)});
  }
  if (proof != nullptr) {
    Derivation scaled(proof->goal().cutoff());
    scaled.relax(upper - proof->goal().upper());
    scaled.divide(divisor);
    proof->add(row, scaled);
  }
  return row;
}

}  // namespace clausecut
