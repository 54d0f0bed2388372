#include "io/lp_symbols.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "io/number.h"

namespace clausecut::io {
namespace {

bool is_among(char letter, std::string_view letters) { return letters.find(letter) != std::string_view::npos; }

std::size_t lp_number_length(std::string_view word) {
  const auto past = [&](std::string_view letters, std::size_t from) {
    return std::min(word.find_first_not_of(letters, from), word.size());
  };
  // A comma stays with the number, so that "1,5" is refused whole.
  const std::size_t length = past("0123456789.,", 0);
  if (length + 1 >= word.size() || !is_among(word[length], "eE")) return length;
  const std::size_t digits = length + (is_among(word[length + 1], "+-") ? 2 : 1);
  return past("0123456789", digits) > digits ? past("0123456789", digits) : length;
}

/// Between brackets a name may have any sign, as in x[0,-1].
std::size_t lp_name_length(std::string_view word) {
  std::size_t length = 0;
  for (; length < word.size() && !is_among(word[length], "+-<>=:*^;\\"); ++length) {
    const std::size_t end = is_among(word[length], "[(") ? word.find_first_of("])", length) : std::string_view::npos;
    if (end != std::string_view::npos) length = end;
  }
  return length;
}

std::pair<LpSymbols::Kind, std::size_t> lp_symbol_at(std::string_view word) {
  using Kind = LpSymbols::Kind;
  if (word.empty()) return {Kind::kEnd, 0};
  if (word.starts_with("->")) return {Kind::kArrow, 2};
  if (is_among(word[0], "+-")) return {Kind::kSign, 1};
  if (is_among(word[0], "<>=")) return {Kind::kRelation, std::min(word.find_first_not_of("<>="), word.size())};
  if (word[0] == ':') return {Kind::kColon, 1};
  if (is_digit(word[0]) || word[0] == '.') return {Kind::kNumber, lp_number_length(word)};
  if (is_among(word[0], "[]*^/,;")) return {Kind::kOther, 1};
  return {Kind::kName, lp_name_length(word)};
}

}  // namespace

void LpSymbols::advance() {
  std::swap(now_, next_);
  next_.indented = false;
  if (rest_.starts_with('\\')) {
    rest_ = {};
    if (scanner_.line_goes_on()) scanner_.skip_line();
  }
  if (rest_.empty()) {
    while (scanner_.peek() == '\\') scanner_.skip_line();
    next_.indented = scanner_.follows_blank();
    rest_ = scanner_.word();
  }
  const auto [kind, length] = lp_symbol_at(rest_);
  next_.kind = kind;
  next_.text = rest_.substr(0, length);
  next_.line = scanner_.line();
  next_.opens_line = next_.line != now_.line;
  rest_.remove_prefix(length);
}

bool LpSymbols::accept(Kind kind) {
  if (now_.kind != kind) return false;
  advance();
  return true;
}

void LpSymbols::fail_expecting(std::string_view what) const {
  if (now_.text == "[" || now_.text == "^") throw PastLimit(located("quadratic terms are not supported"));
  throw std::invalid_argument(located(now_.kind == Kind::kEnd
                                          ? fmt::format("expected {}, but the file ends: it may be cut off", what)
                                          : fmt::format("expected {}, found {}", what, quote(now_.text))));
}

bool is_lp_name(std::string_view text) {
  return text.find_first_of(" \t\\") == std::string_view::npos &&
         lp_symbol_at(text) == std::pair(LpSymbols::Kind::kName, text.size());
}

}  // namespace clausecut::io
