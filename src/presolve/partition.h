#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/index.h"
#include "model/cnfopt.h"

namespace clausecut {

/// The connected components of a problem, gathered into pieces that are not too small to be worth a search.
class Partition {
 public:
  /// A component of `least_variables` or more, at least 1, is a piece by itself. The largest comes last.
  /// The problem has fewer than 2^32 clauses.
  Partition(const CnfOpt& problem, Variable least_variables);

  std::size_t size() const { return variables_.key_count(); }
  /// The whole problem's variable for each of the piece's, in order.
  std::span<const Variable> variables(std::size_t piece) const { return variables_[piece]; }
  std::size_t piece_of(Literal literal) const { return pieces_[literal.variable()]; }
  /// In the numbering of its piece.
  Literal image_of(Literal literal) const { return {images_[literal.variable()], literal.positive()}; }
  /// Without the offset.
  CnfOpt problem(std::size_t piece) const;

 private:
  const CnfOpt& whole_;
  /// By piece: the numbers of what belongs to it.
  Index<std::uint32_t> variables_;
  Index<std::uint32_t> clauses_;
  Index<std::uint32_t> rows_;
  Index<std::uint32_t> hints_;
  /// By variable: its piece, and its number there.
  std::vector<Variable> pieces_;
  std::vector<Variable> images_;
};

}  // namespace clausecut
