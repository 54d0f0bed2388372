#pragma once

#include "model/cnfopt.h"

namespace clausecut {

/// Literals that some optimum has, all together. Each rules out a choice of an at-most-one row for which another choice
/// of that row is as cheap and does as much for every constraint, as of two equal columns. They are not implied, so
/// nothing that follows from them is a Clause Cut. Takes time linear in the size of `problem`.
Clause rule_out_dominated(const CnfOpt& problem);

}  // namespace clausecut
