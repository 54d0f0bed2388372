#pragma once

#include <span>
#include <vector>

#include "clausecut/separator.h"

namespace clausecut {

/// {0, 1/2}-cuts that `point` violates: half the sum of some `rows`, rounded up. Odd-cycle inequalities are among them.
/// They are found by Gaussian elimination modulo 2 (Koster, Zymolka and Kutschka), with bounded effort, which is added
/// to `work`. The deepest come first.
std::vector<Inequality> zero_half_cuts(std::span<const Inequality> rows, Point point, Work& work);

}  // namespace clausecut
