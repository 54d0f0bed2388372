#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "api/user_view.h"
#include "cli/commands.h"
#include "io/output_file.h"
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

std::string describe_violation(const io::Input& input, const io::Notation& notation, std::size_t index) {
  const Inequality& constraint = input.problem.constraints()[index];
  const auto is_hidden = [&](const Term& term) {
    return input.problem.auxiliaries().contains(term.literal.variable());
  };
  const std::int64_t line = input.constraint_lines[index];
  if (std::ranges::any_of(constraint.terms, is_hidden))
    return fmt::format("a constraint is violated: see line {}", line);
  const auto show = [&](const Term& term) {
    return fmt::format("{:+} {}{}", term.coefficient, term.literal.positive() ? "" : "~",
                       notation.name(term.literal.variable()));
  };
  return fmt::format("a constraint is violated: {}>= {}", excerpt(constraint.terms, show), constraint.at_least);
}

/// Another solver may have summed decimal weights in doubles, and printed that sum.
bool agrees(const Decimal& claimed, const Decimal& cost, const Problem& problem, const Assignment& model) {
  if (claimed.compare(cost) == 0) return true;
  const int places = std::max(-cost.exponent, -claimed.exponent);
  const std::vector<std::size_t> paid = problem.falsified_soft(model);
  BigInteger span = 0;
  for (const std::size_t soft : paid) span += abs(problem.weights().as_decimal(soft).in_units(places));
  const BigInteger error = abs(claimed.in_units(places) - cost.in_units(places));
  return problem.weights().wide() && cost.exponent < 0 &&
         error << (std::numeric_limits<double>::digits - 1) <= span * paid.size();
}

struct Verdict {
  bool valid = false;
  std::string text;
};

Verdict judge_columns(const Problem& problem, const io::ClaimedSolution& claimed) {
  const std::optional<Decimal> cost = problem.evaluate({}, claimed.values);
  if (!cost) return {false, problem.integers().violation({}, claimed.values).value()};
  if (claimed.cost && claimed.cost->compare(*cost) != 0) {
    return {false, fmt::format("the model costs {}, which is not what the last 'o' line says", cost->text())};
  }
  return {true, "cost " + cost->text()};
}

Verdict judge(const io::Input& input, const io::Notation& notation, const io::ClaimedSolution& claimed) {
  const Problem& problem = input.problem;
  if (const std::optional<Variable> missing = claimed.first_missing) {
    const std::string name = notation.names().empty() ? std::to_string(*missing + 1) : notation.name(*missing);
    return {false, fmt::format("variable {} has no value", name)};
  }
  if (input.has_columns()) return judge_columns(problem, claimed);
  const Assignment model = from_user(problem, claimed.model);
  for (std::size_t index = 0; index < problem.hard().size(); ++index) {
    if (satisfies(model, problem.hard()[index])) continue;
    const auto show = [](Literal literal) { return std::to_string(literal.dimacs()); };
    return {false, fmt::format("hard clause {} is falsified: {}0", index + 1, excerpt(problem.hard()[index], show))};
  }
  for (std::size_t index = 0; index < problem.constraints().size(); ++index) {
    if (!satisfies(model, problem.constraints()[index])) return {false, describe_violation(input, notation, index)};
  }
  const Decimal cost = problem.in_user_sense(problem.cost(model));
  const std::string shown = cost.text();
  if (problem.top() && !problem.is_feasible(model)) {
    return {false, fmt::format("the model costs {}, which is not below the top of {}", shown, problem.top()->text())};
  }
  if (claimed.cost && !agrees(*claimed.cost, cost, problem, model)) {
    return {false, fmt::format("the model costs {}, which is not what the last 'o' line says", shown)};
  }
  return {true, "cost " + shown};
}

}  // namespace

int verify(const VerifyArguments& arguments) {
  if (arguments.input == "-" && arguments.solution == "-") {
    throw std::invalid_argument("clausecut verify: only one of the two files can be standard input");
  }
  const io::Input input = io::read_problem(arguments.input, {arguments.hard_cnf, nullptr, complain, {}, true}).value();
  const io::Notation notation(input);
  const Verdict verdict = judge(
      input, notation, io::read_solution(io::open_file(arguments.solution, nullptr), arguments.solution, notation));
  io::OutputFile out("-");
  out.stream() << (verdict.valid ? "valid: " : "invalid: ") << verdict.text << '\n';
  out.flush();
  return verdict.valid ? 0 : kInvalidExit;
}

}  // namespace clausecut::cli
