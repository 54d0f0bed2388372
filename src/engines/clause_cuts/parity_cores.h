#pragma once

#include <optional>
#include <vector>

#include "cuts/parity/parity_matrix.h"
#include "search/engine.h"
#include "search/search.h"

namespace clausecut {

/// A bound by dual ascent on sums of parities. An odd sum of costly literals is a core: one of them is true. Its
/// lightest weight goes to the bound and is taken off all its literals. Those with no weight left are eliminated, which
/// gives the next core. Where each variable is in at most two parities, this is Dijkstra's algorithm.
class ParityCores final : public Engine {
 public:
  explicit ParityCores(const Search& search) : search_(search) {}

  Work run(Work budget) override;
  bool finished() const { return finished_; }

 private:
  void begin(ParityMatrix& matrix);
  void eliminate(ParityMatrix& matrix, std::size_t column, std::size_t odd_row);
  void take_core(const ParityMatrix& matrix, const ParityMatrix::Bits& core);
  void offer_solution(const ParityMatrix& matrix);

  Search search_;
  std::optional<ParityMatrix> matrix_;
  // By column: the weight that is left, whether that is 0, and in how many parities it began.
  std::vector<Weight> weights_;
  ParityMatrix::Bits spent_;
  std::vector<std::size_t> degrees_;
  std::size_t next_row_ = 0;
  Cost lower_ = search_.problem.offset;
  bool finished_ = false;
  Work work_ = 0;
};

}  // namespace clausecut
