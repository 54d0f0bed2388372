#pragma once

#include <cstddef>
#include <vector>

#include "model/cnfopt.h"

namespace clausecut {

/// Two constraints of a CnfOpt, by number, of which each is the other with all signs turned. The second is a row.
struct Equation {
  std::size_t first;
  std::size_t second;
};

/// No constraint is in two of them.
std::vector<Equation> find_equations(const CnfOpt& problem);

}  // namespace clausecut
