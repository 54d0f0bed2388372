#include "clausecut/solver.h"

#include <stdexcept>
#include <utility>

#include "api/dimacs.h"
#include "api/driver.h"
#include "io/read.h"

namespace clausecut {

std::string_view version() { return CLAUSECUT_VERSION; }

bool Solution::value(int literal) const {
  const Literal checked = checked_literal(literal);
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

int Solver::variable_count() const { return static_cast<int>(driver_->problem().variable_count()); }

int Solver::new_variable() {
  declare_variables(variable_count() + 1);
  return variable_count();
}

void Solver::declare_variables(int count) {
  if (count < 0) throw std::invalid_argument("a number of variables cannot be negative");
  driver_->change_problem().declare_variables(static_cast<std::uint64_t>(count));
}

int Solver::decimals() const { return driver_->problem().decimals(); }
void Solver::set_decimals(int decimals) { driver_->change_problem().set_decimals(decimals); }

void Solver::add_hard(const std::vector<int>& clause) { driver_->change_problem().add_hard(checked_clause(clause)); }

std::size_t Solver::add_soft(const std::vector<int>& clause, std::int64_t weight) {
  return driver_->change_problem().add_soft(checked_clause(clause), weight);
}

std::size_t Solver::add_objective_term(int literal, std::int64_t coefficient) {
  return driver_->change_problem().add_objective_term({coefficient, checked_literal(literal)});
}

void Solver::set_weight(std::size_t soft, std::int64_t weight) { driver_->change_problem().set_weight(soft, weight); }

void Solver::add_cardinality(const std::vector<int>& literals, Relation relation, std::int64_t bound) {
  driver_->change_problem().add_constraint(Inequality::of_clause(checked_clause(literals)).terms, relation, bound);
}

void Solver::add_linear(const std::vector<LinearTerm>& terms, Relation relation, std::int64_t bound) {
  std::vector<Term> checked;
  checked.reserve(terms.size());
  for (const LinearTerm& term : terms) checked.push_back({term.coefficient, checked_literal(term.literal)});
  driver_->change_problem().add_constraint(checked, relation, bound);
}

std::optional<Cost> Solver::evaluate(const Assignment& assignment) const {
  const Problem& problem = driver_->problem();
  Assignment whole = assignment;
  whole.resize(problem.variable_count());
  if (!problem.is_feasible(whole)) return std::nullopt;
  return problem.cost(whole);
}

void Solver::set_start(const Assignment& assignment) { driver_->set_start(assignment); }

Options& Solver::options() { return driver_->options(); }
Callbacks& Solver::callbacks() { return driver_->callbacks(); }
Extensions& Solver::extensions() { return driver_->extensions(); }

Result Solver::solve(const std::vector<int>& assumptions) { return driver_->solve(checked_clause(assumptions)); }

EnumerationResult Solver::enumerate(const Enumeration& which, const std::function<bool(const Solution&)>& visit,
                                    const std::vector<int>& assumptions) {
  return driver_->enumerate(which, checked_clause(which.distinct_on), visit, checked_clause(assumptions));
}

void Solver::interrupt() noexcept { driver_->interrupt(); }

}  // namespace clausecut
