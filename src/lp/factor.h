#pragma once

#include <span>
#include <vector>

#include "lp/elimination.h"

namespace clausecut {

/// The LU factors of a basis, with Forrest-Tomlin updates.
///
/// Inside, a row and a column that were pivoted together share a slot, and slots are in pivot order. An update retires
/// one slot and appends another. Entries in retired slots stay where they are and are multiplied by zero, so updates
/// only ever append, and taking them back is cheap.
class Factor {
 public:
  enum class Outcome { kRegular, kSingular, kStopped };

  /// `columns` is by position in the basis. After kSingular, only pivots() may be used.
  Outcome factorize(int row_count, std::span<const NonzeroView> columns, const StopToken* stop);
  /// The rows and positions of a largest regular submatrix.
  std::span<const MatrixEntry> pivots() const { return lu_.pivots; }
  int size() const { return static_cast<int>(slot_of_row_.size()); }

  /// Solves B x = `by_row`. The two vectors may be the same one.
  void solve(NonzeroView by_row, Nonzeros& by_position);
  /// Solves B^T y = `by_position`. The two vectors may be the same one.
  void solve_transposed(NonzeroView by_position, Nonzeros& by_row);

  /// The two solves of a pivot. They keep what update() needs.
  void solve_leaving(int position, Nonzeros& by_row);
  void solve_entering(NonzeroView column, Nonzeros& by_position);
  /// Replaces the column of the last solve_leaving() by that of the last solve_entering(), whose result has `pivot`
  /// at that position.
  void update(int position, double pivot);
  /// Adds a last row, with these entries in the basic columns, and at a new last position its slack column -e.
  void append_row(NonzeroView by_position);

  int update_count() const { return static_cast<int>(etas_.size()); }
  /// Takes back updates until `count` are left. None of them may be an append_row().
  void roll_back(int count);
  /// Whether the updates have by now slowed the solves by as much as fresh factors would cost.
  bool worn() const;
  Work work() const { return work_; }

 private:
  struct Slot {
    /// 0 once the slot is retired.
    double inverse_pivot;
    int position;
    /// -1 for the slot of an update.
    int row;
  };
  /// A combination of rows, held in `eta_rows_`, that takes the place of the row in the slot `retired`.
  struct Eta {
    int retired;
    double retired_inverse_pivot;
  };

  void solve_lower(NonzeroView by_row);
  void solve_upper(Nonzeros& by_position);
  void solve_upper_transposed(NonzeroView by_position);
  void solve_lower_transposed(Nonzeros& by_row);
  void scatter(NonzeroView line, double value);
  void collect(Nonzeros& nonzeros, double factor);

  Elimination elimination_;
  LuEntries lu_;
  /// The slots of the factorisation. The eta of number k belongs to the slot `base_` + k.
  int base_ = 0;
  std::vector<Slot> slots_;
  std::vector<int> slot_of_row_;
  std::vector<int> slot_of_position_;
  SparseLines lower_columns_;
  SparseLines lower_rows_;
  /// Only this one grows with the updates: by their spikes.
  SparseLines upper_columns_;
  SparseLines upper_rows_;
  std::vector<Eta> etas_;
  SparseLines eta_rows_;

  ScatterVector vector_;
  Nonzeros spike_;
  Nonzeros eta_row_;
  Work work_ = 0;
  Work factorization_work_ = 0;
  Work wear_ = 0;
};

}  // namespace clausecut
