#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/read.h"

namespace clausecut::io {

/// Which variables the `v` line of an input lists, and what it calls them.
class Notation {
 public:
  Notation() = default;
  explicit Notation(const Input& input);

  /// Whether the line has literals such as `x1 -x2`, and not a 0/1 string.
  bool has_literals() const { return has_literals_; }
  /// Whether it has integers such as `x=3`, and no more. names() are then theirs.
  bool has_columns() const { return has_columns_; }
  /// By integer: its value counts units of 10^-places.
  const std::vector<int>& places() const { return places_; }
  /// The length of a model.
  Variable variable_count() const { return variable_count_; }
  /// By variable. Empty if variable n is xn.
  const std::vector<std::string>& names() const { return names_; }
  std::string name(Variable variable) const {
    return names_.empty() ? 'x' + std::to_string(variable + 1) : names_[variable];
  }

  std::size_t listed_count() const { return used_ ? used_->size() : variable_count_; }
  /// They ascend.
  Variable listed(std::size_t index) const { return used_ ? (*used_)[index] : static_cast<Variable>(index); }

 private:
  bool has_literals_ = false;
  bool has_columns_ = false;
  std::vector<int> places_;
  Variable variable_count_ = 0;
  std::vector<std::string> names_;
  /// Only if the others are left out.
  std::optional<std::vector<Variable>> used_;
};

}  // namespace clausecut::io
