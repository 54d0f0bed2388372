#include "clausecut/solver.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "api/boxing.h"
#include "api/conversion.h"
#include "api/dimacs.h"
#include "api/driver.h"
#include "api/user_view.h"
#include "io/read.h"

namespace clausecut {
namespace {

Decimal minimised(const Problem& problem, std::int64_t weight) {
  const Decimal exact{weight, -problem.decimals()};
  return problem.maximizes() ? -exact : exact;
}

std::uint32_t to_column(Integer integer) {
  return static_cast<std::uint32_t>(std::min<std::size_t>(integer.index, kMaxVariables));
}

WideConstraint to_wide(const std::vector<LinearTerm>& terms, Relation relation, std::int64_t bound) {
  WideConstraint constraint{{}, relation, bound};
  for (const LinearTerm& term : terms) constraint.terms.push_back({term.coefficient, checked_literal(term.literal)});
  return constraint;
}

}  // namespace

std::string_view version() { return CLAUSECUT_VERSION; }

bool Solution::value(int literal) const {
  const Literal checked = checked_literal(literal);
  if (cost == kInfiniteCost && model.empty())
    throw std::out_of_range("there is no solution, so no literal has a value");
  if (checked.variable() >= model.size()) {
    throw std::out_of_range("the model has no variable " + std::to_string(checked.variable() + 1));
  }
  return holds(model, checked);
}

Solver::Solver(Options options) : driver_(std::make_unique<Driver>()) { driver_->options() = std::move(options); }
Solver::Solver(std::unique_ptr<Driver> driver) : driver_(std::move(driver)) {}
Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

Solver Solver::from_file(const std::string& path, const FileOptions& options) {
  io::ReadOptions read_options;
  read_options.hard_cnf = options.hard_cnf;
  read_options.on_warning = options.on_warning;
  return Solver(std::make_unique<Driver>(std::move(io::read_problem(path, read_options).value().problem)));
}

bool Solver::maximizes() const { return driver_->problem().maximizes(); }
const std::vector<std::string>& Solver::variable_names() const { return driver_->problem().names(); }

std::vector<IntegerName> Solver::integer_names() const {
  std::vector<IntegerName> names;
  for (const IntegerColumn& column : driver_->problem().integers().columns)
    names.push_back({column.name, column.places});
  return names;
}

int Solver::variable_count() const { return static_cast<int>(driver_->problem().user_variable_count()); }

int Solver::new_variable() {
  declare_variables(variable_count() + 1);
  return variable_count();
}

void Solver::declare_variables(int count) {
  if (count < 0) throw std::invalid_argument("a number of variables cannot be negative");
  Problem& problem = driver_->change_problem();
  problem.declare_variables(static_cast<std::uint64_t>(count) + problem.auxiliaries().size());
}

int Solver::decimals() const { return driver_->problem().decimals(); }
void Solver::set_decimals(int decimals) { driver_->change_problem().set_places(decimals); }

void Solver::add_hard(const std::vector<int>& clause) {
  Problem& problem = driver_->change_problem();
  problem.add_hard(from_user(problem, clause));
}

std::size_t Solver::add_soft(const std::vector<int>& clause, std::int64_t weight) {
  Problem& problem = driver_->change_problem();
  return problem.add_soft(from_user(problem, clause), minimised(problem, weight));
}

std::size_t Solver::add_objective_term(int literal, std::int64_t coefficient) {
  return add_soft({(~checked_literal(literal)).dimacs()}, coefficient);
}

void Solver::set_weight(std::size_t soft, std::int64_t weight) {
  Problem& problem = driver_->change_problem();
  problem.set_weight(soft, minimised(problem, weight));
}

void Solver::add_cardinality(const std::vector<int>& literals, Relation relation, std::int64_t bound) {
  Problem& problem = driver_->change_problem();
  problem.add_constraint(Inequality::of_clause(from_user(problem, literals)).terms, relation, bound);
}

void Solver::add_linear(const std::vector<LinearTerm>& terms, Relation relation, std::int64_t bound) {
  Problem& problem = driver_->change_problem();
  std::vector<Term> checked;
  checked.reserve(terms.size());
  for (const LinearTerm& term : terms) {
    checked.push_back({term.coefficient, problem.auxiliaries().from_user(checked_literal(term.literal))});
  }
  problem.add_constraint(checked, relation, bound);
}

void Solver::add_linear_if(const std::vector<int>& conditions, const std::vector<LinearTerm>& terms, Relation relation,
                           std::int64_t bound) {
  clausecut::add_linear_if(driver_->change_problem(), conditions, to_wide(terms, relation, bound));
}

std::size_t Solver::add_soft_linear(const std::vector<LinearTerm>& terms, Relation relation, std::int64_t bound,
                                    std::int64_t weight) {
  Problem& problem = driver_->change_problem();
  return clausecut::add_soft_linear(problem, to_wide(terms, relation, bound), minimised(problem, weight));
}

Integer Solver::new_integer(std::optional<std::int64_t> lower, std::optional<std::int64_t> upper) {
  const auto exact = [](std::optional<std::int64_t> bound) {
    return bound ? std::optional(Decimal{*bound}) : std::nullopt;
  };
  return {driver_->change_problem().add_integer({{}, exact(lower), exact(upper)})};
}

void Solver::add_integer_linear(const std::vector<IntegerTerm>& terms, Relation relation, std::int64_t bound,
                                const std::vector<LinearTerm>& literals, const std::vector<int>& conditions) {
  IntegerRow row;
  for (const auto& [coefficient, integer] : terms) row.entries.push_back({{coefficient}, to_column(integer)});
  for (const auto& [coefficient, literal] : literals) row.terms.push_back({{coefficient}, checked_literal(literal)});
  add_integer_row(driver_->change_problem(), std::move(row), relation, {bound}, conditions);
}

std::size_t Solver::add_integer_objective_term(Integer integer, std::int64_t coefficient) {
  Problem& problem = driver_->change_problem();
  return problem.add_integer_cost(to_column(integer), minimised(problem, coefficient));
}

ProblemData Solver::problem() const {
  const Problem shown = with_auxiliaries_shown(as_boolean_problem(driver_->problem()));
  ProblemData data{static_cast<int>(shown.variable_count()), {}, shown.constraints(), {}, {}};
  for (const ClauseView clause : shown.hard()) data.hard.push_back(to_user(shown, clause));
  for (const ClauseView clause : shown.soft()) {
    data.weights.push_back(shown.in_user_sense(shown.weights()[data.soft.size()]).text());
    data.soft.push_back(to_user(shown, clause));
  }
  return data;
}

std::optional<Cost> Solver::evaluate(const Assignment& assignment, const std::vector<std::int64_t>& integers) const {
  const Problem& problem = driver_->problem();
  const std::optional<Decimal> cost =
      problem.evaluate(from_user(problem, assignment), problem.integers().values_of(integers));
  return cost ? std::optional(shown_cost(problem, *cost)) : std::nullopt;
}

void Solver::set_start(const Assignment& assignment, const std::vector<std::int64_t>& integers) {
  driver_->set_start(assignment, integers);
}

Options& Solver::options() { return driver_->options(); }
Callbacks& Solver::callbacks() { return driver_->callbacks(); }
Extensions& Solver::extensions() { return driver_->extensions(); }

Result Solver::solve(const std::vector<int>& assumptions) {
  return driver_->solve(from_user(driver_->problem(), assumptions));
}

LexicographicResult Solver::solve_lexicographic(const std::vector<Objective>& objectives,
                                                const std::vector<int>& assumptions) {
  return driver_->solve_lexicographic(objectives, assumptions);
}

FailedAssumptions Solver::failed_assumptions(bool minimal) { return driver_->failed_assumptions(minimal); }

EnumerationResult Solver::enumerate(const Enumeration& which, const std::function<bool(const Solution&)>& visit,
                                    const std::vector<int>& assumptions) {
  const Problem& problem = driver_->problem();
  return driver_->enumerate(which, from_user(problem, which.distinct_on), visit, from_user(problem, assumptions));
}

void Solver::start_enumeration(const Enumeration& which, const std::vector<int>& assumptions) {
  const Problem& problem = driver_->problem();
  driver_->start_enumeration(which, from_user(problem, which.distinct_on), from_user(problem, assumptions));
}

Result Solver::next_solution() { return driver_->next_solution(); }

void Solver::interrupt() noexcept { driver_->interrupt(); }

}  // namespace clausecut
