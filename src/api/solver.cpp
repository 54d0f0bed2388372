#include "clausecut/solver.h"

#include <stdexcept>
#include <utility>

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

ProblemData Solver::problem() const {
  const Problem shown = with_auxiliaries_shown(with_top_lowered(driver_->problem()));
  ProblemData data{static_cast<int>(shown.variable_count()), {}, shown.constraints(), {}, {}};
  for (const ClauseView clause : shown.hard()) data.hard.push_back(to_user(shown, clause));
  for (const ClauseView clause : shown.soft()) {
    data.weights.push_back(shown.in_user_sense(shown.weights()[data.soft.size()]).text());
    data.soft.push_back(to_user(shown, clause));
  }
  return data;
}

std::optional<Cost> Solver::evaluate(const Assignment& assignment) const {
  const Problem& problem = driver_->problem();
  const Assignment whole = from_user(problem, assignment);
  if (!problem.is_feasible(whole)) return std::nullopt;
  const Cost cost = problem.weights().shown(problem.cost(whole));
  return problem.maximizes() ? -cost : cost;
}

void Solver::set_start(const Assignment& assignment) { driver_->set_start(assignment); }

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
