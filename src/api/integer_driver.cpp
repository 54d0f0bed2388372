#include "api/integer_driver.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "api/boxing.h"
#include "api/dimacs.h"
#include "api/user_view.h"
#include "io/number.h"

namespace clausecut {

IntegerDriver::IntegerDriver(const Problem& problem, std::vector<int> assumptions, std::optional<Solution> start)
    : problem_(problem), assumptions_(std::move(assumptions)), start_(std::move(start)) {}

void IntegerDriver::attach(Settings settings, Callbacks callbacks) {
  settings_ = std::move(settings);
  callbacks_ = std::move(callbacks);
}

void IntegerDriver::lower_within(const Box& box) {
  Variable variables = 0;
  for (const int literal : assumptions_) variables = std::max(variables, checked_literal(literal).variable() + 1);
  Driver& driver = driver_.emplace(digits_.emplace(problem_, box, variables).take_problem(), settings_.optimizer);
  if (start_) driver.set_start(digits_->with_digits(start_->model, start_->integers));
}

bool IntegerDriver::prepare(Kept kept, const Problem& weighted) {
  if (driver_) return true;
  // A proof is about the bounds that anyone finds for the problem.
  const bool proving = !settings_.options.proof.empty();
  Boxing boxing = find_box(weighted, {kept, assumptions_, callbacks_, proving ? std::nullopt : start_});
  unbounded_ = boxing.unbounded;
  if (unbounded_ && proving) throw std::invalid_argument("the problem is unbounded, of which no proof can be written");
  if (boxing.solution) start_ = std::move(boxing.solution);
  if (boxing.box) lower_within(*boxing.box);
  if (driver_ && driver_->problem().decimals() < problem_.decimals()) {
    driver_.reset();
    throw std::overflow_error(
        "the objective spans over 30 digits between the derived bounds: give the integers closer ones");
  }
  return driver_.has_value();
}

Result IntegerDriver::unprepared() const {
  Result result;
  if (unbounded_) result.status = Status::kUnbounded;
  if (!settings_.options.proof.empty())
    result.proof_error = settings_.options.proof + ": the solve stopped before its proof began";
  put_in_user_sense(result, problem_.maximizes());
  return result;
}

Driver& IntegerDriver::driver() {
  Driver& driver = driver_.value();
  const double unit = std::pow(10.0, problem_.decimals() - driver.problem().decimals());
  driver.options() = settings_.options;
  driver.extensions() = with_bounds_shown(settings_.extensions, [unit](double value) { return unit * value; });
  driver.set_statement(settings_.statement);
  Callbacks& calls = driver.callbacks() = callbacks_;
  if (calls.on_solution) calls.on_solution = [this](const Solution& found) { callbacks_.on_solution(lifted(found)); };
  if (calls.on_lower_bound)
    calls.on_lower_bound = [this](Cost bound) { callbacks_.on_lower_bound(lifted_bound(bound, false)); };
  if (calls.on_upper_bound)
    calls.on_upper_bound = [this](Cost bound) { callbacks_.on_upper_bound(lifted_bound(bound, true)); };
  if (!calls.lazy_constraints) return driver;
  calls.lazy_constraints = [this](const Solution& found) {
    const Solution candidate = lifted(found);
    std::vector<Inequality> rows = callbacks_.lazy_constraints(candidate);
    for (const Inequality& row : rows) require_declared(row, static_cast<Variable>(candidate.model.size()));
    return rows;
  };
  return driver;
}

Solution IntegerDriver::lifted(Solution solution) const {
  solution.integers = digits_.value().take_digits(solution.model);
  if (problem_.integers().violation(from_user(problem_, solution.model),
                                    problem_.integers().values_of(solution.integers))) {
    throw std::logic_error("internal error: a solution does not hold for the integers as given");
  }
  solution.cost = shown_cost(problem_, io::parse_decimal(solution.exact_cost).value());
  return solution;
}

// Where costs are shown rounded, a bound must not seem to meet a cost that it has not met.
Cost IntegerDriver::lifted_bound(Cost bound, bool upper) const {
  const int decimals = driver_.value().problem().decimals();
  if (decimals == problem_.decimals() || absolute_value(bound) == kInfiniteCost) return bound;
  const Decimal exact{bound, -decimals};
  return to_cost(upper ? exact.in_units(problem_.decimals()) + 1 : exact.units_below(problem_.decimals()) - 1);
}

void IntegerDriver::drop_digit_costs(std::vector<std::size_t>& softs) const {
  std::erase_if(softs, [&](std::size_t soft) {
    return soft >= problem_.soft().size() ||
           std::ranges::binary_search(problem_.integers().costs, soft, {}, &IntegerCost::soft);
  });
}

Result IntegerDriver::lifted(Result result) const {
  const Cost cost = result.cost;
  if (result.has_solution()) static_cast<Solution&>(result) = lifted(Solution(result));
  result.lower_bound = result.lower_bound == cost ? result.cost : lifted_bound(result.lower_bound, false);
  result.upper_bound = result.upper_bound == cost ? result.cost : lifted_bound(result.upper_bound, true);
  drop_digit_costs(result.falsified);
  const double unit = std::pow(10.0, problem_.decimals() - driver_.value().problem().decimals());
  for (std::optional<double>* bound : {&result.statistics.root_lp_bound, &result.statistics.root_bound}) {
    if (*bound) **bound *= unit;
  }
  return result;
}

Result IntegerDriver::solve() {
  if (!prepare(Kept::kAnOptimum, problem_)) return unprepared();
  return lifted(driver().solve(from_user(driver_.value().problem(), assumptions_)));
}

LexicographicResult IntegerDriver::solve_lexicographic(const std::vector<Objective>& objectives) {
  Problem by_first = problem_;
  // A top is about all weights.
  if (!problem_.top()) by_first.set_weights(problem_.weights().only(objectives.front()));
  LexicographicResult result;
  if (!prepare(problem_.top() ? Kept::kAllSolutions : Kept::kAllOptima, by_first)) {
    result.status = unprepared().status;
    return result;
  }
  std::vector<Objective> whole(objectives.size());
  for (std::size_t at = 0; at < whole.size(); ++at) whole[at] = digits_.value().with_digit_costs(objectives[at]);
  result = driver().solve_lexicographic(whole, assumptions_);
  if (!result.costs.empty()) static_cast<Solution&>(result) = lifted(Solution(result));
  for (std::size_t at = 0; at < result.costs.size(); ++at) {
    result.costs[at] = shown_cost(problem_, io::parse_decimal(result.exact_costs[at]).value());
  }
  drop_digit_costs(result.falsified);
  return result;
}

Enumeration IntegerDriver::lowered(const Enumeration& which) const {
  Enumeration plain{which.only_optima, which.limit, which.distinct_on};
  // A number that the user has not declared must not meet a digit. If nothing else is left, it tells none apart.
  const auto unused = static_cast<int>(driver_.value().problem().user_variable_count()) + 1;
  for (int& variable : plain.distinct_on) {
    if (checked_literal(variable).variable() >= problem_.user_variable_count()) variable = unused;
  }
  for (const Integer integer : which.distinct_on_integers) {
    for (const int digit : digits_.value().digits_of(integer.index)) plain.distinct_on.push_back(digit);
  }
  if (!which.distinct_on_integers.empty()) plain.distinct_on.push_back(unused);
  return plain;
}

EnumerationResult IntegerDriver::enumerate(const Enumeration& which,
                                           const std::function<bool(const Solution&)>& visit) {
  if (!prepare(which.only_optima ? Kept::kAllOptima : Kept::kAllSolutions, problem_)) return {unprepared()};
  const Enumeration plain = lowered(which);
  const Problem& problem = driver_.value().problem();
  EnumerationResult outcome = driver().enumerate(
      plain, from_user(problem, plain.distinct_on), [&](const Solution& next) { return visit(lifted(next)); },
      from_user(problem, assumptions_));
  outcome.best = lifted(std::move(outcome.best));
  return outcome;
}

Result IntegerDriver::next_solution() {
  if (!driver_) {
    if (!prepare(which_.value().only_optima ? Kept::kAllOptima : Kept::kAllSolutions, problem_)) return unprepared();
    const Enumeration plain = lowered(which_.value());
    const Problem& problem = driver_.value().problem();
    driver().start_enumeration(plain, from_user(problem, plain.distinct_on), from_user(problem, assumptions_));
  }
  return lifted(driver().next_solution());
}

}  // namespace clausecut
