#pragma once

#include <string>

#include "clausecut/cost.h"

namespace clausecut {

/// The lines of the table in which the front ends show how the bounds close.
class ProgressTable {
 public:
  ProgressTable() = default;
  ProgressTable(bool maximizes, int decimals) : maximizes_(maximizes), decimals_(decimals) {}

  std::string header() const;
  /// Whether a bound that has moved is worth a row. They come ever more rarely.
  bool is_due(double seconds) const { return seconds >= due_; }
  /// `lower` and `cost` are as if minimising.
  std::string row(double seconds, Cost lower, Cost cost);

 private:
  bool maximizes_ = false;
  int decimals_ = 0;
  double due_ = 0;
};

}  // namespace clausecut
