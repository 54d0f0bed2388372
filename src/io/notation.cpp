#include "io/notation.h"

#include <utility>

namespace clausecut::io {
namespace {

/// Checkers expect a value for each declared variable, but a few bytes must not call for gigabytes of output.
constexpr std::size_t kMostUnusedListed = 1'000'000;

}  // namespace

Notation::Notation(const Input& input)
    : has_literals_(input.format == Format::kOpb),
      variable_count_(input.problem.user_variable_count()),
      names_(input.problem.names()) {
  if (!has_literals_ || variable_count_ <= kMostUnusedListed) return;
  std::vector<Variable> used = input.problem.used_variables();
  if (variable_count_ - used.size() > kMostUnusedListed) used_ = std::move(used);
}

}  // namespace clausecut::io
