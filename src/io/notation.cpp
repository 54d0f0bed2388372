#include "io/notation.h"

#include <utility>

#include "io/typography.h"

namespace clausecut::io {
namespace {

/// Checkers expect a value for each declared variable, but a few bytes must not call for gigabytes of output.
constexpr std::size_t kMostUnusedListed = 1'000'000;

/// A name with a blank, a quote or a typographic symbol goes in quotes, with its own doubled.
std::string as_one_word(const std::string& name) {
  if (name.find_first_of(" \t\"") == std::string::npos && !has_lookalike(name)) return name;
  std::string word = "\"";
  for (const char letter : name) word.append(letter == '"' ? 2 : 1, letter);
  return word + '"';
}

}  // namespace

Notation::Notation(const Input& input)
    : has_literals_(input.format == Format::kOpb),
      has_columns_(input.has_columns()),
      variable_count_(input.problem.user_variable_count()),
      names_(input.problem.names()) {
  for (const IntegerColumn& column : input.problem.integers().columns) {
    names_.push_back(as_one_word(column.name));
    places_.push_back(column.places);
  }
  if (!has_literals_ || variable_count_ <= kMostUnusedListed) return;
  std::vector<Variable> used = input.problem.used_variables();
  if (variable_count_ - used.size() > kMostUnusedListed) used_ = std::move(used);
}

}  // namespace clausecut::io
