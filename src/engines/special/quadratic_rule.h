#pragma once

#include <cstdint>
#include <vector>

#include "engines/special/pair_costs.h"
#include "engines/special/semidefinite.h"
#include "search/tree/node.h"

namespace clausecut {

/// The semidefinite bound for costs on pairs of variables, such as those of a maximum cut. With a spin of +1 or -1
/// for each variable, their cost is a quadratic form. The bound ignores all other constraints.
class QuadraticRule : public NodeRule {
 public:
  /// Whether such costs are nearly all that there is, over few enough variables for a dense matrix.
  static bool suits(const PairCosts& pairs);

  QuadraticRule(const CnfOpt& problem, const PairCosts& pairs, std::uint64_t seed);

  Verdict visit(Node& node) override;

 private:
  void add_term(Weight weight, std::size_t first, int first_sign, std::size_t second, int second_sign);
  Cost restrict_to(const Trail& trail);
  void bound(Node& node, Cost constant);
  Verdict choose_branch(const Trail& trail) const;

  const CnfOpt& problem_;
  /// By spin. Spin 0 has no variable: it is +1, and turns linear terms into quadratic ones.
  std::vector<Variable> variables_{0};
  /// 8 cost = constant_ + s' couplings_ s.
  Matrix<Cost> couplings_;
  Cost constant_ = 0;
  /// Whether the couplings are the whole problem.
  bool complete_;
  /// Each node starts from where the last one ended.
  std::vector<Semidefinite::Direction> directions_;

  /// Of the node: spin 0 and the free spins.
  std::vector<std::size_t> free_;
  Matrix<Cost> free_couplings_;
  std::vector<Semidefinite::Direction> free_directions_;
  Semidefinite relaxation_;
};

}  // namespace clausecut
