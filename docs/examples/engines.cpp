// The CDCL solver and the simplex, each on its own.
#include <iostream>

#include "clausecut/sat.h"
#include "clausecut/simplex.h"

using namespace clausecut;

int main() {
  const Literal x(0, true);
  const Literal y(1, true);
  SatSolver sat;
  sat.add_clause(Clause{~x, ~y});
  sat.add_clause(Clause{~x, y});
  sat.on_learned([](std::span<const Literal> clause, int /*glue*/) {
    for (const Literal literal : clause) std::cout << "learned " << literal.dimacs() << '\n';
  });
  if (sat.solve(Clause{x}) == SatResult::kUnsatisfiable) {
    std::cout << "failed " << sat.failed_assumptions().front().dimacs() << '\n';
  }

  // Minimise -2 x subject to -x - y >= -1 and -x + y >= 0; then add the cut -x >= 0 and solve from the same basis.
  Simplex lp(std::vector<LpColumn>{{.cost = -2}, {.cost = 0}});
  lp.add_row(std::vector<LpEntry>{{0, -1}, {1, -1}}, -1);
  lp.add_row(std::vector<LpEntry>{{0, -1}, {1, 1}}, 0);
  if (lp.solve() == LpStatus::kOptimal) std::cout << "x = " << lp.point()[0] << '\n';
  lp.add_row(std::vector<LpEntry>{{0, -1}}, 0);
  if (lp.solve() == LpStatus::kOptimal) std::cout << "bound " << to_string(lp.lower_bound()) << '\n';
}
