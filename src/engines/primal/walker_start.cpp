#include <algorithm>
#include <utility>

#include "engines/primal/walker.h"
#include "model/soft_form.h"
#include "search/effort.h"

namespace clausecut::local {
namespace {

/// Calls `step` for each index below `count`. Returns false if it was stopped.
template <typename Step>
bool sweep(std::size_t count, const StopToken& stop, Step step) {
  for (std::size_t index = 0; index < count; ++index) {
    if (index % kClausesPerPoll == 0 && stop.requested()) return false;
    step(index);
  }
  return true;
}

}  // namespace

std::optional<Walker> Walker::start(const CnfOpt& problem, Assignment assignment, Cost upper, const StopToken& stop) {
  Walker walker;
  walker.offset_ = problem.offset;
  walker.variables_.resize(problem.variable_count());
  walker.values_ = assignment;
  walker.saved_ = std::move(assignment);
  if (!walker.read_clauses(problem, upper, stop) || !walker.index_occurrences(stop) || !walker.evaluate(stop)) {
    return std::nullopt;
  }
  walker.read_rows(problem);
  walker.spend(7 * walker.visit_work_ * (walker.clauses_.literals().size() + walker.variables_.size()));
  return walker;
}

bool Walker::read_clauses(const CnfOpt& problem, Cost upper, const StopToken& stop) {
  const SoftForm form(problem);
  std::vector<Weight> unclaimed = problem.weights;
  ClauseList soft;
  Clause rest;
  bool empty_clause = false;
  bool all_soft = problem.rows.empty();
  for (std::size_t index = 0; all_soft && index < problem.clauses.size(); ++index) {
    all_soft = form.relaxation(index).has_value();
  }
  const auto classify = [&](std::size_t index) {
    const ClauseView clause = problem.clauses[index];
    empty_clause |= clause.empty();
    const std::optional<Literal> relaxation = form.relaxation(index);
    if (!relaxation || clause.size() == 1) return clauses_.add(clause);
    rest.assign(clause.begin(), clause.end());
    std::erase(rest, *relaxation);
    const Weight weight = std::exchange(unclaimed[relaxation->index()], 0);
    const bool affordable = all_soft || offset_ + weight < upper;
    (affordable ? soft : clauses_).add(rest);
    (affordable ? relaxations_ : forbidden_).push_back(*relaxation);
    if (affordable) soft_weights_.push_back(weight);
  };
  if (!sweep(problem.clauses.size(), stop, classify) || empty_clause) return false;
  hard_count_ = static_cast<ClauseId>(clauses_.size());

  const auto add_term = [&](std::size_t index) {
    if (unclaimed[index] == 0) return;
    clauses_.add({~Literal::from_index(static_cast<std::uint32_t>(index))});
    soft_weights_.push_back(unclaimed[index]);
  };
  return sweep(soft.size(), stop, [&](std::size_t i) { clauses_.add(soft[i]); }) &&
         sweep(unclaimed.size(), stop, add_term);
}

void Walker::read_rows(const CnfOpt& problem) {
  rows_ = &problem.rows;
  columns_ = columns_of(problem.variable_count(), {}, problem.rows);
  for (const Inequality& row : problem.rows) {
    const double scale = static_cast<double>(row.terms.size()) / static_cast<double>(room_of(row) + row.at_least);
    row_states_.push_back({0, kUnit * scale, scale, 0});
    std::int64_t slack = -row.at_least;
    for (const Term& term : row.terms) slack += is_true(term.literal) ? term.coefficient : 0;
    shift(static_cast<std::uint32_t>(row_states_.size() - 1), slack);
    spend(15 * row.terms.size());
  }
}

bool Walker::index_occurrences(const StopToken& stop) {
  constexpr std::size_t kCachedClauses = 100'000;
  visit_work_ = clauses_.size() < kCachedClauses ? 5 : 10;
  // A stop lasts, so the second pass never gets further than the first.
  occurrences_ = Index<ClauseId>(2 * variables_.size(), [&](auto enter) {
    sweep(clauses_.size(), stop, [&](std::size_t id) {
      for (const Literal literal : clauses_[id]) enter(literal.index(), static_cast<ClauseId>(id));
    });
  });
  return !stop.requested();
}

bool Walker::evaluate(const StopToken& stop) {
  // The weights that are being paid are those that matter near here; the others may be of any size.
  constexpr double kMaxTotalPenalty = 0x1p50;
  double total = 1;
  double paid = 1;
  double paying = 0;
  const auto weigh = [&](std::size_t i) {
    const auto weight = static_cast<double>(soft_weights_[i]);
    total += weight;
    if (satisfies(values_, clauses_[hard_count_ + i])) return;
    paid += weight;
    ++paying;
  };
  if (!sweep(soft_weights_.size(), stop, weigh)) return false;
  const double typical = paying > 0 ? paid / paying : total / static_cast<double>(soft_weights_.size() + 1);
  scale_ = std::min(kUnit / typical, kMaxTotalPenalty / total);

  states_.reserve(clauses_.size());
  positions_.resize(clauses_.size());
  return sweep(clauses_.size(), stop, [&](std::size_t index) {
    const auto id = static_cast<ClauseId>(index);
    ClauseState& state = states_.emplace_back(ClauseState{0, 0, first_penalty(id)});
    for (const Literal literal : clauses_[id]) {
      if (!holds(values_, literal)) continue;
      ++state.true_count;
      state.satisfiers ^= literal.variable();
    }
    if (state.true_count == 0) falsify(id);
    if (state.true_count == 1) variables_[state.satisfiers].gain[kind_of(id)] -= state.penalty;
  });
}

}  // namespace clausecut::local
