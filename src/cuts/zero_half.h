#pragma once

#include <span>
#include <vector>

#include "clausecut/separator.h"

namespace clausecut {

/// {0, 1/2}-cuts that `point` violates: half the sum of some `rows`, rounded up. Odd-cycle inequalities are among them.
/// They are found by Gaussian elimination modulo 2 (Koster, Zymolka and Kutschka). Finding the sums may take `budget`,
/// and so may forming their cuts; the effort is added to `work`. The deepest cuts come first. `sums`, unless it is
/// null, gets the positions in `rows` behind each.
std::vector<Inequality> zero_half_cuts(std::span<const Inequality> rows, Point point, Work budget, Work& work,
                                       std::vector<std::vector<std::size_t>>* sums = nullptr);

}  // namespace clausecut
