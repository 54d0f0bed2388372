#include "presolve/formula.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace clausecut::presolving {

Formula::Formula(const CnfOpt& problem, ClauseList hints, const StopToken& stop, std::unique_ptr<proof::Log> proof)
    : input_(problem),
      rows_(problem.rows),
      hints_(std::move(hints)),
      stop_(stop),
      lists_(problem.weights.size()),
      weights_(problem.weights),
      offset_(problem.offset),
      true_(problem.weights.size()),
      gone_(variable_count()),
      in_hint_(variable_count()),
      is_touched_(variable_count(), true),
      in_row_(problem.weights.size()),
      heirs_(problem.weights.size()),
      touched_(variable_count()),
      reconstruction_(variable_count()) {
  if (proof) proof_.emplace(std::move(proof), variable_count());
  std::iota(touched_.begin(), touched_.end(), 0);
  for (const Inequality& row : rows_) {
    for (const Term& term : row.terms) in_row_[term.literal.index()] = true;
  }
  for (const Literal literal : hints_.literals()) in_hint_[literal.variable()] = true;
  for (std::uint32_t index = 0; index < heirs_.size(); ++index) heirs_[index] = Literal::from_index(index);
  for (const Literal literal : problem.clauses.literals()) {
    spend(kVisit / 2);
    ++lists_[literal.index()].capacity;
  }
  // Room for resolvents is only address space until it is used, and it saves a long copy that could not be stopped.
  const std::size_t literals = problem.clauses.literals().size();
  literals_.reserve(2 * literals);
  clauses_.reserve(2 * problem.clauses.size());
  pool_.reserve(3 * literals);
  for (List& list : lists_) {
    spend(1 + list.capacity);
    list.start = pool_.size();
    pool_.resize(list.start + list.capacity);
  }
  // Each link misses the cache twice, for the list and then for its end, so both are fetched ahead.
  constexpr std::size_t kLead = 16;
  const ClauseView all = problem.clauses.literals();
  for (const ClauseView clause : problem.clauses) {
    const std::size_t first = clause.data() - all.data();
    for (std::size_t i = first; i < first + clause.size() && i + 2 * kLead < literals; ++i) {
      __builtin_prefetch(&lists_[all[i + 2 * kLead].index()]);
      const List& list = lists_[all[i + kLead].index()];
      __builtin_prefetch(pool_.data() + list.start + list.size);
    }
    store(clause);
  }
  propagate();
  if (proof_) proof_->end_input();
}

void Formula::poll() {
  constexpr Work kPollInterval = 200'000;
  if (stop_.requested()) throw Stopped{};
  next_poll_ = work_ + kPollInterval;
}

std::span<const ClauseId> Formula::occurrences(Literal literal) {
  List& list = lists_[literal.index()];
  ClauseId* const first = pool_.data() + list.start;
  if (list.size != list.live) {
    spend(kVisit * list.size);
    list.size = std::remove_if(first, first + list.size, [&](ClauseId id) { return clauses_[id].size == 0; }) - first;
  }
  return {first, list.size};
}

std::vector<Variable> Formula::take_touched() {
  for (const Variable variable : touched_) is_touched_[variable] = false;
  return std::exchange(touched_, {});
}

void Formula::touch(Variable variable) {
  if (!is_touched_[variable]) touched_.push_back(variable);
  is_touched_[variable] = true;
}

void Formula::link(Literal literal, ClauseId id) {
  List& list = lists_[literal.index()];
  if (list.size == list.capacity && occurrences(literal).size() * 4 >= list.capacity * std::size_t{3}) {
    const std::size_t start = pool_.size();
    list.capacity = 2 * list.size + 2;
    pool_.resize(start + list.capacity);
    std::copy_n(pool_.data() + list.start, list.size, pool_.data() + start);
    list.start = start;
  }
  pool_[list.start + list.size++] = id;
  ++list.live;
}

void Formula::add(ClauseView clause) {
  if (proof_ && clause.size() > 1) proof_->note_clause(end_id(), clause);
  store(clause);
}

void Formula::store(ClauseView clause) {
  spend(kVisit * (1 + clause.size()));
  if (clause.empty()) {
    unsatisfiable_ = true;
  } else if (clause.size() == 1) {
    assign(clause[0]);
  } else {
    clauses_.push_back({literals_.size(), static_cast<std::uint32_t>(clause.size()), 0});
    literals_.insert(literals_.end(), clause.begin(), clause.end());
    for (const Literal literal : clause) link(literal, end_id() - 1);
  }
}

void Formula::remove(ClauseId id) {
  spend(kVisit * (1 + clauses_[id].size));
  for (const Literal literal : clause(id)) {
    --lists_[literal.index()].live;
    touch(literal.variable());
  }
  clauses_[id].size = 0;
  ++changes_;
}

