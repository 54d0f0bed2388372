#include <fmt/core.h>

#include <stdexcept>

#include "cli/commands.h"
#include "cli/output_file.h"
#include "io/read.h"
#include "io/solution.h"

namespace clausecut::cli {
namespace {

constexpr int kInvalidExit = 2;
/// A message shows this many literals or terms.
constexpr std::size_t kLongestExcerpt = 10;

template <typename Items, typename Show>
std::string excerpt(const Items& items, Show show) {
  std::string text;
  for (std::size_t i = 0; i < std::min(items.size(), kLongestExcerpt); ++i) text += show(items[i]) + ' ';
  return items.size() > kLongestExcerpt ? text + "... " : text;
}

std::optional<std::string> find_fault(const Problem& problem, const io::ClaimedSolution& claimed) {
  if (claimed.first_missing < problem.variable_count()) {
    return fmt::format("variable {} has no value", claimed.first_missing + 1);
  }
  for (std::size_t index = 0; index < problem.hard().size(); ++index) {
    if (satisfies(claimed.model, problem.hard()[index])) continue;
    return fmt::format(
        "hard clause {} is falsified: {}0", index + 1,
        excerpt(problem.hard()[index], [](Literal literal) { return std::to_string(literal.dimacs()); }));
  }
  for (const Inequality& constraint : problem.constraints()) {
    if (satisfies(claimed.model, constraint)) continue;
    const auto show = [](const Term& term) {
      return fmt::format("{:+} {}x{}", term.coefficient, term.literal.positive() ? "" : "~",
                         term.literal.variable() + 1);
    };
    return fmt::format("a constraint is violated: {}>= {}", excerpt(constraint.terms, show), constraint.at_least);
  }
  const Cost cost = problem.cost(claimed.model);
  if (claimed.cost && claimed.cost->in_units(problem.decimals()) != cost) {
    return fmt::format("the model costs {}, which is not what the last 'o' line says",
                       to_string(cost, problem.decimals()));
  }
  return std::nullopt;
}

}  // namespace

int verify(const VerifyArguments& arguments) {
  if (arguments.input == "-" && arguments.solution == "-") {
    throw std::invalid_argument("clausecut verify: only one of the two files can be standard input");
  }
  const Problem problem =
      io::read_problem(arguments.input, {arguments.hard_cnf, nullptr, complain, {}}).value().problem;
  const io::ClaimedSolution claimed = io::read_solution(io::open_file(arguments.solution, nullptr), arguments.solution);
  const std::optional<std::string> fault = find_fault(problem, claimed);
  OutputFile out("-");
  out.stream() << (fault ? "invalid: " + *fault
                         : "valid: cost " + to_string(problem.cost(claimed.model), problem.decimals()))
               << '\n';
  out.flush();
  return fault ? kInvalidExit : 0;
}

}  // namespace clausecut::cli
