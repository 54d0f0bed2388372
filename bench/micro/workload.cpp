#include "workload.h"

#include <algorithm>

#include "base/random.h"
#include "cuts/clause_separators.h"
#include "search/relaxation/lp_state.h"
#include "search/relaxation/relaxation.h"

namespace clausecut::micro {
namespace {

constexpr Variable kInstanceVariables = 175;
constexpr std::size_t kInstanceCount = 5;
constexpr int kMaxRounds = 150;

Recording record_icca(const CnfOpt& problem) {
  Recording recording;
  const StopToken stop;
  SatOracle oracle(problem, stop);
  IntegralClauseSeparator icca;
  cut_loop(problem, [&](Point point, const SearchState& lp) {
    std::vector<Inequality> cuts = icca.separate({point, problem.names, oracle, stop, lp});
    for (const Inequality& cut : cuts) {
      recording.cores.push_back(integral_literals(point));
      recording.cuts.push_back(cut);
    }
    return cuts;
  });
  return recording;
}

}  // namespace

CnfOpt random_instance(Variable variables, std::uint64_t seed, double ratio) {
  Random random(seed);
  CnfOpt problem;
  for (Variable variable = 0; variable < variables; ++variable) {
    problem.add_variable(static_cast<int>(variable) + 1);
    const Literal costly(variable, random.coin());
    problem.weights[costly.index()] = random.below(11);
  }
  while (static_cast<double>(problem.clauses.size()) < ratio * variables) {
    Clause clause;
    while (clause.size() < 3) {
      const auto variable = static_cast<Variable>(random.below(variables));
      if (std::ranges::count(clause, variable, &Literal::variable) == 0) clause.emplace_back(variable, random.coin());
    }
    problem.clauses.add(clause);
  }
  return problem;
}

const std::vector<CnfOpt>& instances() {
  static const std::vector<CnfOpt> satisfiable = [] {
    std::vector<CnfOpt> found;
    for (std::uint64_t seed = 1; found.size() < kInstanceCount; ++seed) {
      CnfOpt problem = random_instance(kInstanceVariables, seed);
      if (solver_of(problem).solve() == SatResult::kSatisfiable) found.push_back(std::move(problem));
    }
    return found;
  }();
  return satisfiable;
}

CnfOpt knapsack_instance(Variable items, int rows) {
  constexpr std::uint64_t kLargestSize = 1000;
  Random random(1);
  CnfOpt problem;
  for (Variable item = 0; item < items; ++item) {
    problem.add_variable(static_cast<int>(item) + 1);
    problem.weights[Literal(item, false).index()] = 1 + random.below(kLargestSize / 2);
  }
  for (int row = 0; row < rows; ++row) {
    Inequality left_out;
    for (Variable item = 0; item < items; ++item) {
      const std::uint64_t size = 1 + random.below(kLargestSize);
      left_out.terms.push_back({static_cast<std::int64_t>(size), Literal(item, false)});
      left_out.at_least += static_cast<std::int64_t>(size);
      problem.weights[Literal(item, false).index()] += size / static_cast<std::uint64_t>(rows);
    }
    left_out.at_least /= 2;
    problem.add_constraint(left_out);
  }
  return problem;
}

SatSolver solver_of(const CnfOpt& problem) {
  SatSolver sat(problem.variable_count());
  for (const ClauseView clause : problem.clauses) sat.add_clause(clause);
  return sat;
}

void cut_loop(const CnfOpt& problem,
              const std::function<std::vector<Inequality>(Point, const SearchState&)>& separate) {
  Relaxation relaxation(problem);
  for (int round = 0; round < kMaxRounds && relaxation.solve() == LpStatus::kOptimal; ++round) {
    const std::vector<Inequality> cuts = separate(relaxation.point(), LpState(problem, relaxation));
    if (cuts.empty()) break;
    for (const Inequality& cut : cuts) relaxation.add(cut);
  }
}

const std::vector<Recording>& recordings() {
  static const std::vector<Recording> all = [] {
    std::vector<Recording> recorded;
    for (const CnfOpt& problem : instances()) recorded.push_back(record_icca(problem));
    return recorded;
  }();
  return all;
}

}  // namespace clausecut::micro
