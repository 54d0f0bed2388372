// Solves a problem after each of 100 small changes, with one solver and with a fresh one each time, and compares CPU
// time and answers. With no file it times solves of small generated problems.
//
//   incremental_bench [--hostile] [FILE...]
//
// The changes take turns: a hard clause, a soft clause, a weight up, a weight down, an assumption. They are drawn
// blindly, or with --hostile so that each one works against the last optimum. A hard clause that leaves no
// solution is skipped, since it would make all later solves trivial.
#include <fmt/core.h>

#include <ctime>
#include <exception>
#include <optional>
#include <string>
#include <vector>

#include "api/driver.h"
#include "base/random.h"
#include "io/read.h"

namespace clausecut {
namespace {

constexpr int kChanges = 100;

template <typename Call>
Result timed(double& seconds, Call call) {
  const std::clock_t start = std::clock();
  Result result = call();
  seconds += static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  return result;
}

class Changer {
 public:
  explicit Changer(bool hostile) : hostile_(hostile) {}

  // Returns the assumptions for the next solve.
  Clause change(Problem& problem, int step, const Assignment& optimum) {
    const std::size_t soft = pick_soft(problem, optimum, step % 5 == 3);
    const std::int64_t weight = problem.weights().units()[soft];
    const std::int64_t half = (weight + 1) / 2;
    switch (step % 5) {
      case 0:
        problem.add_hard(pick_literals(3, optimum));
        break;
      case 1:
        problem.add_soft(pick_literals(2, optimum), weight);
        break;
      case 2:
        problem.set_weight(soft, weight + half);
        break;
      case 3:
        problem.set_weight(soft, weight - half);
        break;
      default:
        return pick_literals(1, optimum);
    }
    return {};
  }

 private:
  Clause pick_literals(int count, const Assignment& optimum) {
    Clause literals;
    while (std::ssize(literals) < count) {
      const auto variable = static_cast<Variable>(random_.below(optimum.size()));
      literals.emplace_back(variable, hostile_ ? !optimum[variable] : random_.coin());
    }
    return literals;
  }

  std::size_t pick_soft(const Problem& problem, const Assignment& optimum, bool satisfied) {
    std::size_t soft = 0;
    for (std::size_t tries = 0; tries < problem.soft().size(); ++tries) {
      soft = random_.below(problem.soft().size());
      if (!hostile_ || satisfies(optimum, problem.soft()[soft]) == satisfied) break;
    }
    return soft;
  }

  bool hostile_;
  Random random_{1};
};

void compare(const std::string& path, bool hostile) {
  Driver driver(io::read_problem(path).value().problem);
  Result last = driver.solve({});
  if (!last.has_solution() || driver.problem().soft().empty()) {
    throw std::runtime_error(path + " has nothing to optimise");
  }
  Changer changer(hostile);
  double incremental = 0;
  double fresh = 0;
  for (int step = 0; step < kChanges; ++step) {
    Problem changed = driver.problem();
    const Clause assumptions = changer.change(changed, step, last.model);
    Driver newcomer(changed);
    double seconds = 0;
    const Result expected = timed(seconds, [&] { return newcomer.solve(assumptions); });
    if (!expected.has_solution() && assumptions.empty()) continue;
    fresh += seconds;
    driver.change_problem() = std::move(changed);
    const Result result = timed(incremental, [&] { return driver.solve(assumptions); });
    if (result.cost != expected.cost) throw std::logic_error(path + ": answers differ at step " + std::to_string(step));
    if (assumptions.empty()) last = result;
  }
  fmt::print("{}: fresh {:.3f} s, incremental {:.3f} s, {:.1f} times as fast\n", path, fresh, incremental,
             fresh / incremental);
}

// Two hard clauses of three literals and one weighted soft literal for each variable.
void time_small_solves(Variable variables) {
  constexpr int kSolves = 500;
  Random random(1);
  const auto literal = [&] { return Literal(static_cast<Variable>(random.below(variables)), random.coin()); };
  double seconds = 0;
  for (int solve = 0; solve < kSolves; ++solve) {
    Problem problem;
    for (Variable variable = 0; variable < variables; ++variable) {
      for (int count = 0; count < 2; ++count) problem.add_hard(Clause{literal(), literal(), literal()});
      problem.add_objective_term({static_cast<std::int64_t>(1 + random.below(10)), Literal(variable, true)});
    }
    timed(seconds, [&] { return Driver(std::move(problem)).solve({}); });
  }
  fmt::print("{} variables: {:.3f} ms a solve\n", variables, 1000 * seconds / kSolves);
}

}  // namespace
}  // namespace clausecut

int main(int argc, char** argv) try {
  std::vector<std::string> paths(argv + 1, argv + argc);
  const bool hostile = std::erase(paths, "--hostile") > 0;
  for (const std::string& path : paths) clausecut::compare(path, hostile);
  if (paths.empty()) {
    for (const unsigned variables : {10, 20, 40}) clausecut::time_small_solves(variables);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
