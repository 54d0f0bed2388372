#include <fmt/format.h>

#include <deque>
#include <utility>
#include <vector>

#include "io/input_builder.h"
#include "io/number.h"
#include "io/opb_symbols.h"
#include "io/opb_variables.h"
#include "io/readers.h"

namespace clausecut::io {
namespace {

/// Reads the whole file with stand-ins for its literals, and then builds the problem.
class OpbReader {
 public:
  OpbReader(Scanner& scanner, const ReadOptions& options)
      : scanner_(scanner), symbols_(scanner), builder_(scanner, options) {}

  Input read() && {
    read_header();
    for (symbols_.advance(); !symbol().empty(); symbols_.advance_past_comment()) {
      if (equals_ignoring_case(symbol(), "min") || equals_ignoring_case(symbol(), "max")) {
        read_objective();
      } else if (equals_ignoring_case(symbol(), "soft")) {
        read_top();
      } else {
        read_constraint();
      }
      if (symbol() != ";") symbols_.fail_expecting("';'");
      if (builder_.problem().maximizes() && (top_line_ || has_soft_)) {
        scanner_.fail("soft constraints have costs, which cannot go with 'max:'");
      }
    }
    const std::size_t count = constraints_.size();
    build();
    if (declared_) builder_.check_counts(*declared_, count, "constraint");
    return std::move(builder_).finish(Format::kOpb);
  }

 private:
  struct ObjectiveTerm {
    Decimal coefficient;
    Literal literal;
    std::int64_t line = 0;
  };
  struct Constraint : WideConstraint {
    std::optional<Decimal> weight;
    std::int64_t line = 0;
  };

  std::string_view symbol() const { return symbols_.current(); }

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
    promised_variables_ = *variables;
    if (scanner_.line_goes_on()) scanner_.skip_line();
  }

  /// A sign may stand apart from its number, and a coefficient of 1 may be left out. Without even a sign, only a name
  /// like x1 can open a term, so that a stray word is not taken for a variable.
  template <typename Expect>
  auto read_number(std::string_view what, bool before_literal, Expect expect) {
    const bool negative = symbols_.accept("-");
    const bool has_sign = negative || symbols_.accept("+");
    const bool at_literal = symbol() == "~" || (has_sign ? opens_name(symbol()) : number_in_name(symbol()).has_value());
    if (before_literal && at_literal) return expect(scanner_, negative ? "-1" : "1", what);
    auto number = expect(scanner_, symbol(), what);
    symbols_.advance();
    return negative ? negated(number) : number;
  }

  static Cost negated(Cost number) { return -number; }
  static Decimal negated(Decimal number) { return {-number.digits, number.exponent}; }

  Literal read_literal() {
    const bool positive = !symbols_.accept("~");
    const auto is = [&](std::string_view word) { return equals_ignoring_case(symbol(), word); };
    if (!opens_name(symbol()) || is("nan") || is("inf") || is("infinity")) {
      symbols_.fail_expecting("a literal such as x1 or ~x1");
    }
    const Literal literal = variables_.named(symbol());
    symbols_.advance();
    return positive ? literal : ~literal;
  }

  Literal read_product() {
    factors_.clear();
    do {
      symbols_.accept("*");
      factors_.push_back(read_literal());
      if (symbol() == "*" && symbols_.stands_apart()) {
        scanner_.fail("this '*' can be a product or a comment: leave it out, or start a line with the comment");
      }
    } while (opens_name(symbol()) || symbol() == "~" || symbol() == "*");
    return variables_.product(factors_);
  }

  bool at_term() const { return !symbol().empty() && symbol() != ";" && !opens_relation(symbol()); }

  void read_keyword() {
    const std::string expected = fmt::format("':' after {}", quote(symbol()));
    symbols_.advance();
    if (!symbols_.accept(":")) symbols_.fail_expecting(expected);
  }

  void read_objective() {
    if (std::exchange(has_objective_, true)) scanner_.fail("a second objective");
    const bool maximizes = equals_ignoring_case(symbol(), "max");
    if (maximizes) builder_.problem().set_maximizes();
    for (read_keyword(); at_term();) {
      const std::int64_t line = scanner_.line();
      const Decimal coefficient = read_number("a coefficient", true, expect_decimal);
      objective_.push_back({maximizes ? negated(coefficient) : coefficient, read_product(), line});
    }
  }

  void read_top() {
    if (top_line_) scanner_.fail(fmt::format("a second 'soft:'; the first is line {}", *top_line_));
    top_line_ = scanner_.line();
    read_keyword();
    if (symbol() != ";") top_ = read_number("the top cost", false, expect_decimal);
  }

  Relation read_relation() {
    if (symbols_.accept(">=")) return Relation::kAtLeast;
    if (symbols_.accept("<=")) return Relation::kAtMost;
    if (symbols_.accept("=") || symbols_.accept("==")) return Relation::kEqual;
    symbols_.fail_expecting("'>=', '<=' or '='");
  }

  void read_constraint() {
    Constraint& constraint = constraints_.emplace_back();
    constraint.line = scanner_.line();
    if (symbols_.accept("[")) {
      constraint.weight = read_number("a weight", false, expect_decimal);
      if (!symbols_.accept("]")) symbols_.fail_expecting("']'");
      has_soft_ = true;
    }
    terms_.clear();
    while (at_term()) terms_.push_back({read_number("a coefficient", true, expect_integer), read_product()});
    constraint.terms = terms_;
    constraint.relation = read_relation();
    constraint.bound = read_number("the bound", false, expect_integer);
  }

  void build() {
    builder_.lower(scanner_.line(), [&](Lowering&) { variables_.declare(builder_.problem(), promised_variables_); });
    for (const ObjectiveTerm& term : objective_) {
      builder_.add_soft(term.line, negation_of(variables_.factors(term.literal)), term.coefficient);
    }
    for (; !constraints_.empty(); constraints_.pop_front()) build_constraint(constraints_.front());
    if (top_line_ && top_) builder_.lower(*top_line_, [top = *top_](Lowering& to) { to.require_cost_below(top); });
  }

  void build_constraint(Constraint& constraint) {
    Clause clause;
    builder_.lower(constraint.line, [&](Lowering& lowering) {
      for (WideTerm& term : constraint.terms) term.literal = variables_.literal(term.literal, lowering);
      if (constraint.weight) {
        clause = lowering.as_clause(constraint);
      } else {
        lowering.add_hard(constraint);
      }
    });
    if (constraint.weight) builder_.add_soft(constraint.line, clause, *constraint.weight);
  }

  Scanner& scanner_;
  OpbSymbols symbols_;
  InputBuilder builder_;
  OpbVariables variables_;
  std::optional<DeclaredCounts> declared_;
  std::uint64_t promised_variables_ = 0;
  std::vector<ObjectiveTerm> objective_;
  std::deque<Constraint> constraints_;
  std::optional<std::int64_t> top_line_;
  std::optional<Decimal> top_;
  bool has_objective_ = false;
  bool has_soft_ = false;
  Clause factors_;
  std::vector<WideTerm> terms_;
};

}  // namespace

Input read_opb(Scanner& scanner, const ReadOptions& options) { return OpbReader(scanner, options).read(); }

}  // namespace clausecut::io
