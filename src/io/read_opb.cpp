#include <fmt/format.h>

#include <array>
#include <deque>
#include <memory>
#include <tuple>
#include <utility>
#include <vector>

#include "io/input_builder.h"
#include "io/number.h"
#include "io/opb_header.h"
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
    header_ = read_opb_header(scanner_);
    for (symbols_.advance(); !symbol().empty(); symbols_.advance_past_comment()) {
      symbols_.skip_label();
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
    if (header_.counts)
      builder_.check_counts(*header_.counts, count, header_.counts_equations ? 0 : equations_, "constraint");
    builder_.input().has_objective = has_objective_ || has_soft_ || top_line_;
    if (header_.scale) {
      builder_.warn(header_.scale_line,
                    fmt::format("SCIP has scaled this objective: the model's own value is (cost + {}) * {}",
                                header_.scale->offset.text(), header_.scale->factor.text()));
      builder_.input().scale = header_.scale;
    }
    return std::move(builder_).finish(Format::kOpb);
  }

 private:
  struct ObjectiveTerm {
    Decimal coefficient;
    Literal literal;
    std::int64_t line = 0;
  };
  /// Nearly all numbers are small integers, and the whole file is held, so the others stand apart.
  struct Constraint {
    std::vector<Term> terms;
    /// By position among the terms, where they have the coefficient 0.
    std::vector<std::pair<std::size_t, Decimal>> unusual;
    Decimal bound;
    std::unique_ptr<Decimal> weight;
    std::int64_t line = 0;
    Relation relation = Relation::kAtLeast;
    bool opposite = false;
  };

  static bool is_small(const Decimal& number) { return number.exponent == 0 && fits_63_bits(number.digits); }

  std::string_view symbol() const { return symbols_.current(); }

  /// A sign may stand apart from its number, and a coefficient of 1 may be left out. Without even a sign, only a name
  /// like x1 can open a term, so that a stray word is not taken for a variable.
  Decimal read_number(std::string_view what, bool before_literal) {
    const bool negative = symbols_.accept("-");
    const bool has_sign = negative || symbols_.accept("+");
    const bool at_literal = symbol() == "~" || (has_sign ? opens_name(symbol()) : number_in_name(symbol()).has_value());
    if (before_literal && at_literal) return {negative ? -1 : 1};
    Decimal number = expect_decimal(scanner_, symbol(), what);
    symbols_.advance();
    return negative ? -number : number;
  }

  Literal read_literal() {
    const bool positive = !symbols_.accept("~");
    const auto is = [&](std::string_view word) { return equals_ignoring_case(symbol(), word); };
    if (!opens_name(symbol()) || is("nan") || is("inf") || is("infinity")) {
      symbols_.fail_expecting("a literal such as x1 or ~x1");
    }
    if (symbol().size() > kLongestName) {
      scanner_.refuse(fmt::format("the name {} is longer than {} bytes", quote(symbol()), kLongestName));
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
    builder_.problem().set_maximizes(maximizes);
    for (read_keyword(); at_term();) {
      const std::int64_t line = scanner_.line();
      const Decimal coefficient = read_number("a coefficient", true);
      const bool constant = symbol() == ";" || symbol().starts_with('+') || symbol().starts_with('-');
      objective_.push_back(
          {maximizes ? -coefficient : coefficient, constant ? variables_.product({}) : read_product(), line});
    }
  }

  void read_top() {
    if (top_line_) scanner_.fail(fmt::format("a second 'soft:'; the first is line {}", *top_line_));
    top_line_ = builder_.input().top_line = scanner_.line();
    read_keyword();
    if (symbol() != ";") builder_.problem().set_top(read_number("the top cost", false));
  }

  void read_relation(Constraint& constraint) {
    constexpr auto kRelations =
        std::to_array<std::tuple<std::string_view, Relation, bool>>({{">=", Relation::kAtLeast, false},
                                                                     {"<=", Relation::kAtMost, false},
                                                                     {"=", Relation::kEqual, false},
                                                                     {"==", Relation::kEqual, false},
                                                                     {"<", Relation::kAtLeast, true},
                                                                     {">", Relation::kAtMost, true},
                                                                     {"!=", Relation::kEqual, true}});
    for (const auto& [spelling, relation, opposite] : kRelations) {
      if (!symbols_.accept(spelling)) continue;
      constraint.relation = relation;
      constraint.opposite = opposite;
      equations_ += relation == Relation::kEqual && !opposite ? 1 : 0;
      return;
    }
    symbols_.fail_expecting("'>=', '<=', '=', '>', '<' or '!='");
  }

  void read_constraint() {
    Constraint& constraint = constraints_.emplace_back();
    constraint.line = scanner_.line();
    if (symbols_.accept("[")) {
      constraint.weight = std::make_unique<Decimal>(read_number("a weight", false));
      if (!symbols_.accept("]")) symbols_.fail_expecting("']'");
      has_soft_ = true;
    }
    terms_.clear();
    while (at_term()) {
      const Decimal coefficient = read_number("a coefficient", true);
      const bool small = is_small(coefficient);
      if (!small) constraint.unusual.emplace_back(terms_.size(), coefficient);
      terms_.push_back({small ? coefficient.digits.convert_to<std::int64_t>() : 0, read_product()});
    }
    constraint.terms = terms_;
    read_relation(constraint);
    constraint.bound = read_number("the bound", false);
  }

  void build() {
    builder_.lower(scanner_.line(), [&](Lowering&) { variables_.declare(builder_.problem(), header_.variables); });
    for (const ObjectiveTerm& term : objective_) {
      builder_.add_soft(term.line, negation_of(variables_.factors(term.literal)), term.coefficient);
    }
    for (; !constraints_.empty(); constraints_.pop_front()) build_constraint(constraints_.front());
  }

  void build_constraint(Constraint& constraint) {
    Clause clause;
    builder_.lower(constraint.line, [&](Lowering& lowering) {
      Cost span = 0;
      for (Term& term : constraint.terms) {
        term.literal = variables_.literal(term.literal, lowering);
        span += absolute_value(term.coefficient);
      }
      if (constraint.weight) {
        clause = lowering.as_clause(widened(constraint));
        return;
      }
      builder_.add_rule(constraint.line, [&] {
        if (constraint.opposite || !constraint.unusual.empty() || !is_small(constraint.bound) || !fits_63_bits(span)) {
          return lowering.add_hard(widened(constraint));
        }
        builder_.problem().add_constraint(constraint.terms, constraint.relation,
                                          constraint.bound.digits.convert_to<std::int64_t>());
      });
    });
    if (constraint.weight) builder_.add_soft(constraint.line, clause, *constraint.weight);
  }

  static WideConstraint widened(const Constraint& constraint) {
    std::vector<DecimalTerm> terms;
    terms.reserve(constraint.terms.size());
    for (const Term& term : constraint.terms) terms.push_back({{term.coefficient}, term.literal});
    for (const auto& [position, coefficient] : constraint.unusual) terms[position].coefficient = coefficient;
    WideConstraint wide = in_integers(terms, constraint.relation, constraint.bound);
    wide.opposite = constraint.opposite;
    return wide;
  }

  Scanner& scanner_;
  OpbSymbols symbols_;
  InputBuilder builder_;
  OpbVariables variables_;
  OpbHeader header_;
  std::uint64_t equations_ = 0;
  std::vector<ObjectiveTerm> objective_;
  std::deque<Constraint> constraints_;
  std::optional<std::int64_t> top_line_;
  bool has_objective_ = false;
  bool has_soft_ = false;
  Clause factors_;
  std::vector<Term> terms_;
};

}  // namespace

Input read_opb(Scanner& scanner, const ReadOptions& options) { return OpbReader(scanner, options).read(); }

}  // namespace clausecut::io
