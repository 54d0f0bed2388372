#include <algorithm>

#include "lp/dual_simplex.h"
#include "proof/goal.h"
#include "proof/rows.h"
#include "search/relaxation/relaxation.h"

namespace clausecut {

// The pool's rows may still have frozen variables, which the proof's units fix too.
Relaxation::RowsProof Relaxation::last_sum() {
  const SafeBound& bound = simplex_->last_sum();
  RowsProof sum{{}, bound.objective_multiplier()};
  for (const auto& [index, multiplier] : bound.multipliers()) {
    const RowId id = multiplier < 0 ? opposite_of(active_[index].id) : active_[index].id;
    sum.rows.add(id < clause_count_ ? proof_->id_of(problem_.clauses[id])
                                    : proof_->id_of_row(inequalities_[id - clause_count_].inequality),
                 multiplier < 0 ? -multiplier : multiplier);
  }
  return sum;
}

proof::Lemma Relaxation::prove(RowsProof sum) {
  if (const ConstraintId cutoff = proof_->goal().cutoff(); cutoff != 0) {
    Derivation in_units(cutoff);
    in_units.divide(unit_);
    sum.rows.add(in_units, sum.scale);
  }
  return proof_->derive(sum.rows);
}

Derivation Relaxation::prove_row(int index) {
  const LinearProgram& program = simplex_->program();
  // A frozen column that is basic stays in the simplex, even where the pool has dropped it.
  const RowId id = active_[index].id;
  Inequality pooled = id < clause_count_ ? Inequality::of_clause(problem_.clauses[id]) : row(id);
  return proof::substitute(*proof_, pooled, [&](Literal literal) {
    const auto column = static_cast<int>(literal.variable());
    if (std::ranges::binary_search(program.row(index).entries, column, {}, &LpEntry::column)) {
      return proof::Image{std::nullopt, literal};
    }
    return proof::Image{(program.declared_column(column).lower == 1) == literal.positive(), literal};
  });
}

void Relaxation::prove_lower_bound() {
  if (!proof_) return;
  proof::Goal& goal = proof_->goal();
  const Cost bound = lower_bound();
  if (std::min(bound, goal.upper()) <= goal.lower()) return;
  const RowsProof sum = last_sum();
  if (bound < goal.upper()) return goal.raise_lower(bound, sum.rows, unit_, sum.scale);
  const proof::Lemma violated = prove(sum);
  proof_->add({});
}

}  // namespace clausecut
