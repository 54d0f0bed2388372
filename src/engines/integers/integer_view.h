#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engines/integers/integer_form.h"
#include "presolve/reconstruction.h"
#include "search/bounds.h"

namespace clausecut {

/// A CnfOpt with its digits put together as integers again. A digit of which the problem speaks apart from its integer
/// stays a Boolean, and an equation ties it to that. Costs are the same in both.
class IntegerView {
 public:
  /// Null if `problem` has no digits, or costs that pass 2^62.
  static std::unique_ptr<IntegerView> of(const CnfOpt& problem);

  const IntegerForm& form() const { return form_; }
  /// The part of the terms in the problem's constraints that stands for integers.
  double integer_part() const { return integer_part_; }
  /// From now on, the models are those of a presolved problem, which must outlive the uses of this.
  void follow(const Reconstruction& presolve) { presolve_ = &presolve; }

  /// Gives `bounds` a solution of the form, and says whether it was better.
  bool offer(const Values& values, Bounds& bounds) const;
  std::optional<Values> incumbent(const Bounds& bounds) const;

 private:
  static constexpr Variable kNoColumn = ~Variable{0};

  explicit IntegerView(const CnfOpt& problem);
  std::vector<bool> lone_variables(const CnfOpt& problem) const;
  void add_columns(const CnfOpt& problem);
  void add_rows(const CnfOpt& problem);

  std::shared_ptr<const Digits> digits_;
  /// By variable of the problem.
  std::vector<Variable> boolean_columns_;
  IntegerForm form_;
  double integer_part_ = 0;
  const Reconstruction* presolve_ = nullptr;
};

}  // namespace clausecut
