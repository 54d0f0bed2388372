#pragma once

#include <map>
#include <span>
#include <vector>

#include "model/problem.h"
#include "model/wide_sum.h"

namespace clausecut {

/// A linear constraint in numbers of any size. Variables may repeat.
struct WideConstraint {
  std::vector<WideTerm> terms;
  Relation relation = Relation::kAtLeast;
  BigInteger bound = 0;
  /// Whether it holds just where the relation does not, which gives "less", "more" and "unequal".
  bool opposite = false;

  /// Whether a Problem takes its numbers as they are.
  bool is_narrow() const;
};

/// A term whose coefficient is `factor` times `multiple`, as that of one digit of an integer is.
struct MultipleTerm {
  BigInteger factor;
  std::int64_t multiple = 1;
  Literal literal;
};

/// Scales both sides by the least power of ten that makes all numbers whole.
WideConstraint in_integers(std::span<const DecimalTerm> terms, Relation relation, const Decimal& bound);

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
  /// Requires that the terms sum to at least `bound`. Terms with equal factors keep their ratio in all the rows that
  /// this takes, however wide the numbers are.
  void add_multiples(std::vector<MultipleTerm> terms, BigInteger bound);
  /// Requires `constraint` wherever all of `conditions` hold. It must not be an opposite.
  void add_conditional(ClauseView conditions, const WideConstraint& constraint);
  /// A clause that holds just if `constraint` does.
  Clause as_clause(const WideConstraint& constraint);
  /// Rules out the solutions that cost `cutoff` units or more, by the soft clauses and weights of now.
  void require_cost_below(const BigInteger& cutoff);

 private:
  std::vector<Inequality> narrow_sides(const WideConstraint& constraint);
  Inequality narrow(WideSum surplus);
  void carry_low_digit(WideSum& surplus);
  std::vector<Term> add_carry(std::vector<Term> lows, std::int64_t pad, std::int64_t base);
  Clause side_as_clause(const Inequality& side);

  Problem& problem_;
  std::map<Clause, Literal> products_;
};

/// A copy whose top, if it has one, has become constraints: for whoever knows no top, or is to change the weights.
Problem with_top_lowered(Problem problem);

}  // namespace clausecut
