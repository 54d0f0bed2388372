#include "io/opb_symbols.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/number.h"

namespace clausecut::io {
namespace {

bool is_one_of(char letter, std::string_view letters) { return letters.find(letter) != std::string_view::npos; }

/// What sticks to a number stays with it, so that "1,5" or "1O" is refused whole. Only an x may start a name there.
std::size_t number_length(std::string_view word) {
  std::size_t length = 1;
  if (is_one_of(word[0], "+-") && opens_name(word.substr(1))) return length;
  for (; length < word.size(); ++length) {
    if (is_digit(word[length])) continue;
    const bool in_exponent = is_one_of(word[length - 1], "eE");
    if (is_one_of(word[length], in_exponent ? ";:*<>=!]\"xX~" : ";:*<>=!]\"xX~+-")) break;
  }
  return length;
}

}  // namespace

bool opens_relation(std::string_view text) { return !text.empty() && is_one_of(text.front(), "<>=!"); }

void OpbSymbols::advance() {
  apart_ = rest_.empty();
  if (apart_) {
    while (scanner_.peek() == '*' && !scanner_.line_goes_on()) scanner_.skip_line();
    rest_ = scanner_.whole(scanner_.quoting_piece());
  }
  symbol_ = rest_.substr(0, symbol_length(rest_));
  rest_.remove_prefix(symbol_.size());
}

void OpbSymbols::advance_past_comment() {
  for (advance(); symbol_ == "*"; advance()) {
    rest_ = {};
    if (scanner_.line_goes_on()) scanner_.skip_line();
  }
}

void OpbSymbols::skip_label() {
  if (!symbol_.starts_with('@')) return;
  advance();
  if (symbol_.empty()) fail_expecting("a constraint after its label");
}

bool OpbSymbols::accept(std::string_view symbol) {
  if (symbol_ != symbol) return false;
  advance();
  return true;
}

void OpbSymbols::fail_expecting(std::string_view what) const {
  scanner_.fail(symbol_.empty() ? fmt::format("expected {}, but the file ends: it may be cut off", what)
                                : fmt::format("expected {}, found {}", what, quote(symbol_)));
}

std::size_t OpbSymbols::symbol_length(std::string_view word) const {
  if (word.empty()) return 0;
  if (word[0] == '@') return std::min(word.find_first_of(";+<>="), word.size());
  if (opens_name(word)) return name_length(word);
  if (is_one_of(word[0], ";:*~[]")) return 1;
  return opens_relation(word) ? word.find_first_not_of("<>=!") : number_length(word);
}

std::size_t OpbSymbols::name_length(std::string_view word) const {
  if (word.starts_with('"')) {
    const std::size_t closing = word.find('"', 1);
    if (closing == std::string_view::npos) scanner_.fail(fmt::format("the name {} has no closing quote", quote(word)));
    return closing + 1;
  }
  const auto ends_name = [](char letter) { return !is_digit(letter) && is_one_of(letter, ";:*<>=!~\"+-"); };
  const std::size_t length = std::find_if(word.begin() + 1, word.end(), ends_name) - word.begin();
  if (word.substr(length).starts_with('-') && !number_in_name(word.substr(0, length))) {
    scanner_.fail(
        fmt::format("{} can be a name or a difference: quote the name, or put a space before the minus", quote(word)));
  }
  const std::string_view name = word.substr(0, length);
  if (const std::string_view stray = number_in_name(name) ? "" : stray_character(name); !stray.empty()) {
    scanner_.fail(fmt::format("{} is no name, because of its {}: remove that, or put the name in double quotes",
                              quote(name), quote(stray)));
  }
  return length;
}

}  // namespace clausecut::io
