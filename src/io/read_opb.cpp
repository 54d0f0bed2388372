#include <fmt/core.h>

#include <limits>
#include <vector>

#include "io/readers.h"

namespace clausecut::io {
namespace {

bool opens_opb_literal(std::string_view text) {
  return text.starts_with('x') || text.starts_with('X') || text.starts_with('~');
}

bool opens_relation(std::string_view text) { return text.find_first_of("<>=!") == 0; }

/// The length of the symbol that opens `word`. Spaces between symbols are optional, as in "+2*x1>=1;".
std::size_t opb_symbol_length(std::string_view word) {
  if (word.find_first_of(";:*") == 0) return 1;
  if (opens_relation(word)) return std::min(word.find_first_not_of("<>=!"), word.size());
  if (equals_ignoring_case(word.substr(0, 3), "max")) return 3;
  std::size_t length = word.starts_with('~') ? 2 : 1;
  for (; length < word.size(); ++length) {
    const char letter = word[length];
    if (is_digit(letter)) continue;
    const bool in_exponent = word[length - 1] == 'e' || word[length - 1] == 'E';
    if (std::string_view(in_exponent ? ";:*<>=!xX~" : ";:*<>=!xX~+-").find(letter) != std::string_view::npos) break;
  }
  return std::min(length, word.size());
}

class OpbReader {
 public:
  OpbReader(Scanner& scanner, const ReadOptions& options) : scanner_(scanner), options_(options) {}

  Input read() && {
    read_header();
    for (advance(); !symbol_.empty(); advance_past_comment()) {
      if (equals_ignoring_case(symbol_, "max")) scanner_.fail("OPB has only 'min:': turn the objective's signs");
      if (equals_ignoring_case(symbol_, "soft") || symbol_.starts_with('[')) {
        scanner_.fail("soft constraints (the WBO format) are not supported");
      }
      if (equals_ignoring_case(symbol_, "min")) {
        read_objective();
      } else {
        read_constraint();
      }
      if (symbol_ != ";") fail_expecting("';'");
    }
    if (declared_) check_counts(scanner_, options_, *declared_, problem_, constraints_, "constraint");
    return {std::move(problem_), Format::kOpb};
  }

 private:
  /// "* #variable= 5 #constraint= 4" is a comment to the grammar, but the only place that declares unused variables.
  void read_header() {
    if (scanner_.peek() != '*') return;
    const std::string_view line = scanner_.preview_line();
    const auto count_after = [&](std::string_view key) -> std::optional<std::uint64_t> {
      std::string_view rest = line;
      while (!rest.empty() && !equals_ignoring_case(rest.substr(0, key.size()), key)) rest.remove_prefix(1);
      if (rest.empty()) return std::nullopt;
      rest.remove_prefix(key.size());
      rest.remove_prefix(std::min(rest.find_first_not_of("= \t"), rest.size()));
      return parse_count(rest.substr(0, rest.find_first_of(" \t")));
    };
    const auto variables = count_after("#variable");
    const auto constraints = count_after("#constraint");
    if (!variables) return;
    scanner_.piece();
    if (constraints) declared_ = DeclaredCounts{scanner_.line(), *variables, *constraints};
    if (*variables > kMaxVariables) {
      scanner_.fail(fmt::format("the number of variables is past the limit of {}", kMaxVariables));
    }
    problem_.declare_variables(*variables);
    if (scanner_.line_goes_on()) scanner_.skip_line();
  }

  /// Moves to the next symbol, which is empty at the end of the input.
  void advance() {
    if (rest_.empty()) {
      while (scanner_.peek() == '*' && !scanner_.line_goes_on()) scanner_.skip_line();
      rest_ = scanner_.word();
    }
    symbol_ = rest_.substr(0, opb_symbol_length(rest_));
    rest_.remove_prefix(symbol_.size());
  }

