#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "clausecut/inequality.h"
#include "clausecut/limits.h"
#include "proof/log.h"
#include "sat/trail.h"

namespace clausecut::sat {

using RowId = std::uint32_t;

/// Propagates linear constraints by watches (Devriendt 2020). A row watches literals until those of them that are not
/// false exceed its right-hand side by its largest coefficient, or else it watches all that are not false.
///
/// It follows the trail a literal at a time, and a literal counts as false only once it has been reached.
class Rows {
 public:
  struct Entry {
    std::int64_t coefficient;
    Literal literal;
    bool watched;
  };
  struct Row {
    /// By falling coefficient. None once the row is deleted.
    std::vector<Entry> terms;
    std::int64_t at_least = 0;
    /// The sum of all coefficients, less `at_least`.
    std::int64_t room = 0;
    /// Where the last search for watches ended.
    std::uint32_t resume = 0;
    /// So many terms are known to be assigned, unless there has been a backtrack since `assigned_at`.
    std::uint32_t assigned = 0;
    std::uint64_t assigned_at = 0;
    /// 0 for a row that was not learned.
    unsigned glue = 0;
    /// As in StoredClause.
    unsigned grace = 1;
  };

  explicit Rows(Trail& trail) : trail_(trail) {}

  bool empty() const { return rows_.empty(); }
  Row& operator[](RowId id) { return rows_[id]; }
  /// From now on each implied literal has its row as its reason, even where a binary clause would do.
  void keep_reasons() { binary_reasons_ = false; }

  /// `row` has distinct variables and positive coefficients. It must not be violated below the present level.
  RowId add(const Inequality& row, unsigned glue);
  /// Raises the right-hand side, on the same condition.
  void tighten(RowId id, std::int64_t at_least);
  /// None of them may be a reason above level 0.
  void remove(std::span<const RowId> ids);
  /// Deletes the less promising of the learned rows that are no reasons, also from `proof` unless it is null.
  void reduce(proof::Log* proof = nullptr);

  /// Stops once it has implied something, so that the clauses come first. Returns a row that is violated.
  std::optional<RowId> propagate();
  /// Before the trail is cut to `size`.
  void backtrack(std::size_t size);

  /// Appends false literals of the row that force `implied`, or that violate the row if there is none.
  void explain(RowId id, std::optional<Literal> implied, Clause& causes);

  Work take_work() { return std::exchange(work_, 0); }

 private:
  struct RowWatch {
    std::int64_t coefficient;
    RowId row;
    std::uint32_t term;
  };
  /// What every visit reads.
  struct Balance {
    /// The coefficients of the watched literals that are not false, less the right-hand side.
    std::int64_t slack;
    std::int64_t largest;
  };

  bool counts_as_false(Literal literal) const { return reached_[literal.index()] != 0; }
  void grow();
  void watch(RowId id, std::uint32_t term);
  void find_watches(RowId id);
  void restore_watches(RowId id);
  bool imply_all(RowId id, std::optional<RowWatch> cause);
  std::optional<RowId> reach(Literal falsified);

  Trail& trail_;
  std::vector<Row> rows_;
  std::vector<Balance> balances_;
  std::vector<RowId> deleted_;
  /// Added or tightened, and not yet looked at.
  std::vector<RowId> fresh_;
  /// These two are by Literal::index.
  std::vector<std::vector<RowWatch>> watches_;
  std::vector<char8_t> reached_;
  /// How much of the trail has been reached.
  std::size_t head_ = 0;
  std::uint64_t backtracks_ = 1;
  bool binary_reasons_ = true;
  Work work_ = 0;
};

}  // namespace clausecut::sat
