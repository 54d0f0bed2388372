#pragma once

#include <vector>

#include "model/cnfopt.h"

namespace clausecut {

/// An XOR constraint: the number of its true variables is odd, or even. The variables ascend.
struct Parity {
  std::vector<Variable> variables;
  bool odd = false;
};

/// The parities that the problem spells out as clauses, or as equations with an even slack. A chain of short ones is
/// summed, so that the variables that only link them vanish.
std::vector<Parity> find_parities(const CnfOpt& problem, Work& work);

}  // namespace clausecut
