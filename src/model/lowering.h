#pragma once

#include <map>
#include <vector>

#include "model/problem.h"

namespace clausecut {

struct WideTerm {
  Cost coefficient = 0;
  Literal literal;
};

/// A linear constraint whose numbers are below 2^120, ignoring signs. Variables may repeat.
struct WideConstraint {
  std::vector<WideTerm> terms;
  Relation relation = Relation::kAtLeast;
  Cost bound = 0;
};

/// States products, soft constraints and numbers past 64 bits in the clauses and rows of a Problem. The variables
/// that they use must be declared. The user's variables determine each auxiliary, so solutions correspond one to one.
class Lowering {
 public:
  explicit Lowering(Problem& problem) : problem_(problem) {}

  /// Declares the variables, and has them occur in the problem even if all that is said of them is simplified away.
  void mention(ClauseView literals);
  /// A literal that holds just if all of `factors` do.
  Literal product(Clause factors);
  /// A constraint that Problem takes as it is goes in unchanged.
  void add_hard(const WideConstraint& constraint);
  /// Requires `constraint` wherever all of `conditions` hold.
  void add_conditional(ClauseView conditions, const WideConstraint& constraint);
  /// A clause that holds just if `constraint` does.
  Clause as_clause(const WideConstraint& constraint);
  /// Rules out the solutions that cost `top` or more, by the soft clauses so far.
  void require_cost_below(const Decimal& top);

 private:
  std::vector<Inequality> narrow_sides(const WideConstraint& constraint);
  Inequality narrow(std::vector<WideTerm> terms, Cost at_least);
  void carry_low_digit(std::vector<WideTerm>& terms, Cost& at_least);
  Clause side_as_clause(const Inequality& side);

  Problem& problem_;
  std::map<Clause, Literal> products_;
};

}  // namespace clausecut
