#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "clausecut/separator.h"
#include "model/cnfopt.h"

namespace clausecut {

/// Clique inequalities: of literals that exclude each other through chains of binary clauses, at most one holds.
/// No set of clauses expresses such a cut (Proposition 2.2). The effort of one call is bounded.
class CliqueSeparator final : public Separator {
 public:
  explicit CliqueSeparator(const CnfOpt& problem);

  std::string name() const override { return "cliques"; }
  std::vector<Inequality> separate(const SeparationContext& context) override;
  std::vector<Inequality> separate(Point point, Work budget);
  Work work() const { return work_; }

 private:
  std::span<const Literal> implied_by(Literal literal) const {
    return std::span(implied_).subspan(starts_[literal.index()],
                                       starts_[literal.index() + 1] - starts_[literal.index()]);
  }
  void mark_implied(Literal literal);
  Clause grow_clique(Literal seed, Point point, Work end);

  /// The implication graph, by Literal::index.
  std::vector<std::size_t> starts_;
  std::vector<Literal> implied_;
  /// What the last mark_implied() reached, as a list and by Literal::index.
  std::vector<Literal> reached_;
  std::vector<char8_t> is_reached_;
  /// By Literal::index: how many cuts of this call hold it.
  std::vector<int> uses_;
  Work work_ = 0;
};

}  // namespace clausecut
