// A separator that widens ICCA: it assumes the literals that are nearly true, as well as those that are.
#include <algorithm>
#include <iostream>

#include "clausecut/solver.h"

using namespace clausecut;

class NearlyIntegralSeparator : public Separator {
 public:
  std::string name() const override { return "nearly-integral"; }

  std::vector<Inequality> separate(const SeparationContext& context) override {
    const auto shortfall = [&](Literal literal) { return 1 - value_at(context.point, literal); };
    Clause nearest;
    for (Variable v = 0; v < context.point.size(); ++v) nearest.emplace_back(v, context.point[v] >= 0.5);
    std::ranges::stable_sort(nearest, {}, shortfall);

    // While their shortfalls sum to less than 1, the point violates the clause that forbids these literals.
    Clause assumptions;
    double total = 0;
    for (const Literal literal : nearest) {
      total += shortfall(literal);
      if (total < 0.99) assumptions.push_back(literal);
    }
    if (context.oracle.solve(assumptions) != SatResult::kUnsatisfiable) return {};

    Clause implied;
    for (const Literal failed : context.oracle.failed_assumptions()) implied.push_back(~failed);
    return {Inequality::of_clause(context.oracle.strengthen(implied))};
  }
};

int main() {
  Solver solver;
  solver.options().method = Method::kIcca;
  solver.options().check_cuts = true;
  solver.add_hard({-1, -2});  // The paper's Section 3.4: at the LP point (1/2, 1/2), ICCA has nothing to assume.
  solver.add_hard({-1, 2});
  solver.add_objective_term(1, -4);
  solver.add_objective_term(2, 1);
  solver.extensions().separators.push_back(std::make_shared<NearlyIntegralSeparator>());
  solver.extensions().on_cut = [](const Inequality& cut, std::string_view separator) {
    for (const Term& term : cut.terms) std::cout << term.literal.dimacs() << ' ';
    std::cout << "from " << separator << '\n';
  };
  const Result result = solver.solve();
  std::cout << "cost " << to_string(result.cost) << '\n';
}
