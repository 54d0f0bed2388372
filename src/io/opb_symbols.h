#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "io/opb_names.h"
#include "io/scanner.h"

namespace clausecut::io {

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
  /// Moves past a label such as `@demand`, if that is the current symbol.
  void skip_label();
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
