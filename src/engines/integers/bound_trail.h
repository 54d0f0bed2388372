#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/index.h"
#include "engines/integers/integer_form.h"
#include "sat/cdcl.h"
#include "search/relaxation/relaxation.h"

namespace clausecut {

/// A column or its negation, so that each bound is a lower one. That of a Boolean is its literal.
using View = Literal;

/// The bounds of the columns beside the kernel's trail, with the rows that move them (Feydy and Stuckey 2009).
///
/// A bound gets a literal only when the search asks for one. So an explanation goes back through the rows until it
/// meets bounds that have literals, and on the way weakens each bound as far as its row allows.
class BoundTrail {
 public:
  /// A literal that says: this view is at least that.
  struct Bound {
    View view;
    int value = 0;
  };

  /// `solver` has the form's Booleans as its variables, and gets more.
  BoundTrail(const IntegerForm& form, sat::Cdcl& solver);

  int lower(View view) const { return lowers_[view.index()]; }
  int upper(View view) const { return -lower(~view); }
  bool is_fixed(Variable column) const { return lower({column, true}) == upper({column, true}); }
  /// The bounds of level 0.
  std::span<const LpColumn> root() const { return root_; }
  /// The least cost within the bounds.
  Cost least_cost() const { return cutoff_ - 1 - rows_.back().slack; }

  /// `value` must be above the lower bound, and at most the upper one. It may make a variable of the kernel.
  Literal at_least(View view, int value);
  Bound bound_of(Literal literal) const;
  /// From now on only cheaper solutions count.
  void set_cutoff(Cost cost);

  /// These two are false after a conflict, which they have reported. The second needs the first to be finished, and a
  /// certificate for the LP under the present bounds.
  bool propagate(PartialAssignment& assignment);
  bool apply(const Relaxation::Certificate& certificate, PartialAssignment& assignment);
  Clause explain(Literal implied);
  void backtrack(std::size_t size);
  /// It grows with each bound that moves.
  std::size_t size() const { return entries_.size(); }
  Work work() const { return work_; }

 private:
  using Position = std::uint32_t;
  template <typename Number>
  struct Weighted {
    Number coefficient;
    View view;
  };
  /// The views, each times a positive coefficient, sum to at most `most`.
  template <typename Number>
  struct Sum {
    std::vector<Weighted<Number>> terms;
    Cost most = 0;
  };
  struct RowState {
    /// What is left with all views at their lower bounds, and how little of that may move some bound.
    std::int64_t slack = 0;
    std::int64_t span = 0;
    bool queued = false;
  };
  struct Occurrence {
    std::int64_t coefficient;
    std::uint32_t row;
  };
  enum class Cause : std::uint8_t { kLiteral, kRow, kLp };
  /// The first ones are those of the form, one for each view.
  struct Entry {
    View view;
    int value;
    /// The entry of the same view before this one.
    Position previous;
    Cause cause;
    /// Of the literal, the row or the LP's sum.
    std::uint32_t index;
  };
  /// How things stood when the kernel's trail first had this size.
  struct Checkpoint {
    std::size_t literals;
    std::size_t imported;
    std::size_t entries;
    std::size_t lp_sums;
  };
  struct Named {
    int value;
    Literal literal;
  };
  struct Need {
    Cost price;
    Cost coefficient;
    Position entry;
  };

  // bound_trail.cpp
  void add_row(std::span<const Term> terms, int sign, Cost most);
  bool import_literals(PartialAssignment& assignment);
  bool propagate_row(std::uint32_t row, PartialAssignment& assignment);
  bool push(View view, int value, Cause cause, std::uint32_t index, PartialAssignment& assignment);
  bool imply(Literal literal, PartialAssignment& assignment);
  void enqueue(std::uint32_t row);

  // bound_reasons.cpp
  template <typename Number>
  Clause explain_violation(const Sum<Number>& sum);
  template <typename Number>
  void require_sum(const Sum<Number>& sum, Position time, std::optional<Bound> excluded);
  void require(Position entry, int value);
  void require_cause(Position entry, int value);
  Clause gather_literals();
  std::optional<Literal> literal_between(View view, int least, int most) const;

  sat::Cdcl& solver_;
  const sat::Trail& trail_;
  Variable booleans_;
  std::vector<LpColumn> root_;
  /// These three are by View::index.
  std::vector<int> lowers_;
  std::vector<Position> latest_;
  /// The literals that say "at least", ascending. None for a Boolean.
  std::vector<std::vector<Named>> literals_;
  /// By kernel variable past the Booleans: what its positive literal says.
  std::vector<Bound> meanings_;
  /// By Literal::index: the entry that has implied it.
  std::vector<Position> impliers_;

  /// The last is the objective's.
  std::vector<Sum<std::int64_t>> sums_;
  std::vector<RowState> rows_;
  Index<Occurrence> occurrences_;
  std::vector<std::uint32_t> queue_;
  Cost cutoff_;
  std::vector<Sum<Cost>> lp_sums_;

  std::vector<Entry> entries_;
  /// So many of them hold at level 0.
  std::size_t lasting_ = 0;
  std::vector<Checkpoint> checkpoints_;
  std::size_t imported_ = 0;

  /// While it explains: a heap of entries, and by entry the value that is needed of it.
  std::vector<Position> required_;
  std::vector<std::optional<int>> needed_;
  std::vector<Need> needs_;
  Clause causes_;
  Work work_ = 0;
};

}  // namespace clausecut
