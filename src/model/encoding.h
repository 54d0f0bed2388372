#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "clausecut/limits.h"
#include "model/clause_index.h"
#include "model/cnfopt.h"
#include "model/problem.h"
#include "model/variable_map.h"
#include "model/wide_sum.h"

namespace clausecut {

/// The CNFOPT form of a Problem that may change. Variables and constraints are only ever added to it, so whatever
/// they implied once they imply for good.
///
/// Names: an input variable has its number by Problem::shown. With n of them, the kth soft clause that has two or more
/// literals as written is relaxed by n + k; equal soft clauses share one such variable.
class Encoding {
 public:
  /// Catches up with `problem`, which must be the same one each time. Returns false if told to stop; the form is then
  /// unfit for use until a later call has finished. After an exception it is unfit for good.
  bool update(const Problem& problem, const StopToken& stop);

  /// From now on the form has every declared variable, even one that occurs nowhere.
  void include_unused() { includes_unused_ = true; }
  bool includes_unused() const { return includes_unused_; }

  /// Before the first update: the first `count` hard clauses are units whose variables occur nowhere else. Each stays
  /// out of the form until its variable does.
  void set_aside(const Problem& problem, std::size_t count);
  /// The unit that was set aside for a variable of the problem.
  std::optional<Literal> unit_aside(Variable variable) const;

  /// If the weights are wide, its own mean nothing: exact_objective() has them.
  const CnfOpt& form() const { return form_; }
  /// Clauses that a caller appends must be gone again before the next update.
  CnfOpt& form() { return form_; }

  /// The objective over the variables of the form, normalised, in the units of the weights.
  WideSum exact_objective(const Problem& problem) const;

  /// Nothing if the variable occurs nowhere in the problem.
  std::optional<Literal> from_input(Literal literal) const { return map_.find(literal); }
  /// The literal that pays for a soft clause. Nothing if that has no weight, or holds or fails whatever the values.
  std::optional<Literal> failure_of(std::size_t soft) const;
  /// The dense variables that stand for input variables.
  const std::vector<Variable>& inputs() const { return inputs_; }

  /// Values for `count` input variables, of which those that occur nowhere are false.
  Assignment to_input(const Assignment& assignment, Variable count) const;
  /// Only the input variables get a value that means something. Those past the end of `assignment` are false.
  Assignment from_input(const Assignment& assignment) const;
  /// Makes each relaxation variable true just if its soft clause is falsified.
  void settle_relaxations(Assignment& assignment) const;

 private:
  struct Relaxation {
    std::size_t clause = 0;  // in the form: the soft clause, then `variable`
    Variable variable = 0;
    int rank = 0;  // the k of its name
  };
  /// The clauses and rows of the form that one constraint has become.
  struct Stretch {
    std::size_t first_clause = 0;
    std::size_t end_clause = 0;
    std::size_t end_row = 0;
  };
  struct Progress {
    std::size_t hard = 0;
    std::size_t soft = 0;
    std::size_t constraints = 0;
  };

  void reserve_for(const Problem& problem);
  bool add_variables(const Problem& problem, const StopToken& stop);
  bool add_hard_clauses(const Problem& problem, const StopToken& stop);
  bool add_constraints(const Problem& problem, const StopToken& stop);
  void find_integers(const Problem& problem);
  bool set_objective(const Problem& problem, const StopToken& stop);
  bool set_names(const Problem& problem, const StopToken& stop);

  bool translate(ClauseView clause);
  Literal encode_soft(ClauseView clause, int rank);
  void define_exactly(Literal relaxation, ClauseView clause);
  ClauseView relaxed_clause(const Relaxation& relaxation) const;

  CnfOpt form_;
  VariableMap map_;
  std::vector<Variable> inputs_;
  std::vector<Variable> sources_;  // by position in inputs_: the problem's variable
  std::vector<Relaxation> relaxations_;
  ClauseIndex relaxation_index_;
  std::vector<bool> exact_;        // by variable: whether it is a relaxation that cannot be true without need
  std::vector<Literal> failures_;  // by soft clause: the literal that pays its weight
  Progress scanned_;               // for variables; counts literals of clauses, and whole constraints
  Progress encoded_;
  Clause aside_;  // sorted
  Clause translated_;
  std::vector<Stretch> stretches_;
  bool may_have_digits_ = false;
  std::size_t read_for_digits_ = 0;  // constraints
  bool includes_unused_ = false;
};

/// The form that a first solve without assumptions searches, if the weights are not wide.
CnfOpt to_cnfopt(const Problem& problem);

}  // namespace clausecut
