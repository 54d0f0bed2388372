#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "io/scanner.h"

namespace clausecut::io {

/// Cuts a file in the LP format into symbols, and looks one ahead. Comments are dropped.
class LpSymbols {
 public:
  enum class Kind { kEnd, kName, kNumber, kSign, kRelation, kColon, kArrow, kOther };
  struct Symbol {
    Kind kind = Kind::kEnd;
    std::string text;
    std::int64_t line = 0;
    bool opens_line = false;
    bool indented = false;
  };

  explicit LpSymbols(Scanner& scanner) : scanner_(scanner) {
    advance();
    advance();
  }

  const Symbol& now() const { return now_; }
  const Symbol& next() const { return next_; }
  void advance();
  bool accept(Kind kind);
  /// Both are for the line of now().
  [[noreturn]] void fail_expecting(std::string_view what) const;
  std::string located(std::string_view cause) const { return scanner_.located(now_.line, cause); }

 private:
  Scanner& scanner_;
  /// Of the scanner's last word.
  std::string_view rest_;
  Symbol now_;
  Symbol next_;
};

/// Whether a reader takes all of `text` for one name.
bool is_lp_name(std::string_view text);

}  // namespace clausecut::io
