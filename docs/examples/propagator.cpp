// A constraint of one's own inside the SAT solver: eight queens, where the clauses only ask for a queen in each row.

#include <clausecut/sat.h>

#include <cstdlib>
#include <iostream>
#include <vector>

using clausecut::Literal;

constexpr int kSize = 8;

Literal queen(int square) { return Literal::from_dimacs(square + 1); }

class NoAttacks : public clausecut::Propagator {
 public:
  bool propagate(clausecut::PartialAssignment& assignment) override {
    while (seen_ < assignment.trail().size()) {
      const Literal placed = assignment.trail()[seen_++];
      for (int square = 0; placed.positive() && square < kSize * kSize; ++square) {
        if (!attacks(placed.dimacs() - 1, square) || assignment.is_true(~queen(square))) continue;
        attackers_[square] = placed;
        assignment.imply(~queen(square));
      }
    }
    return true;
  }

  clausecut::Clause explain(Literal implied) override { return {attackers_[implied.variable()]}; }
  void backtrack(std::size_t size) override { seen_ = seen_ < size ? seen_ : size; }

 private:
  static bool attacks(int from, int to) {
    const int down = std::abs(from / kSize - to / kSize);
    const int across = std::abs(from % kSize - to % kSize);
    return from != to && (down == 0 || across == 0 || down == across);
  }

  std::size_t seen_ = 0;
  std::vector<Literal> attackers_ = std::vector<Literal>(std::size_t{kSize} * kSize);
};

int main() {
  clausecut::SatSolver solver;
  for (int row = 0; row < kSize; ++row) {
    clausecut::Clause somewhere;
    for (int column = 0; column < kSize; ++column) somewhere.push_back(queen(row * kSize + column));
    solver.add_clause(somewhere);
  }
  NoAttacks no_attacks;
  solver.set_propagator(&no_attacks);

  int boards = 0;
  for (; solver.solve() == clausecut::SatResult::kSatisfiable; ++boards) {
    clausecut::Clause another;
    for (int square = 0; square < kSize * kSize; ++square) {
      if (solver.model()[square]) another.push_back(~queen(square));
    }
    solver.add_clause(another);
  }
  std::cout << boards << " boards\n";
}
