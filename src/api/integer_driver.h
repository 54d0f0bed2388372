#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "api/driver.h"
#include "model/digits_of_integers.h"

namespace clausecut {

/// One question about a problem with integers. It finds bounds for them, lowers them to Booleans and asks a Driver,
/// whose search sees the integers behind the digits again. All is in the user's terms.
class IntegerDriver {
 public:
  /// `problem` must stay as it is while this lasts, but for failed_assumptions().
  IntegerDriver(const Problem& problem, std::vector<int> assumptions, std::optional<Solution> start);

  /// Before each call.
  void attach(Settings settings, Callbacks callbacks);
  /// Takes these bounds, and looks for none.
  void lower_within(const Box& box);

  Result solve();
  LexicographicResult solve_lexicographic(const std::vector<Objective>& objectives);
  EnumerationResult enumerate(const Enumeration& which, const std::function<bool(const Solution&)>& visit);
  void start_enumeration(const Enumeration& which) { which_ = which; }
  bool is_enumerating() const { return which_.has_value(); }
  void end_enumeration() { which_.reset(); }
  Result next_solution();
  FailedAssumptions failed_assumptions(bool minimal) { return driver().failed_assumptions(minimal); }

 private:
  /// False if it was stopped, or the problem is unbounded. The bounds keep what `kept` says of `weighted`.
  bool prepare(Kept kept, const Problem& weighted);
  Result unprepared() const;
  Driver& driver();
  Enumeration lowered(const Enumeration& which) const;
  Solution lifted(Solution solution) const;
  Result lifted(Result result) const;
  Cost lifted_bound(Cost bound, bool upper) const;
  void drop_digit_costs(std::vector<std::size_t>& softs) const;

  const Problem& problem_;
  std::vector<int> assumptions_;
  std::optional<Solution> start_;
  Settings settings_;
  Callbacks callbacks_;
  bool unbounded_ = false;
  std::optional<DigitsOfIntegers> digits_;
  std::optional<Driver> driver_;
  std::optional<Enumeration> which_;
};

}  // namespace clausecut
