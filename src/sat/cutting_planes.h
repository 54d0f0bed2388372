#pragma once

#include <optional>

#include "model/row_sum.h"
#include "sat/propagate.h"

namespace clausecut::sat {

/// Turns a conflict into a row, by adding up the reasons on the trail. Each is first divided so that the literal that
/// it implied has the coefficient 1 (Elffers and Nordström 2018). Counting arguments that need exponentially many
/// clauses take few such rows.
class CuttingPlanes {
 public:
  explicit CuttingPlanes(UnitPropagator& units) : units_(units), trail_(units.trail()) {}

  /// A row in normal form that the trail violates, and that propagates or is violated on a lower level.
  /// Nothing if that takes too long, as on very long rows: no stop is noticed meanwhile.
  std::optional<Inequality> learn();
  /// Adds that row to the proof, if there is one.
  void prove_last();

 private:
  /// The sum so far, as the levels below `level_` see it.
  struct Standing {
    Cost slack = 0;
    /// Among the literals that are false on `level_`.
    Cost largest = 0;
  };

  /// Under a proof, `steps` say how the sum follows.
  struct Sum : RowSum {
    Derivation steps;
  };

  bool is_false(Literal literal) const { return trail_.is_false(literal) && trail_.position_of(literal) < end_; }
  void reset(Sum& sum);
  void load_row(Sum& sum, RowId id);
  void load_clause(Sum& sum, ClauseView clause);
  void drop_fixed(Sum& sum);
  Standing standing();
  void resolve(Literal pivot);

  UnitPropagator& units_;
  const Trail& trail_;
  Sum sum_;
  Sum reason_;
  /// The trail counts as ending here, on this level.
  std::size_t end_ = 0;
  unsigned level_ = 0;
};

/// The lowest level on which `row` implies a literal or is violated; the present level if there is none.
unsigned first_active_level(const Inequality& row, const Trail& trail);

}  // namespace clausecut::sat
