#pragma once

#include <boost/dynamic_bitset.hpp>
#include <cstddef>
#include <optional>
#include <vector>

#include "model/cnfopt.h"

namespace clausecut {

/// The parities of a problem, for Gauss-Jordan elimination modulo 2. Each column is a literal, at first the costly one
/// of its variable, and each row says whether the number of its true columns is odd.
class ParityMatrix {
 public:
  using Bits = boost::dynamic_bitset<>;
  struct Row {
    Bits columns;
    bool odd = false;
    /// A column that no other row has.
    std::optional<std::size_t> pivot = {};
  };

  /// It has no rows if the parities have little of the objective, or would take too much memory.
  ParityMatrix(const CnfOpt& problem, Work& work);

  const std::vector<Row>& rows() const { return rows_; }
  const Clause& literals() const { return literals_; }
  /// What one pass over a row takes.
  Work row_work() const { return 10 + std::ssize(literals_) / 64; }

  /// Adds `row` to each other row that has `column`. Returns the work that it took.
  Work pivot(std::size_t row, std::size_t column);
  /// Replaces the literals of `columns` by their negations.
  void negate(const Bits& columns);
  /// The true columns where only pivots are true. That meets every row but the odd ones without a pivot.
  Bits basic_solution() const;
  /// The literals that hold if just `true_columns` are true.
  Clause values(const Bits& true_columns) const;

 private:
  std::vector<Row> rows_;
  Clause literals_;
};

template <typename Visit>
void for_each_bit(const ParityMatrix::Bits& bits, Visit visit) {
  for (std::size_t at = bits.find_first(); at != ParityMatrix::Bits::npos; at = bits.find_next(at)) visit(at);
}

}  // namespace clausecut
