#pragma once

#include <string>
#include <vector>

#include "cuts/metered_separator.h"
#include "search/relaxation/relaxation.h"

namespace clausecut {

/// The {0, 1/2}-cuts of the rows that are in the simplex.
class ZeroHalfSeparator final : public MeteredSeparator {
 public:
  explicit ZeroHalfSeparator(Relaxation& relaxation) : relaxation_(relaxation) {}

  std::string name() const override { return "zero-half"; }
  std::vector<Inequality> find(Point point, Work budget) override;
  bool prove(const Inequality& cut, std::size_t index, Point point, proof::Log& proof) override;

 private:
  Relaxation& relaxation_;
  /// Of the last call: the places of its rows in the simplex, and by cut the positions among those.
  std::vector<int> rows_;
  std::vector<std::vector<std::size_t>> sums_;
};

}  // namespace clausecut
