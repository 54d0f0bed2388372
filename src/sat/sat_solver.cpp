#include <utility>

#include <algorithm>
#include <stdexcept>
#include "clausecut/sat.h"
#include "model/row.h"
#include "sat/cdcl.h"

namespace clausecut {

SatSolver::SatSolver(Variable variables, std::uint64_t seed) : cdcl_(std::make_unique<sat::Cdcl>(seed)) {
  cdcl_->grow(variables);
}
SatSolver::SatSolver(SatSolver&& other) noexcept = default;
SatSolver& SatSolver::operator=(SatSolver&& other) noexcept = default;
SatSolver::~SatSolver() = default;

Variable SatSolver::add_variable() {
  cdcl_->grow(variable_count() + 1);
  return variable_count() - 1;
}

Variable SatSolver::variable_count() const { return cdcl_->trail().variable_count(); }
void SatSolver::add_clause(ClauseView clause) { cdcl_->add_clause(clause); }

void SatSolver::add_row(const Inequality& row) {
  Cost total = 0;
  Variable variables = 0;
  for (const auto& [coefficient, literal] : row.terms) {
    total += coefficient < 0 ? -Cost{coefficient} : coefficient;
    variables = std::max(variables, literal.variable() + 1);
  }
  if (total > std::numeric_limits<std::int64_t>::max()) {
    throw std::invalid_argument("ignoring signs, the coefficients of a row must add up to less than 2^63");
  }
  cdcl_->grow(variables);
  cdcl_->add_row(normal_row(row));
}

void SatSolver::set_propagator(Propagator* propagator) { cdcl_->set_propagator(propagator); }

SatResult SatSolver::solve(ClauseView assumptions, SatBudget budget) { return cdcl_->solve(assumptions, budget); }
const Assignment& SatSolver::model() const { return cdcl_->model(); }
const Clause& SatSolver::failed_assumptions() const { return cdcl_->failed_assumptions(); }

std::optional<ClauseView> SatSolver::propagate(ClauseView assumptions) { return cdcl_->propagate(assumptions); }

void SatSolver::propagate_past_failures(ClauseView assumptions, Work budget,
                                        const std::function<void(const Clause&)>& visit) {
  cdcl_->propagate_past_failures(assumptions, budget, visit);
}

bool SatSolver::is_fixed(Literal literal) const {
  return literal.variable() < variable_count() && cdcl_->trail().is_fixed(literal);
}

void SatSolver::set_phase(Literal literal) { cdcl_->set_phase(literal); }
void SatSolver::walk(ClauseView assumptions, Work budget) { cdcl_->walk(assumptions, budget); }
void SatSolver::on_learned(LearnedListener listener) { cdcl_->on_learned(std::move(listener)); }
void SatSolver::on_model(ModelListener listener) { cdcl_->on_model(std::move(listener)); }
void SatSolver::set_stop(const StopToken* stop) { cdcl_->set_stop(stop); }
SatStatistics SatSolver::statistics() const { return cdcl_->statistics(); }

}  // namespace clausecut
