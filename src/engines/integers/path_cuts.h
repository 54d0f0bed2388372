#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/index.h"
#include "cuts/metered_separator.h"
#include "engines/integers/integer_form.h"

namespace clausecut {

/// Cuts for flows that a switch must open (Van Roy and Wolsey 1985), as in lot sizing and fixed charges.
///
/// Along a path of equations, what has come in up to each one must meet the demand up to there. So a flow that comes in
/// at one of them can be replaced by its switch, times the demand from there to the end of the path.
class PathSeparator final : public UnprovedSeparator {
 public:
  /// `form` must outlive this object.
  explicit PathSeparator(const IntegerForm& form);

  std::string name() const override { return "paths"; }
  std::vector<Inequality> find(Point point, Work budget) override;

 private:
  /// A column above its lower bound that helps the sum of the path, from one of its rows on.
  struct Inflow {
    Variable column;
    std::int64_t coefficient;
    /// What the rows before that one demand.
    Cost met;
  };
  struct Step {
    std::uint32_t row;
    int sign;
  };

  void follow(Step step, Point point, std::vector<Inequality>& cuts);
  std::optional<Inequality> cut_for(Cost demand, Point point) const;

  const IntegerForm& form_;
  /// By column: a literal without which it is at its lower bound.
  std::vector<std::optional<Literal>> switches_;
  /// By column: the equations that have it, with its coefficient.
  Index<std::pair<std::uint32_t, std::int64_t>> equations_;
  /// Those with a switched inflow.
  std::vector<Step> starts_;
  std::size_t cursor_ = 0;
  std::vector<Inflow> inflows_;
};

}  // namespace clausecut
