#include "io/statement.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "io/decode.h"
#include "io/number.h"
#include "io/opb_names.h"

namespace clausecut::io {
namespace {

/// Only a whole line can be judged, and a comment may be of any length.
constexpr std::size_t kLongestHeldLine = std::size_t{64} << 20;

bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

template <typename Test>
std::string_view take_while(std::string_view& text, Test test) {
  const std::string_view taken(text.begin(), std::ranges::find_if_not(text, test));
  text.remove_prefix(taken.size());
  return taken;
}

bool take_symbol(std::string_view& text, std::string_view symbol) {
  take_while(text, is_blank);
  const bool found = text.starts_with(symbol);
  if (found) text.remove_prefix(symbol.size());
  return found;
}

/// Adds its size to `span`, which stops growing past 2^63.
bool take_integer(std::string_view& text, Cost& span) {
  take_while(text, is_blank);
  take_sign(text);
  const std::string_view digits = take_while(text, is_digit);
  Cost size = 0;
  for (const char digit : digits) size = std::min(10 * size + (digit - '0'), Cost{1} << 63);
  span += size;
  return !digits.empty() && !text.starts_with('e') && !text.starts_with('E');
}

bool is_letter(char letter) { return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z'); }

bool take_plain_name(std::string_view& text) {
  take_while(text, is_blank);
  const std::string_view name = take_while(text, [](char letter) {
    return is_digit(letter) || is_letter(letter) || std::string_view("_^[]{}").find(letter) != std::string_view::npos;
  });
  if (name.size() < 2 || !is_letter(name[0])) return false;
  return !number_in_name(name) || (name[0] == 'x' && (name[1] != '0' || name.size() == 2));
}

/// The checker stops without a word at a line that is no UTF-8, and takes a lone CR for a blank.
bool is_one_line_of_utf8(std::string_view text) {
  while (!text.empty()) {
    const unsigned code = take_utf8(text).value_or(0);
    if (code == '\r' || code == 0) return false;
  }
  return true;
}

/// Whether `text` is the rest of a clause as nearly every file has it. Unlike a loop over words, this one vectorises.
bool is_plain_rest(std::string_view text) {
  if (!text.starts_with(' ') || !text.ends_with(" 0")) return false;
  unsigned char odd = 0;
  for (std::size_t at = 1; at + 1 < text.size(); ++at) {
    const bool in_number = text[at - 1] >= '0';
    const bool sign = text[at - 1] == ' ' && text[at] == '-';
    const bool digit = text[at] >= (in_number ? '0' : '1') && text[at] <= '9';
    odd |= static_cast<unsigned char>(!(digit || sign || (in_number && text[at] == ' ')));
  }
  return odd == 0;
}

std::string_view read_comment(std::string_view text) { return is_one_line_of_utf8(text) ? "" : "is no line of UTF-8"; }

}  // namespace

void StatementReader::take(std::string_view text) {
  const bool ended = text.empty();
  while (obstacle_.empty()) {
    const std::size_t length = text.find('\n');
    if (length == std::string_view::npos && !ended) {
      if (partial_.size() + text.size() <= kLongestHeldLine) return void(partial_.append(text));
      obstacle_ = fmt::format("line {} is longer than {} MB", lines_ + 1, kLongestHeldLine >> 20);
      return std::string().swap(partial_);
    }
    std::string_view line = text.substr(0, length);
    if (!partial_.empty()) line = partial_.append(line);
    while (line.ends_with('\r')) line.remove_suffix(1);
    ++lines_;
    if (const std::string_view cause = read_line(line); !cause.empty()) {
      obstacle_ = fmt::format("line {} {}", lines_, cause);
    }
    partial_.clear();
    if (ended) return;
    text.remove_prefix(length + 1);
  }
}

std::string_view StatementReader::read_line(std::string_view line) {
  take_while(line, is_blank);
  after_blank_line_ = after_blank_line_ || line.empty();
  if (line.empty()) return "";
  if (format_ == Format::kUnknown && line[0] == 'p') return read_header(line);
  if (format_ == Format::kUnknown && line[0] != 'c') {
    const bool opb = line[0] == '*' || line.find_first_of(":;") < line.find('c') || line.find('x') < line.find('c') ||
                     line.ends_with(';');
    format_ = opb ? Format::kOpb : Format::kWcnf;
    statement_.has_objective = !opb;
  }
  return format_ == Format::kOpb ? read_constraint(line) : read_clauses(line);
}

std::string_view StatementReader::read_header(std::string_view line) {
  if (!take_symbol(line, "p cnf ")) return "is a header that it does not know";
  if (after_blank_line_) return "is a header that follows a blank line";
  take_while(line, is_blank);
  largest_variable_ = parse_count(take_while(line, is_digit)).value_or(0);
  format_ = Format::kCnf;
  statement_.has_objective = false;
  return "";
}

std::string_view StatementReader::read_clauses(std::string_view line) {
  for (; !line.empty(); take_while(line, is_blank)) {
    if (line[0] == 'c') return read_comment(line);
    std::string_view word = take_while(line, [](char letter) { return !is_blank(letter); });
    if (!std::exchange(inside_clause_, true) && format_ != Format::kCnf) {
      ++clauses_;
      if (word != "h") statement_.soft_positions.push_back(clauses_);
      if (word != "h" && !parse_count(word.substr(word[0] == '+' ? 1 : 0))) {
        return "has a weight that is no plain natural number";
      }
      inside_clause_ = !is_plain_rest(line);
      if (!inside_clause_) break;
    } else if (word == "0") {
      inside_clause_ = false;
    } else {
      word.remove_prefix(word[0] == '-' ? 1 : 0);
      if (parse_count(word).value_or(largest_variable_ + 1) > largest_variable_ || word[0] == '0') {
        return "has a word that is no plain literal";
      }
    }
  }
  return "";
}

std::string_view StatementReader::read_constraint(std::string_view line) {
  constexpr std::string_view kNotLinear = "is no plain linear constraint or objective on a line of its own";
  if (line[0] == '*') return read_comment(line);
  const bool objective = take_symbol(line, "min:") || take_symbol(line, "max:");
  statement_.has_objective = statement_.has_objective || objective;
  Cost span = 0;
  Cost bound = 0;
  while (objective ? !take_symbol(line, ";")
                   : !take_symbol(line, ">=") && !take_symbol(line, "<=") && !take_symbol(line, "=")) {
    if (!take_integer(line, span)) return kNotLinear;
    take_symbol(line, "~");
    if (!take_plain_name(line)) return kNotLinear;
  }
  if (!objective && !(take_integer(line, bound) && take_symbol(line, ";"))) return kNotLinear;
  if (!objective && span + bound >= Cost{1} << 63) return "has numbers that sum to 2^63 or more";
  return take_symbol(line, "*") ? read_comment(line) : line.empty() ? "" : kNotLinear;
}

}  // namespace clausecut::io
