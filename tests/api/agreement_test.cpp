#include <array>

#include "api/reference.h"
#include "base/technique.h"

namespace clausecut::testing {
namespace {

// Problems past the reach of brute force, on which the engines have real work to do and to share.
class MidSizeProblem {
 public:
  explicit MidSizeProblem(std::uint64_t seed) : random_(seed), variables_(20 + below(30)), scale_(below(4)) {
    switch (below(7)) {
      case 0:  // near the threshold of satisfiability
        repeat(3 * variables_ + below(variables_), [&] { solver.add_hard(literals(3, 0)); });
        price_variables(0);
        break;
      case 1:  // covering
        repeat(3 * variables_, [&] { solver.add_hard(literals(2 + below(3), 1)); });
        price_variables(-1);
        break;
      case 2:  // packing
        repeat(variables_, [&] { solver.add_cardinality(literals(2 + below(4), 1), Relation::kAtMost, 1); });
        price_variables(1);
        break;
      case 3:  // mostly soft
        variables_ /= 2;
        repeat(variables_, [&] { solver.add_hard(literals(3, 0)); });
        repeat(6 * variables_, [&] { solver.add_soft(literals(2 + below(2), 0), weight()); });
        break;
      case 4:  // a dense graph of conflicts
        repeat(9 * variables_, [&] { solver.add_hard(literals(2, -1)); });
        price_variables(1);
        break;
      case 5:  // a cut
        variables_ /= 2;
        repeat(3 * variables_, [&] { add_edge(); });
        break;
      default:  // a circuit
        price_variables(0);
        repeat(variables_, [&] { add_gate(); });
        repeat(variables_, [&] { solver.add_soft(literals(1 + below(2), 0), weight()); });
    }
  }

  // Returns the assumptions for the next solve.
  Literals change() {
    solver.set_weight(below(10), weight());
    solver.add_soft(literals(1 + below(2), 0), weight());
    return literals(below(2), 0);
  }

  Solver solver;

 private:
  int below(int bound) { return static_cast<int>(random_.below(bound)); }
  int signed_as(int variable, int sign) { return variable * (sign != 0 ? sign : random_.coin() ? 1 : -1); }
  std::int64_t weight() {
    const std::int64_t small = 1 + below(scale_ == 0 ? 1 : scale_ == 1 ? 10 : 1000);
    return scale_ == 3 ? ((small % 3) << 55) + small : small;
  }

  static void repeat(int times, const std::function<void()>& action) {
    for (; times > 0; --times) action();
  }

  Literals literals(int size, int sign) {
    Literals clause;
    while (std::ssize(clause) < size) {
      const int literal = signed_as(1 + below(variables_), sign);
      if (std::ranges::count(clause, literal) == 0) clause.push_back(literal);
    }
    return clause;
  }

  void price_variables(int preferred_sign) {
    for (int variable = 1; variable <= variables_; ++variable) {
      const int literal = signed_as(variable, preferred_sign);
      if (preferred_sign != 0 || below(4) != 0) solver.add_soft({literal}, weight());
    }
  }

  void add_edge() {
    const Literals ends = literals(2, 1);
    const std::int64_t amount = weight();
    for (const int sign : {1, -1}) solver.add_soft({sign * ends[0], sign * ends[1]}, amount);
  }

  void add_gate() {
    const Literals inputs = literals(2, 0);
    const int output = ++variables_;
    solver.add_hard({output, -inputs[0], -inputs[1]});
    for (const int input : inputs) solver.add_hard({-output, input});
  }

  Random random_;
  int variables_;
  int scale_;
};

// Every solution is checked, so a wrong optimum is too high, and any solve that does better exposes it.
TEST(Agreement, MethodsAndMixesOfTechniquesFindTheSameOptimaAsAProblemChanges) {
  const Seeds seeds(14);
  for (std::uint64_t seed = seeds.first; seed < seeds.end; ++seed) {
    Random random(seed);
    std::array<std::optional<Cost>, 3> agreed;
    for (int run = 0; run < 8; ++run) {
      MidSizeProblem problem(seed);
      Options& options = problem.solver.options();
      options.method = run < 5 ? static_cast<Method>(run) : Method::kAuto;
      options.tree_cuts = random.below(4) == 0 && family_of(options.method) == kInPaper;
      options.threads = run == 7 ? 3 : 1;
      std::string trace = "seed " + std::to_string(seed) + ", run " + std::to_string(run) + ", without";
      for (const std::string_view name : kTechniqueNames) {
        const bool drop = run == 5 ? name == "cores" || name == "lp" : run > 5 && random.below(3) == 0;
        if (drop) trace += " " + *options.without.emplace(name).first;
      }
      Literals assumptions;
      for (std::optional<Cost>& optimum : agreed) {
        Result result;
        ASSERT_NO_THROW(result = problem.solver.solve(assumptions)) << trace;
        ASSERT_EQ(to_string(result.lower_bound), to_string(result.cost)) << trace;
        ASSERT_EQ(to_string(result.cost), to_string(optimum.value_or(result.cost))) << trace;
        optimum = result.cost;
        assumptions = problem.change();
      }
    }
  }
}

}  // namespace
}  // namespace clausecut::testing
