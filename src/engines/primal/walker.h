#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/index.h"
#include "clausecut/limits.h"
#include "model/cnfopt.h"
#include "model/columns.h"

namespace clausecut::local {

using ClauseId = std::uint32_t;
using Score = std::int64_t;
enum Kind { kHard, kSoft };

/// A full assignment, and what flipping each variable would gain. The problem is seen as hard and soft clauses again:
/// a relaxation variable is not flipped, but follows from its clause. What a flip gains in the rows is weighed when it
/// is asked for, so that a flip takes no longer in a long row.
class Walker {
 public:
  /// The penalty that a hard clause starts with, and on average a soft clause that the first assignment falsifies.
  static constexpr Score kUnit = 1 << 16;
  /// What a penalty grows by.
  static constexpr Score kStep = kUnit / 5;

  /// Starts at `assignment`. A soft clause that no solution below `upper` can afford to falsify counts as hard, unless
  /// all are soft: the strategies for those do better. Returns nothing if it was stopped, or if there is an empty
  /// clause.
  static std::optional<Walker> start(const CnfOpt& problem, Assignment assignment, Cost upper, const StopToken& stop);

  void flip(Variable variable);
  void penalize(ClauseId falsified, Score amount);
  /// Raises the penalty of each falsified hard clause and each violated row. Returns their number.
  std::size_t penalize_hard(Score amount);
  /// Multiplies what the penalties have grown by with `factor`.
  void fade(Kind kind, double factor);

  Variable variable_count() const { return static_cast<Variable>(variables_.size()); }
  std::size_t hard_count() const { return hard_count_ + row_states_.size(); }
  bool feasible() const { return falsified_[kHard].empty() && violated_.empty(); }
  std::span<const std::uint32_t> violated_rows() const { return violated_; }
  const Inequality& row(std::uint32_t id) const { return (*rows_)[id]; }
  bool is_true(Literal literal) const { return holds(values_, literal); }
  ClauseView clause(ClauseId id) const { return clauses_[id]; }
  Score penalty(ClauseId id) const { return states_[id].penalty; }
  Score first_penalty(ClauseId id) const {
    return id < hard_count_ ? kUnit
                            : 1 + static_cast<Score>(scale_ * static_cast<double>(soft_weights_[id - hard_count_]));
  }
  std::span<const ClauseId> falsified(Kind kind) const { return falsified_[kind]; }
  /// By how much a flip would lower the sum of the penalties of the falsified clauses of that kind.
  Score gain(Variable variable, Kind kind) const { return variables_[variable].gain[kind]; }
  /// The same for the violation of the rows.
  double row_gain(Variable variable) {
    if (row_states_.empty()) return 0;
    double total = 0;
    for (const auto [gain, id] : columns_[variable]) {
      const RowState& state = row_states_[id];
      const std::int64_t after = state.slack + (values_[variable] ? -gain : gain);
      total += state.penalty *
               static_cast<double>(std::min<std::int64_t>(after, 0) - std::min<std::int64_t>(state.slack, 0));
    }
    spend(8 + 3 * columns_[variable].size());
    return total;
  }
  std::int64_t flipped_at(Variable variable) const { return variables_[variable].flipped_at; }
  std::int64_t flips() const { return flips_; }
  bool occurs(Variable variable) const {
    return !occurrences({variable, true}).empty() || !occurrences({variable, false}).empty() ||
           !columns_[variable].empty();
  }
  /// The variables of which a gain has risen since the caller last cleared this; some more than once.
  std::vector<Variable>& risen() { return risen_; }

  /// Exact, whatever the penalties are.
  Cost cost() const { return offset_ + soft_cost_; }
  /// Remembers the assignment, at a cost in proportion to the flips since the last time.
  void save();
  /// What was saved, with the relaxation variables filled in.
  Assignment saved_model();

  void spend(std::size_t work) { work_ += static_cast<Work>(work); }
  Work work() const { return work_; }

 private:
  struct ClauseState {
    std::uint32_t true_count;
    /// The exclusive or of the variables that satisfy it: with only one, that one.
    Variable satisfiers;
    Score penalty;
  };
  struct RowState {
    /// The left side less the right side.
    std::int64_t slack;
    /// For each unit of violation.
    double penalty;
    /// The inverse of the mean coefficient: a row that misses by that much counts as a falsified clause.
    double scale;
    /// Where it stands in `violated_`.
    std::uint32_t position;
  };
  struct VariableState {
    Score gain[2];
    std::int64_t flipped_at;
  };

  Kind kind_of(ClauseId id) const { return id < hard_count_ ? kHard : kSoft; }
  std::span<const ClauseId> occurrences(Literal literal) const { return occurrences_[literal.index()]; }
  bool read_clauses(const CnfOpt& problem, Cost upper, const StopToken& stop);
  bool index_occurrences(const StopToken& stop);
  bool evaluate(const StopToken& stop);
  void read_rows(const CnfOpt& problem);
  void shift(std::uint32_t id, std::int64_t change);
  void falsify(ClauseId id);
  void satisfy(ClauseId id);

  /// Hard clauses, then those with a relaxation literal, then a unit for each other term of the objective.
  ClauseList clauses_;
  ClauseId hard_count_ = 0;
  Clause relaxations_;
  /// The relaxation literals of the clauses that count as hard.
  Clause forbidden_;
  std::vector<Weight> soft_weights_;
  Index<ClauseId> occurrences_;
  Cost offset_ = 0;
  /// The penalty for each unit of weight.
  double scale_ = 0;
  /// The length of a step to a clause: longer once they outgrow the cache.
  std::size_t visit_work_ = 0;

  Assignment values_;
  std::vector<ClauseState> states_;
  std::vector<VariableState> variables_;
  std::vector<ClauseId> falsified_[2];
  /// By clause: where it stands in `falsified_`.
  std::vector<std::uint32_t> positions_;
  std::vector<Variable> risen_;
  const std::vector<Inequality>* rows_ = nullptr;
  Columns columns_;
  std::vector<RowState> row_states_;
  std::vector<std::uint32_t> violated_;
  Weight soft_cost_ = 0;
  std::int64_t flips_ = 0;
  Work work_ = 0;

  Assignment saved_;
  /// The flips since `save`, until there are as many as variables.
  std::vector<Variable> unsaved_;
};

}  // namespace clausecut::local
