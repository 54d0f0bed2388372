#pragma once

#include <set>

#include "api/reference.h"

namespace clausecut::testing {

/// A random request for an enumeration, and what brute force says that it lists.
struct Expectation {
  Expectation(Twins& twins, Literals assumed, std::size_t limit)
      : reference(twins.reference), assumptions(std::move(assumed)), which{twins.below(3) == 0, limit, {}} {
    for (const int number : twins.literals(twins.random.coin() ? 0 : twins.below(twins.variables + 1))) {
      which.distinct_on.push_back(std::abs(number));
      mask |= 1U << (std::abs(number) - 1);
    }
    mask = reference.used() & (mask == 0 ? ~0U : mask);
    costs = reference.ranking(assumptions, mask);
    if (which.only_optima) std::erase_if(costs, [best = reference.optimum(assumptions)](Cost c) { return c > best; });
  }

  /// Whether this can be the next solution.
  bool check(const Solution& solution) {
    const unsigned bits = Reference::bits_of(solution.model);
    const bool right = seen.size() < costs.size() && solution.cost == costs[seen.size()] &&
                       solution.cost == reference.cost(bits, assumptions) && seen.insert(bits & mask).second;
    EXPECT_TRUE(right) << "after " << seen.size() << " solutions\n" << reference.log();
    return right;
  }

  const Reference& reference;
  Literals assumptions;
  Enumeration which;
  unsigned mask = 0;
  std::vector<Cost> costs;
  std::set<unsigned> seen;
};

}  // namespace clausecut::testing
