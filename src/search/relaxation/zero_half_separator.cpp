#include "search/relaxation/zero_half_separator.h"

#include <map>

#include "cuts/zero_half.h"
#include "lp/dual_simplex.h"

namespace clausecut {
namespace {

/// A row with more slack than this cannot be part of a violated cut.
constexpr double kZeroHalfSlack = 1;

}  // namespace

std::vector<Inequality> ZeroHalfSeparator::find(Point point, Work budget) {
  rows_.clear();
  sums_.clear();
  Work work = 0;
  std::vector<Inequality> cuts =
      zero_half_cuts(relaxation_.tight_rows(kZeroHalfSlack, &rows_), point, budget, work, &sums_);
  spend(work);
  return cuts;
}

// An odd coefficient is rounded up on the literal that is nearer to 0.
bool ZeroHalfSeparator::prove(const Inequality& cut, std::size_t index, Point point, proof::Log& proof) {
  Derivation sum;
  std::map<Variable, std::int64_t> coefficients;
  for (const std::size_t position : sums_[index]) {
    sum.add(relaxation_.prove_row(rows_[position]));
    for (const auto [column, coefficient] : relaxation_.simplex().program().row(rows_[position]).entries) {
      coefficients[column] += coefficient;
    }
  }
  for (const auto& [variable, coefficient] : coefficients) {
    sum.add_literal({variable, point[variable] <= 0.5}, coefficient & 1);
  }
  sum.divide(2);
  sum.saturate();
  proof.add(cut, sum);
  return true;
}

}  // namespace clausecut
