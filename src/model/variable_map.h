#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "clausecut/literal.h"

namespace clausecut {

/// From the user's variables to dense ones. It is a table in two levels, so that a variable that is not in use costs
/// one bit, as it does in a model.
class VariableMap {
 public:
  /// Notes that the user's `variable` needs a dense one.
  void request(Variable variable) {
    const std::size_t page = variable / kPageSize;
    if (page >= pages_.size()) pages_.resize(page + 1);
    if (pages_[page] == 0) {
      entries_.resize(entries_.size() + kPageSize, kUnused);
      pages_[page] = static_cast<std::uint32_t>(entries_.size() - kPageSize);
    }
    Variable& entry = entries_[position(variable)];
    if (entry != kUnused) return;
    entry = kRequested;
    first_requested_ = std::min(first_requested_, variable);
    end_requested_ = std::max(end_requested_, variable + 1);
  }

  /// Maps each requested variable to `create(variable)`. It goes in ascending order, as encoders number related
  /// variables close together.
  template <typename Create>
  void serve_requests(Create create) {
    for (Variable variable = first_requested_; variable < end_requested_; ++variable) {
      if (pages_[variable / kPageSize] == 0) variable |= kPageSize - 1;
      Variable& entry = entries_[position(variable)];
      if (entry == kRequested) entry = create(variable);
    }
    first_requested_ = kMaxVariables;
    end_requested_ = 0;
  }

  /// The variable of `literal` must have been served.
  Literal operator[](Literal literal) const { return {entries_[position(literal.variable())], literal.positive()}; }

  std::optional<Literal> find(Literal literal) const {
    const Variable variable = literal.variable();
    if (variable / kPageSize >= pages_.size() || entries_[position(variable)] >= kRequested) return std::nullopt;
    return (*this)[literal];
  }

 private:
  static constexpr Variable kPageSize = 32;
  static constexpr Variable kUnused = ~Variable{0};
  static constexpr Variable kRequested = kUnused - 1;

  std::size_t position(Variable variable) const { return pages_[variable / kPageSize] + variable % kPageSize; }

  std::vector<std::uint32_t> pages_;  // where each starts in entries_; all empty pages share the first
  std::vector<Variable> entries_ = std::vector<Variable>(kPageSize, kUnused);
  Variable first_requested_ = kMaxVariables;
  Variable end_requested_ = 0;
};

}  // namespace clausecut
