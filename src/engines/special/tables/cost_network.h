#pragma once

#include <cstdint>
#include <vector>

#include "model/cnfopt.h"
#include "model/soft_form.h"

namespace clausecut {

/// A CnfOpt as penalties on choices. A choice is one variable with its two values, or a hard clause whose literals
/// occur nowhere else and save nothing: some cheapest model has just one of them true, so they are its values.
class CostNetwork {
 public:
  using Choice = std::uint32_t;
  /// One bit for each value of a choice.
  using Values = std::uint32_t;

  struct Condition {
    Choice choice;
    Values values;
  };
  /// Paid if every condition holds. Each is on another choice.
  struct Penalty {
    Weight weight = 0;
    std::vector<Condition> conditions;
  };

  /// The penalty for breaking a hard clause. The problem's weights must sum to less; two of it do not overflow.
  static constexpr Weight kForbidden = ~Weight{0} / 2;

  explicit CostNetwork(const CnfOpt& problem);

  /// By choice.
  const std::vector<std::uint32_t>& value_counts() const { return value_counts_; }
  /// There is a number for each clause and each variable.
  std::size_t penalty_count() const { return problem_.clauses.size() + problem_.variable_count(); }
  /// Penalties are made on demand, to save memory, and last until the next call. One without conditions is a constant.
  const Penalty& penalty(std::size_t number) const;
  /// The assignment that one value for each choice stands for.
  Assignment assignment(const std::vector<std::uint32_t>& values) const;

 private:
  static constexpr Choice kNoChoice = ~Choice{0};

  bool is_choice(ClauseView clause) const;
  void add_choice(ClauseView literals);
  void make_penalty(Weight weight, ClauseView falsified) const;

  const CnfOpt& problem_;
  SoftForm form_;
  std::vector<std::uint32_t> value_counts_;
  /// By Literal::index: when it is true. A relaxation variable belongs to no choice.
  std::vector<Condition> conditions_;
  mutable Penalty penalty_;
};

}  // namespace clausecut
