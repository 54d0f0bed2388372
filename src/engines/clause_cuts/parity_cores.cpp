#include "engines/clause_cuts/parity_cores.h"

#include <algorithm>

#include "cuts/parity/parity_separator.h"

namespace clausecut {

Work ParityCores::run(Work budget) {
  const Work before = work_;
  if (!matrix_) begin(matrix_.emplace(search_.problem, work_));
  const std::vector<ParityMatrix::Row>& rows = matrix_->rows();
  finished_ = rows.empty();
  // The odd rows take turns, so that each core stays small.
  for (std::size_t passed = 0; !finished_ && work_ - before < budget; ++work_) {
    const ParityMatrix::Row& row = rows[next_row_];
    passed = row.odd && !row.pivot ? 0 : passed + 1;
    if (passed == 0) {
      std::optional<std::size_t> rarest;
      for_each_bit(row.columns & spent_, [&](std::size_t column) {
        if (!rarest || degrees_[column] < degrees_[*rarest]) rarest = column;
        work_ += 3;
      });
      work_ += 3 * matrix_->row_work();
      if (rarest) {
        eliminate(*matrix_, *rarest, next_row_);
        continue;
      }
      take_core(*matrix_, row.columns);
    } else if (passed > rows.size()) {
      offer_solution(*matrix_);
      finished_ = true;
    }
    next_row_ = (next_row_ + 1) % rows.size();
  }
  search_.bounds.raise_lower(lower_);
  return work_ - before;
}

void ParityCores::begin(ParityMatrix& matrix) {
  for (const Literal literal : matrix.literals()) {
    weights_.push_back(search_.problem.weight(literal));
    spent_.push_back(weights_.back() == 0);
  }
  degrees_.resize(weights_.size());
  for (const ParityMatrix::Row& row : matrix.rows()) for_each_bit(row.columns, [&](std::size_t at) { ++degrees_[at]; });
}

// The pivot is the row that leaves the odd one shortest. The odd one itself is the last resort: it is then met.
void ParityCores::eliminate(ParityMatrix& matrix, std::size_t column, std::size_t odd_row) {
  const std::vector<ParityMatrix::Row>& rows = matrix.rows();
  std::pair best(weights_.size() + 1, odd_row);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (row == odd_row || rows[row].pivot || !rows[row].columns[column]) continue;
    best = std::min(best, {(rows[row].columns ^ rows[odd_row].columns).count(), row});
    work_ += 3 * matrix.row_work();
  }
  work_ += 3 * std::ssize(rows) + matrix.pivot(best.second, column);
}

void ParityCores::take_core(const ParityMatrix& matrix, const ParityMatrix::Bits& core) {
  if (core.none()) {
    lower_ = kInfiniteCost;
    finished_ = true;
    return;
  }
  Weight lightest = ~Weight{0};
  for_each_bit(core, [&](std::size_t column) { lightest = std::min(lightest, weights_[column]); });
  for_each_bit(core, [&](std::size_t column) { spent_[column] = (weights_[column] -= lightest) == 0; });
  lower_ += lightest;
  work_ += 3 * matrix.row_work() + 10 * static_cast<Work>(core.count());
}

void ParityCores::offer_solution(const ParityMatrix& matrix) {
  SatOracle oracle(search_.problem, search_.stop, [&](const Assignment& model) { search_.bounds.offer(model); });
  oracle.solve(matrix.values(matrix.basic_solution()), {.conflicts = kCompletingConflicts});
  work_ += oracle.work() + kLoadWork * search_.problem.literal_count();
}

}  // namespace clausecut