void Formula::strengthen(ClauseId id, Literal literal) {
  Clause rest(clause(id).begin(), clause(id).end());
  std::erase(rest, literal);
  remove(id);
  add(rest);
}

void Formula::refute(Literal literal) {
  assign(literal);
  add({});
}

void Formula::fix(Literal literal, bool implied) {
  if (proof_ && !unsatisfiable_ && !is_true(literal)) {
    proof_->note_fixed(literal, implied, weight(literal), weight(~literal));
    if (!implied) reconstruction_.note_unproved(literal.variable());
  }
  if (is_true(~literal)) unsatisfiable_ = true;
  if (unsatisfiable_ || is_true(literal)) return;
  true_[literal.index()] = 1;
  units_.push_back(literal);
  gone_[literal.variable()] = true;
  offset_ += weight(literal);
  weights_[literal.index()] = weights_[(~literal).index()] = 0;
  reconstruction_.note_fixed(literal);
}

void Formula::propagate() {
  // False literals are counted first and taken out at the end, so that a long clause is not rewritten for each.
  std::vector<ClauseId> shortened;
  while (!units_.empty() && !unsatisfiable_) {
    const Literal literal = units_.back();
    units_.pop_back();
    for (const ClauseId id : occurrences(literal)) remove(id);
    for (const ClauseId id : occurrences(~literal)) {
      spend(kVisit);
      if (clauses_[id].falsified++ == 0) shortened.push_back(id);
      if (clauses_[id].falsified + 1 < clauses_[id].size) continue;
      const ClauseView literals = clause(id);
      assign(*std::find_if(literals.begin(), literals.end() - 1, [&](Literal other) { return !is_true(~other); }));
    }
    lists_[literal.index()] = {};
  }
  if (unsatisfiable_) return;
  for (const ClauseId id : shortened) shorten(id);
}

void Formula::shorten(ClauseId id) {
  Header& header = clauses_[id];
  spend(kVisit + 2 * header.size);
  Literal* const first = literals_.data() + header.start;
  header.falsified = 0;
  header.size = std::remove_if(first, first + header.size,
                               [&](Literal literal) {
                                 touch(literal.variable());
                                 if (is_true(~literal)) lists_[literal.index()] = {};
                                 return is_true(~literal);
                               }) -
                first;
  ++changes_;
}

void Formula::retire(Literal literal, Literal replacement) {
  if (proof_) proof_->note_implied(literal, replacement, weight(literal));
  gone_[literal.variable()] = true;
  reconstruction_.note_replaced(literal, replacement);
  Weight& if_true = weights_[replacement.index()];
  Weight& if_false = weights_[(~replacement).index()];
  if_true += std::exchange(weights_[literal.index()], 0);
  if_false += std::exchange(weights_[(~literal).index()], 0);
  const Weight either_way = std::min(if_true, if_false);
  if_true -= either_way;
  if_false -= either_way;
  offset_ += either_way;
  if (in_hint_[literal.variable()]) in_hint_[replacement.variable()] = true;
  for (const auto& [old, heir] : {std::pair(literal, replacement), std::pair(~literal, ~replacement)}) {
    heirs_[old.index()] = heir;
    if (in_row(old)) in_row_[heir.index()] = true;
    in_row_[old.index()] = false;
  }
}

proof::Image Formula::image_of(Literal literal) const {
  while (heirs_[literal.index()] != literal) literal = heirs_[literal.index()];
  return {gone_[literal.variable()] ? std::optional(is_true(literal)) : std::nullopt, literal};
}

Inequality Formula::up_to_date(Inequality row) {
  if (proof_) proof::rewrite_row(*proof(), row, [&](Literal literal) { return image_of(literal); });
  for (Term& term : row.terms) {
    term.literal = image_of(term.literal).literal;
    if (is_true(term.literal)) row.at_least -= term.coefficient;
  }
  std::erase_if(row.terms, [&](const Term& term) { return gone_[term.literal.variable()]; });
  return row;
}

bool Formula::rewrite_rows() {
  for (Inequality& row : std::exchange(rows_, {})) {
    spend(kVisit * (2 + row.terms.size()));
    const std::size_t length = row.terms.size();
    split_up(
        up_to_date(std::move(row)), [&](ClauseView clause) { add(clause); },
        [&](Inequality rest) {
          changes_ += rest.terms.size() < length ? 1 : 0;
          rows_.push_back(std::move(rest));
        });
  }
  const std::vector<bool> was_in_row = std::exchange(in_row_, std::vector<bool>(in_row_.size()));
  for (const Inequality& row : rows_) {
    for (const Term& term : row.terms) in_row_[term.literal.index()] = true;
  }
  for (std::uint32_t index = 0; index < in_row_.size(); ++index) {
    if (was_in_row[index] && !in_row_[index]) touch(Literal::from_index(index).variable());
  }
  spend(2 * in_row_.size());
  const bool assigned = !units_.empty();
  propagate();
  return assigned;
}

