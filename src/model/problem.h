#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "base/clause_list.h"
#include "clausecut/cost.h"
#include "clausecut/inequality.h"
#include "clausecut/relation.h"
#include "model/auxiliaries.h"
#include "model/integers.h"
#include "model/row.h"
#include "model/weights.h"

namespace clausecut {

struct TooManyVariables : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// The problem as the user gave it: minimise the weight of the falsified soft clauses over the assignments that satisfy
/// the hard clauses and the constraints. Clauses may be empty or tautological, and may repeat a literal.
///
/// A change that throws leaves the problem as it was. A variable past kMaxVariables gives TooManyVariables, and a
/// number past its limit std::overflow_error; the message is a cause that can follow "FILE:LINE: ".
class Problem {
 public:
  /// Makes variable_count() at least `count`.
  void declare_variables(std::uint64_t count);
  void add_hard(ClauseView clause);
  /// Returns the clause's position. The weight counts units of 10^-decimals().
  std::size_t add_soft(ClauseView clause, std::int64_t weight);
  /// May change the unit of the weights.
  std::size_t add_soft(ClauseView clause, const Decimal& weight);
  /// A term of a linear objective is the soft clause that fails when its literal holds.
  std::size_t add_objective_term(Term term);
  void set_weight(std::size_t soft, std::int64_t weight);
  void set_weight(std::size_t soft, const Decimal& weight);
  /// Replaces all weights. There must be one for each soft clause.
  void set_weights(Weights weights) { weights_ = std::move(weights); }
  /// Adds a soft clause for each weight, or none.
  void add_softs(const ClauseList& clauses, std::span<const Decimal> weights);
  /// Ignoring signs, the bound and the sum of the coefficients are below 2^63. Variables may repeat.
  void add_constraint(std::span<const Term> terms, Relation relation, std::int64_t bound);
  /// Returns its position. A bound must be below 2^kIntegerBits in the column's units, ignoring its sign.
  std::uint32_t add_integer(IntegerColumn column);
  /// These two throw std::out_of_range if there is no such integer. The second returns the position of a soft clause.
  void add_integer_row(IntegerRow row);
  std::size_t add_integer_cost(std::uint32_t column, const Decimal& weight);
  /// For a cost whose soft clause is there already. It must be past those of the others.
  void add_integer_cost(IntegerCost cost);
  /// Leaves the Boolean part, in which the integers' costs are constants.
  void drop_integers() {
    integers_ = {};
    reach_ = 1;
  }
  /// From now on, weights count units of 10^-`places`. Scales the weights so far to match, and throws
  /// std::invalid_argument if one would lose a digit.
  void set_places(int places) { weights_.set_places(places); }
  /// A solution must cost less than this, under whatever weights it has.
  void set_top(std::optional<Decimal> top) { top_ = std::move(top); }
  /// A new variable that the user does not see. The caller adds what makes it equal to `definition` in every solution.
  Literal add_auxiliary(Inequality definition);
  /// Notes that the user maximises the negation of the cost.
  void set_maximizes(bool maximizes) { maximizes_ = maximizes; }
  void set_source(std::string path) { source_ = std::move(path); }
  void set_names(std::vector<std::string> names) { names_ = std::move(names); }

  /// Drops the hard clauses and constraints that unit clauses satisfy, if they are most of the problem. This is how a
  /// user takes a constraint back. Their variables still occur. Returns nothing if it leaves all as it is, and else how
  /// many hard clauses, from the first on, are units whose variables occur nowhere else.
  std::optional<std::size_t> drop_retired();

  /// Runs `change` as one: if it throws, the variables, hard clauses and constraints that it has added go again.
  template <typename Change>
  auto all_or_nothing(Change change) {
    const auto [variables, auxiliaries] = std::pair(variable_count_, auxiliaries_.size());
    const auto [clauses, constraints] = std::pair(hard_.size(), constraints_.size());
    try {
      return change();
    } catch (...) {
      variable_count_ = variables;
      auxiliaries_.truncate(auxiliaries);
      hard_.truncate(clauses);
      constraints_.resize(constraints);
      throw;
    }
  }

  /// The largest DIMACS number that was declared or used, auxiliaries included.
  Variable variable_count() const { return variable_count_; }
  Variable user_variable_count() const { return variable_count_ - auxiliaries_.size(); }
  /// The number of a variable where auxiliaries show: the user's have the user's numbers, and the auxiliaries follow.
  Variable shown(Variable variable) const;
  /// Those that occur in a clause or a constraint, in order and without the auxiliaries.
  std::vector<Variable> used_variables() const;
  const ClauseList& hard() const { return hard_; }
  const ClauseList& soft() const { return soft_; }
  /// By soft clause. A negative weight rewards falsifying it.
  const Weights& weights() const { return weights_; }
  /// Coefficients have either sign. An equation is two of these.
  const std::vector<Inequality>& constraints() const { return constraints_; }
  const Integers& integers() const { return integers_; }
  int decimals() const { return weights_.decimals(reach_); }
  const std::optional<Decimal>& top() const { return top_; }
  /// The least sum of weights that the top rules out.
  std::optional<BigInteger> cutoff() const {
    return top_ ? std::optional(top_->in_units(weights_.places())) : std::nullopt;
  }
  /// The absolute path of the file that it was read from, if any.
  const std::string& source() const { return source_; }
  const Auxiliaries& auxiliaries() const { return auxiliaries_; }
  bool maximizes() const { return maximizes_; }
  /// By variable, for a file that does not simply number its variables from 1. Otherwise empty.
  const std::vector<std::string>& names() const { return names_; }

  /// Throws std::out_of_range if there is no such soft clause.
  std::size_t checked_soft(std::size_t soft) const;

  /// These three need a value for each of the variable_count() variables, and are for problems without integers.
  bool is_feasible(const Assignment& assignment) const;
  BigInteger cost(const Assignment& assignment) const;
  std::vector<std::size_t> falsified_soft(const Assignment& assignment) const;

  /// For any problem: the cost in the user's sense, or nothing if it is no solution. `values` are by integer.
  std::optional<Decimal> evaluate(const Assignment& assignment, std::span<const Decimal> values) const;

  /// A sum of weights as its user reads it: exactly, and negated if the user maximises.
  Decimal in_user_sense(const BigInteger& sum) const { return {maximizes_ ? -sum : sum, -weights_.places()}; }

 private:
  Variable variable_count_with(ClauseView clause) const;
  bool meets_constraints(const Assignment& assignment) const;
  void check_integer(std::uint32_t column) const;
  template <typename Number>
  std::size_t add_weighted(ClauseView clause, const Number& weight);

  Variable variable_count_ = 0;
  ClauseList hard_;
  ClauseList soft_;
  Weights weights_;
  std::optional<Decimal> top_;
  std::vector<Inequality> constraints_;
  Integers integers_;
  /// About as far from 0 as an integer goes.
  BigInteger reach_ = 1;
  Auxiliaries auxiliaries_;
  bool maximizes_ = false;
  std::vector<std::string> names_;
  std::string source_;
};

}  // namespace clausecut
