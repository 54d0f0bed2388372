#include "presolve/presolve_proof.h"

#include <array>

namespace clausecut::presolving {

void PresolveProof::note_clause(std::size_t id, ClauseView clause) {
  if (id >= clauses_.size()) clauses_.resize(id + 1);
  clauses_[id] = {log_->state(clause).release(), clause.size()};
}

void PresolveProof::note_fixed(Literal literal, bool implied, Weight if_true, Weight if_false) {
  if (implied && (if_true > 0 || !reading_input_)) link_.add(log_->id_of(std::array{literal}), if_true);
  link_.add_literal(~literal, if_false);
}

void PresolveProof::note_implied(Literal literal, Literal replacement, Weight weight) {
  link_.add(log_->add(std::array{literal, ~replacement}), weight);
}

void PresolveProof::note_twins(Literal twin, Literal heir, Weight weight) {
  log_->define(spare_, proof::Constraint::counting(std::array{twin, heir}, 2));
  if (weight > 0) note_implied(heir, spare_, weight);
  log_->rename(heir, log_->name(spare_));
}

}  // namespace clausecut::presolving