void Formula::replace(std::span<const std::pair<Literal, Literal>> pairs) {
  for (const auto& [literal, replacement] : pairs) {
    if (proof_) proof_->note_implied(~literal, ~replacement, weight(~literal));
  }
  substitute(pairs);
}

void Formula::tie(Literal literal, Literal cause) {
  if (proof_) reconstruction_.note_unproved(literal.variable());
  substitute(std::array{std::pair(literal, cause)});
}

void Formula::substitute(std::span<const std::pair<Literal, Literal>> pairs) {
  if (pairs.empty()) return;
  for (const auto& [literal, replacement] : pairs) retire(literal, replacement);
  std::vector<ClauseId> ids;
  Clause rewritten;
  for (const auto& pair : pairs) {
    for (const Literal side : {pair.first, ~pair.first}) {
      const auto list = occurrences(side);
      ids.assign(list.begin(), list.end());
      for (const ClauseId id : ids) {
        rewritten.clear();
        for (const Literal literal : clause(id)) rewritten.push_back(heirs_[literal.index()]);
        remove(id);
        if (normalize(rewritten)) add(rewritten);
      }
    }
  }
  propagate();
}

void Formula::eliminate(Variable variable) {
  const Literal rare(variable, count(Literal(variable, true)) < count(Literal(variable, false)));
  for (const ClauseId id : occurrences(rare)) reconstruction_.note_removed(rare, clause(id));
  reconstruction_.note_removed(~rare, {});
  for (const Literal side : {rare, ~rare}) {
    for (const ClauseId id : occurrences(side)) remove(id);
  }
  gone_[variable] = true;
}

void Formula::substitute_rest(Literal literal, ClauseId id) {
  const Weight weight = std::exchange(weights_[literal.index()], 0);
  offset_ += weight;
  for (const Literal other : clause(id)) weights_[other.index()] -= other == literal ? 0 : weight;
  reconstruction_.note_removed(literal, clause(id));
  reconstruction_.note_removed(~literal, {});
  remove(id);
  in_row_[(~literal).index()] = false;
  gone_[literal.variable()] = true;
}

void Formula::merge_twin(Literal twin, Literal heir) {
  reconstruction_.note_merged(twin, heir);
  for (const ClauseId id : occurrences(twin)) remove(id);
  if (proof_) {
    proof_->note_twins(twin, heir, weight(heir));
    reconstruction_.note_unproved(heir.variable());
    for (const Literal side : {heir, ~heir}) {
      for (const ClauseId id : occurrences(side)) proof_->note_clause(id, clause(id));
    }
  }
  tie(twin, heir);
  touch(heir.variable());
}

Presolved Formula::finish() && {
  CnfOpt result;
  std::vector<Variable> kept;
  if (unsatisfiable_) {
    result.clauses.add({});
    result.offset = input_.offset;
    if (proof_) proof()->add({});
    return with_proof({std::move(result), Reconstruction(variable_count()), work_}, kept);
  }
  std::vector<Variable> numbers(variable_count());
  const auto renumbered = [&](Literal literal) { return Literal(numbers[literal.variable()], literal.positive()); };
  for (Variable variable = 0; variable < variable_count(); ++variable) {
    spend(kVisit);
    if (gone_[variable]) continue;
    kept.push_back(variable);
    numbers[variable] = result.add_variable(input_.names[variable]);
    const Literal costly(variable, weight(Literal(variable, true)) > 0);
    result.weights[renumbered(costly).index()] = weight(costly);
  }
  result.offset = offset_;
  for (Inequality& old : rows_) {
    spend(kVisit * old.terms.size());
    Inequality row = up_to_date(std::move(old));
    for (Term& term : row.terms) term.literal = renumbered(term.literal);
    result.add_constraint(std::move(row));
  }
  pool_ = std::vector<ClauseId>();
  lists_ = std::vector<List>();
  Clause copy;
  const auto keep = [&](ClauseView clause) {
    spend(kVisit + 4 * clause.size());
    copy.resize(clause.size());
    std::ranges::transform(clause, copy.begin(), renumbered);
    if (!copy.empty()) result.clauses.add(copy);
  };
  for (ClauseId id = 0; id < end_id(); ++id) keep(clause(id));
  reconstruction_.renumber(kept);
  for (const ClauseView hint : hints_) {
    if (const std::optional<Clause> carried = reconstruction_.carry(hint)) result.hints.add(*carried);
  }
  return with_proof({std::move(result), std::move(reconstruction_), work_}, kept);
}

Presolved Formula::with_proof(Presolved presolved, std::span<const Variable> kept) {
  if (!proof_) return presolved;
  presolved.goal = proof_->goal_of(presolved.problem, kept);
  proof_->settle_clauses([&](std::size_t id) { return clause(static_cast<ClauseId>(id)); });
  presolved.steps = std::move(*proof_).take_log();
  return presolved;
}

}  // namespace clausecut::presolving
