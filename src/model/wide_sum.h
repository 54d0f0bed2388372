#pragma once

#include <vector>

#include "base/big_integer.h"
#include "clausecut/literal.h"

namespace clausecut {

struct WideTerm {
  BigInteger coefficient = 0;
  Literal literal;
};

/// `constant` plus the coefficients of the true literals, in numbers of any size.
struct WideSum {
  std::vector<WideTerm> terms;
  BigInteger constant = 0;

  /// Leaves one term for each variable that matters, in order, with a positive coefficient.
  void normalize();
  /// Leaves only positive literals, so that coefficients have either sign.
  void drop_negations();
  BigInteger value(const Assignment& assignment) const;
  /// The sum of the coefficients, ignoring signs.
  BigInteger span() const;
};

}  // namespace clausecut
