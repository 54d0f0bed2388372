#pragma once

#include <utility>
#include <vector>

#include "model/cnfopt.h"

namespace clausecut {

/// A permutation of the literals that keeps the constraints and the weights: the positive
/// literals that it moves, in order, each with its image.
using Symmetry = std::vector<std::pair<Literal, Literal>>;

struct Symmetries {
  std::vector<Symmetry> generators;
  Work work = 0;
};

/// Each one is checked. Some may be missed, the more so if `budget` runs out.
Symmetries find_symmetries(const CnfOpt& problem, Work budget, const StopToken& stop);

/// Clauses that say, on the first variables of each generator, that an assignment is lexicographically no greater than
/// its image. They keep a solution of every cost. Their own variables are numbered from `first_new`.
ClauseList breaking_clauses(const std::vector<Symmetry>& generators, Variable first_new);
/// An image of `model` that those clauses allow, if each of their own variables is true only where it must be.
Assignment least_image(const std::vector<Symmetry>& generators, Assignment model);

}  // namespace clausecut