  /// Between statements, a comment may also start in the middle of a line.
  void advance_past_comment() {
    for (advance(); symbol_ == "*"; advance()) {
      rest_ = {};
      if (scanner_.line_goes_on()) scanner_.skip_line();
    }
  }

  [[noreturn]] void fail_expecting(std::string_view what) const {
    scanner_.fail(symbol_.empty() ? fmt::format("expected {}, but the file ends: it may be cut off", what)
                                  : fmt::format("expected {}, found {}", what, quote(symbol_)));
  }

  /// A sign may stand apart from its number, and a coefficient of 1 may be left out.
  Decimal read_number(std::string_view what, bool before_literal) {
    const int sign = symbol_ == "-" ? -1 : 1;
    if (symbol_ == "-" || symbol_ == "+") advance();
    if (before_literal && opens_opb_literal(symbol_)) return {sign, 0};
    Decimal number = expect_decimal(scanner_, symbol_, what);
    number.digits *= sign;
    advance();
    return number;
  }

  Literal read_literal() {
    if (symbol_ == "*") advance();
    const bool positive = !symbol_.starts_with('~');
    const std::string_view name = symbol_.substr(positive ? 0 : 1);
    const auto number = equals_ignoring_case(name.substr(0, 1), "x") ? parse_count(name.substr(1)) : std::nullopt;
    if (!number || *number == 0) fail_expecting("a literal such as x1 or ~x1");
    const Literal literal = checked_literal(scanner_, symbol_, *number, positive);
    advance();
    if (opens_opb_literal(symbol_) || symbol_ == "*") {
      scanner_.fail("a product of literals: only linear terms are supported");
    }
    return literal;
  }

  bool at_term() const { return !symbol_.empty() && symbol_ != ";" && !opens_relation(symbol_); }

  void read_objective() {
    if (has_objective_) scanner_.fail("a second objective");
    has_objective_ = true;
    advance();
    if (symbol_ != ":") fail_expecting("':' after 'min'");
    for (advance(); at_term();) {
      const Decimal coefficient = read_number("a coefficient", true);
      const Literal negation = ~read_literal();
      add_weighted(scanner_, problem_, {&negation, 1}, coefficient);
    }
  }

  std::int64_t read_integer(std::string_view what, bool before_literal) {
    constexpr Cost kLargest = std::numeric_limits<std::int64_t>::max();
    const auto value = read_number(what, before_literal).in_units(0);
    if (!value || *value > kLargest || *value < -kLargest) {
      scanner_.fail(fmt::format("{} of a constraint must be an integer below 2^63, ignoring its sign", what));
    }
    return static_cast<std::int64_t>(*value);
  }

  Relation read_relation() {
    if (symbol_ != ">=" && symbol_ != "<=" && symbol_ != "=") fail_expecting("'>=', '<=' or '='");
    const Relation relation = symbol_ == ">="  ? Relation::kAtLeast
                              : symbol_ == "=" ? Relation::kEqual
                                               : Relation::kAtMost;
    advance();
    return relation;
  }

  void read_constraint() {
    terms_.clear();
    while (at_term()) terms_.push_back({read_integer("a coefficient", true), read_literal()});
    const Relation relation = read_relation();
    const std::int64_t bound = read_integer("the bound", false);
    try {
      problem_.add_constraint(terms_, relation, bound);
    } catch (const std::overflow_error& error) {
      scanner_.fail(error.what());
    }
    ++constraints_;
  }

  Scanner& scanner_;
  const ReadOptions& options_;
  Problem problem_;
  std::optional<DeclaredCounts> declared_;
  /// The current symbol, and what is left of its word.
  std::string_view symbol_;
  std::string_view rest_;
  std::vector<Term> terms_;
  std::uint64_t constraints_ = 0;
  bool has_objective_ = false;
};

}  // namespace

Input read_opb(Scanner& scanner, const ReadOptions& options) { return OpbReader(scanner, options).read(); }

}  // namespace clausecut::io
