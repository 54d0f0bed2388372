#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "model/cnfopt.h"

namespace clausecut {

/// The connected components of a problem, gathered into pieces that are not too small to be worth a search.
class Partition {
 public:
  /// Every piece but one has at least `least_variables`. The problem has fewer than 2^32 clauses.
  Partition(const CnfOpt& problem, Variable least_variables);

  std::size_t size() const { return variables_.starts.size() - 1; }
  /// The whole problem's variable for each of the piece's, in order.
  std::span<const Variable> variables(std::size_t piece) const { return variables_[piece]; }
  /// Without the offset and the rows.
  CnfOpt problem(std::size_t piece) const;

 private:
  /// Numbers from 0, sorted by their piece.
  struct Grouping {
    std::vector<std::uint32_t> members;
    std::vector<std::uint32_t> starts;

    template <typename PieceOf>
    void fill(std::size_t count, std::size_t pieces, PieceOf piece_of);
    std::span<const std::uint32_t> operator[](std::size_t piece) const {
      return {members.data() + starts[piece], members.data() + starts[piece + 1]};
    }
  };

  const CnfOpt& whole_;
  Grouping variables_;
  Grouping clauses_;
  /// By variable: its number in its piece.
  std::vector<Variable> images_;
};

}  // namespace clausecut
