#pragma once

#include <string>
#include <vector>

#include "clausecut/cost.h"
#include "clausecut/statistics.h"

namespace clausecut {

/// The lines of the table in which the front ends show how the bounds close.
class ProgressTable {
 public:
  ProgressTable() = default;
  ProgressTable(bool maximizes, int decimals) : maximizes_(maximizes), decimals_(decimals) {}

  std::string header() const;
  /// Whether it is time for a row without a new solution. Those come ever more rarely, but never cease.
  bool is_due(double seconds) const { return seconds >= due_; }
  /// `lower` and `cost` are as if minimising.
  std::string row(double seconds, Cost lower, Cost cost);
  /// The same for a new solution, on the thread that has found it.
  std::string solution_row(double seconds, Cost lower, Cost cost);
  /// What each engine has done, under a header. Empty if none has run.
  std::vector<std::string> summary(const Statistics& statistics) const;

 private:
  bool maximizes_ = false;
  int decimals_ = 0;
  double due_ = 0.1;
};

}  // namespace clausecut
