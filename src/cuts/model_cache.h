#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/clause_list.h"

namespace clausecut {

/// The latest models of a formula, one bit each in a word for every variable, so that a question goes to 64 at once.
class ModelCache {
 public:
  explicit ModelCache(Variable variables);

  void add(const Assignment& model);

  bool empty() const { return added_ == 0; }
  /// Whether one model makes all of `literals` true.
  bool extends(ClauseView literals) const;
  /// A part of `literals` that no model extends, while one extends each smaller part; short ones are preferred.
  /// No model may extend `literals`.
  Clause unmet_part(ClauseView literals) const;

 private:
  struct Block {
    std::uint64_t used = 0;
    std::vector<std::uint64_t> values;

    std::uint64_t models_of(Literal literal) const {
      return literal.positive() ? values[literal.variable()] : used & ~values[literal.variable()];
    }
  };

  Variable variables_;
  std::size_t max_blocks_;
  std::vector<Block> blocks_;
  std::size_t added_ = 0;
};

}  // namespace clausecut
