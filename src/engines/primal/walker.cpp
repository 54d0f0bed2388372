#include <utility>

#include "engines/primal/walker.h"

namespace clausecut::local {

void Walker::falsify(ClauseId id) {
  const Kind kind = kind_of(id);
  positions_[id] = static_cast<std::uint32_t>(falsified_[kind].size());
  falsified_[kind].push_back(id);
  if (kind == kSoft) soft_cost_ += soft_weights_[id - hard_count_];
  spend(visit_work_ * (4 + clauses_[id].size()));
  for (const Literal literal : clauses_[id]) {
    variables_[literal.variable()].gain[kind] += states_[id].penalty;
    risen_.push_back(literal.variable());
  }
}

void Walker::satisfy(ClauseId id) {
  const Kind kind = kind_of(id);
  std::vector<ClauseId>& list = falsified_[kind];
  positions_[list.back()] = positions_[id];
  list[positions_[id]] = list.back();
  list.pop_back();
  if (kind == kSoft) soft_cost_ -= soft_weights_[id - hard_count_];
  spend(visit_work_ * (4 + clauses_[id].size() / 2));
  for (const Literal literal : clauses_[id]) variables_[literal.variable()].gain[kind] -= states_[id].penalty;
}

void Walker::shift(std::uint32_t id, std::int64_t change) {
  RowState& state = row_states_[id];
  const bool was_violated = std::exchange(state.slack, state.slack + change) < 0;
  spend(6);
  if (was_violated == (state.slack < 0)) return;
  if (was_violated) {
    row_states_[violated_.back()].position = state.position;
    violated_[state.position] = violated_.back();
    violated_.pop_back();
  } else {
    state.position = static_cast<std::uint32_t>(violated_.size());
    violated_.push_back(id);
  }
}

void Walker::flip(Variable variable) {
  values_[variable].flip();
  if (unsaved_.size() < variables_.size()) unsaved_.push_back(variable);
  VariableState& own = variables_[variable];
  own.flipped_at = ++flips_;
  const Literal made_true(variable, values_[variable]);
  spend(visit_work_ * (6 + 2 * (occurrences(made_true).size() + occurrences(~made_true).size())));
  if (!row_states_.empty()) {
    for (const auto [gain, id] : columns_[variable]) shift(id, made_true.positive() ? gain : -gain);
  }
  for (const ClauseId id : occurrences(made_true)) {
    ClauseState& state = states_[id];
    if (state.true_count == 0) {
      satisfy(id);
      own.gain[kind_of(id)] -= state.penalty;
    } else if (state.true_count == 1) {
      variables_[state.satisfiers].gain[kind_of(id)] += state.penalty;
      risen_.push_back(state.satisfiers);
    }
    ++state.true_count;
    state.satisfiers ^= variable;
  }
  for (const ClauseId id : occurrences(~made_true)) {
    ClauseState& state = states_[id];
    state.satisfiers ^= variable;
    if (--state.true_count == 0) {
      falsify(id);
      own.gain[kind_of(id)] += state.penalty;
    } else if (state.true_count == 1) {
      variables_[state.satisfiers].gain[kind_of(id)] -= state.penalty;
    }
  }
}

void Walker::penalize(ClauseId falsified, Score amount) {
  spend(visit_work_ * (2 + clauses_[falsified].size()));
  states_[falsified].penalty += amount;
  for (const Literal literal : clauses_[falsified]) {
    variables_[literal.variable()].gain[kind_of(falsified)] += amount;
    risen_.push_back(literal.variable());
  }
}

std::size_t Walker::penalize_hard(Score amount) {
  for (const ClauseId id : falsified_[kHard]) penalize(id, amount);
  for (const std::uint32_t id : violated_)
    row_states_[id].penalty += static_cast<double>(amount) * row_states_[id].scale;
  spend(3 * violated_.size());
  return falsified_[kHard].size() + violated_.size();
}

void Walker::fade(Kind kind, double factor) {
  for (RowState& row : std::span(row_states_).first(kind == kHard ? row_states_.size() : 0)) {
    row.penalty -= (1 - factor) * (row.penalty - kUnit * row.scale);
    spend(2);
  }
  const ClauseId first = kind == kHard ? 0 : hard_count_;
  const std::size_t end = kind == kHard ? hard_count_ : clauses_.size();
  spend(visit_work_ * (end - first));
  for (ClauseId id = first; id < end; ++id) {
    ClauseState& state = states_[id];
    const auto drop = static_cast<Score>((1 - factor) * static_cast<double>(state.penalty - first_penalty(id)));
    if (state.true_count == 0) {
      penalize(id, -drop);
      continue;
    }
    state.penalty -= drop;
    if (state.true_count > 1 || drop == 0) continue;
    variables_[state.satisfiers].gain[kind] += drop;
    risen_.push_back(state.satisfiers);
  }
}

void Walker::save() {
  spend(2 * unsaved_.size());
  if (unsaved_.size() == variables_.size()) {
    saved_ = values_;
  } else {
    for (const Variable variable : unsaved_) saved_[variable].flip();
  }
  unsaved_.clear();
}

Assignment Walker::saved_model() {
  spend(4 * clauses_.literals().size());  // Includes the check by whoever is offered it.
  Assignment model = saved_;
  for (const Literal literal : forbidden_) model[literal.variable()] = !literal.positive();
  for (std::size_t i = 0; i < relaxations_.size(); ++i) {
    model[relaxations_[i].variable()] = relaxations_[i].positive() != satisfies(saved_, clauses_[hard_count_ + i]);
  }
  return model;
}

}  // namespace clausecut::local
