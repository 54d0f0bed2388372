#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "base/random.h"
#include "clausecut/solver.h"
#include "cli/commands.h"
#include "io/output_file.h"
#include "io/paths.h"
#include "io/read.h"
#include "io/write.h"

namespace clausecut::cli {
namespace {

/// Far above the threshold no formula is satisfiable, and the draws must end.
constexpr int kMostDraws = 1000;

void require_that(bool condition, std::string_view rule) {
  if (!condition) throw std::invalid_argument(fmt::format("clausecut generate: {}", rule));
}

Problem draw_formula(Random& random, Variable variables, std::uint64_t clauses, std::uint32_t width) {
  Problem problem;
  problem.declare_variables(variables);
  Clause clause;
  for (std::uint64_t count = 0; count < clauses; ++count) {
    clause.clear();
    while (clause.size() < width) {
      const auto variable = static_cast<Variable>(random.below(variables));
      if (std::ranges::find(clause, variable, &Literal::variable) == clause.end()) {
        clause.emplace_back(variable, random.coin());
      }
    }
    problem.add_hard(clause);
  }
  return problem;
}

/// Look-ahead refutes a random formula hundreds of times as fast as the SAT solver alone.
bool has_model(const Problem& problem) {
  Solver solver;
  for (const ClauseView clause : problem.hard()) {
    std::vector<int> numbers(clause.size());
    std::ranges::transform(clause, numbers.begin(), &Literal::dimacs);
    solver.add_hard(numbers);
  }
  return solver.solve().status != Status::kUnsatisfiable;
}

Problem random_formula(const GenerateArguments& arguments, Random& random) {
  require_that(arguments.width <= arguments.variables, "--width exceeds --variables");
  const std::uint64_t clauses =
      arguments.clauses ? *arguments.clauses : std::llround(arguments.ratio * arguments.variables);
  require_that(clauses <= std::numeric_limits<std::uint32_t>::max(), "that is more than 2^32 clauses");
  for (int draw = 1;; ++draw) {
    Problem problem = draw_formula(random, arguments.variables, clauses, arguments.width);
    if (!arguments.satisfiable || has_model(problem)) return problem;
    require_that(draw < kMostDraws, fmt::format("none of {} formulas was satisfiable: ask for fewer clauses", draw));
  }
}

Problem given_formula(const std::string& path) {
  Problem problem = io::read_problem(path, {true, nullptr, complain, {}}).value().problem;
  if (!problem.soft().empty() || !problem.constraints().empty()) {
    throw std::invalid_argument(path + ": expected a CNF, but this has an objective or linear constraints");
  }
  return problem;
}

/// A negative coefficient c on x becomes the weight -c on not x, since many solvers refuse negative weights.
/// Returns the constant that this drops.
Cost add_objective(Problem& problem, Random& random, std::int64_t least, std::int64_t most) {
  Cost constant = 0;
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    const std::int64_t coefficient = least + static_cast<std::int64_t>(random.below(most - least + 1));
    if (coefficient != 0) problem.add_objective_term({std::abs(coefficient), Literal(variable, coefficient > 0)});
    constant += std::min<std::int64_t>(coefficient, 0);
  }
  return constant;
}

}  // namespace

int generate(const GenerateArguments& arguments) {
  require_that(arguments.min_weight <= arguments.max_weight, "--min-weight exceeds --max-weight");
  io::refuse_overwriting(arguments.from, {arguments.output});
  // The formula is drawn first, so one seed gives one formula under every range of weights.
  Random random(arguments.seed);
  Problem problem = arguments.from.empty() ? random_formula(arguments, random) : given_formula(arguments.from);
  const Cost constant = add_objective(problem, random, arguments.min_weight, arguments.max_weight);

  io::OutputFile out(arguments.output);
  out.stream() << fmt::format(
      "c clausecut generate: {} variables, {} clauses, seed {}\n"
      "c The objective has coefficients from [{}, {}]; its value is the cost minus {}.\n",
      problem.variable_count(), problem.hard().size(), arguments.seed, arguments.min_weight, arguments.max_weight,
      to_string(-constant));
  io::write_wcnf(out.stream(), problem, io::Dialect::kCurrent);
  out.commit();
  return 0;
}

}  // namespace clausecut::cli
