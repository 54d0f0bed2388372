#pragma once

#include <span>
#include <string>

#include "cuts/metered_separator.h"

namespace clausecut {

/// Lifted cover inequalities (Gu, Nemhauser and Savelsbergh 1998). A row is a knapsack whose items are its false
/// literals. Of a set that does not fit, not all are packed; each other item then gets the largest coefficient that
/// dynamic programming allows.
class CoverSeparator final : public MeteredSeparator {
 public:
  /// `rows` are in normal form, and must outlive this object.
  explicit CoverSeparator(std::span<const Inequality> rows);

  std::string name() const override { return "covers"; }
  std::vector<Inequality> find(Point point, Work budget) override;
  bool prove(const Inequality& cut, std::size_t index, Point point, proof::Log& proof) override;

 private:
  std::vector<const Inequality*> rows_;
  std::size_t cursor_ = 0;
  /// By cut of the last call.
  std::vector<const Inequality*> sources_;
};

}  // namespace clausecut
