#include "search/linked_sat.h"

#include <algorithm>

#include "search/engine.h"

namespace clausecut {
namespace {

constexpr std::size_t kMaxTradedLength = 2;  // longer learned clauses slow their readers more than they help

}  // namespace

LinkedSat::LinkedSat(const Search& search, std::uint64_t seed, Role role)
    : search_(search),
      solver_(search.problem.variable_count(), seed),
      silent_(role == Role::kFinder && search.proof != nullptr) {
  sat::Cdcl::inside(solver_).set_proof(silent_ ? nullptr : search.proof);
  solver_.set_stop(&search.stop);
  solver_.on_model([this](const Assignment& model) {
    work_ += 4 * static_cast<Work>(model.size());
    if (search_.bounds.offer(model)) work_ += 10 * search_.problem.literal_count();
  });
  solver_.on_learned([this](ClauseView clause, int /*glue*/) {
    if (clause.size() <= kMaxTradedLength) publish(clause);
    const std::int64_t conflicts = solver_.statistics().conflicts;
    search_.statistics.conflicts += conflicts - std::exchange(conflicts_, conflicts);
  });
}

bool LinkedSat::load(Work budget) {
  const CnfOpt& problem = search_.problem;
  if (loaded_ == 0) {
    const std::optional<Assignment> incumbent = search_.bounds.incumbent();
    for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
      solver_.set_phase(
          Literal(variable, incumbent ? (*incumbent)[variable] : problem.weight(Literal(variable, false)) > 0));
    }
  }
  for (const Work limit = work_ + budget; loaded_ < problem.constraint_count() && work_ <= limit; ++loaded_) {
    work_ += kLoadWork * static_cast<Work>(problem.hand_over(loaded_, solver_) + 1);
  }
  return loaded_ == problem.constraint_count();
}

std::vector<DerivedClause> LinkedSat::import() {
  std::vector<DerivedClause> clauses = search_.store.read(cursor_, this);
  for (const DerivedClause& clause : clauses) {
    if (clause.literals.size() > kMaxTradedLength) continue;
    if (clause.validity == Validity::kImproving) rest_on_incumbent();
    solver_.add_clause(clause.literals);
  }
  return clauses;
}

void LinkedSat::add_clause(ClauseView clause) {
  if (proof() != nullptr) proof()->add(clause);
  solver_.add_clause(clause);
}

void LinkedSat::harden(Literal literal) {
  rest_on_incumbent();
  add_clause({&literal, 1});
  publish({&literal, 1});
}

void LinkedSat::add_dominance(const ClauseList& clauses) {
  silent_ = silent_ || !clauses.empty();
  for (const ClauseView clause : clauses) solver_.add_clause(clause);
}

bool LinkedSat::add_core(ClauseView clause) {
  ++search_.statistics.cores;
  add_clause(clause);
  return publish(clause);
}

bool LinkedSat::publish(ClauseView clause) {
  const auto is_own = [&](Literal literal) { return literal.variable() < search_.problem.variable_count(); };
  if (silent_ || !std::ranges::all_of(clause, is_own)) return false;
  search_.publish(clause, validity_, this);
  return true;
}

}  // namespace clausecut
