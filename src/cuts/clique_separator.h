#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "base/index.h"
#include "cuts/metered_separator.h"
#include "model/cnfopt.h"

namespace clausecut {

/// Clique inequalities: of literals that exclude each other through chains of binary clauses and rows, at most one
/// holds.
/// No set of clauses expresses such a cut (Proposition 2.2). The effort of one call is bounded.
class CliqueSeparator final : public MeteredSeparator {
 public:
  explicit CliqueSeparator(const CnfOpt& problem);

  std::string name() const override { return "cliques"; }
  std::vector<Inequality> find(Point point, Work budget) override;
  bool prove(const Inequality& cut, std::size_t index, Point point, proof::Log& proof) override;

 private:
  void reach(ClauseView literals, Literal except);
  void mark_implied(Literal literal);
  Clause grow_clique(Literal seed, Point point, Work end);

  /// By Literal::index: what a literal implies through binary clauses, and through rows. A row's part is the start of
  /// its stretch of `row_literals_`, and may hold the literal's own negation.
  Index<Literal> implied_;
  Index<ClauseView> implied_by_rows_;
  /// The literals of each row, by falling coefficient.
  Clause row_literals_;
  /// What the last mark_implied() reached, as a list and by Literal::index.
  std::vector<Literal> reached_;
  std::vector<char8_t> is_reached_;
  /// By Literal::index: how many cuts of this call hold it.
  std::vector<int> uses_;
};

}  // namespace clausecut
