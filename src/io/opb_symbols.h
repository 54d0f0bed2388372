#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "io/scanner.h"

namespace clausecut::io {

/// Whether `text` starts with a name: a letter, an underscore, a character beyond ASCII, or a double quote.
bool opens_name(std::string_view text);
/// The n of a name such as xn, Xn or x0n.
std::optional<std::uint64_t> number_in_name(std::string_view name);
bool opens_relation(std::string_view text);

/// Cuts OPB into symbols, and drops its comments. Spaces between symbols are optional, as in "+2*x1>=1;".
class OpbSymbols {
 public:
  explicit OpbSymbols(Scanner& scanner) : scanner_(scanner) {}

  /// Empty at the end of the input. It lasts until the next move.
  std::string_view current() const { return symbol_; }
  /// Whether a blank comes before the current symbol.
  bool stands_apart() const { return apart_; }
  void advance();
  /// For between statements, where a comment may also start in the middle of a line.
  void advance_past_comment();
  /// Moves past the current symbol if it is `symbol`.
  bool accept(std::string_view symbol);
  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  std::size_t symbol_length(std::string_view word) const;
  std::size_t name_length(std::string_view word) const;

  Scanner& scanner_;
  std::string_view symbol_;
  /// What is left of the current symbol's word.
  std::string_view rest_;
  bool apart_ = false;
};

}  // namespace clausecut::io
