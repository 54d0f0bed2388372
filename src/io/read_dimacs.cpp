#include <fmt/format.h>

#include <deque>
#include <utility>

#include "io/input_builder.h"
#include "io/number.h"
#include "io/readers.h"

namespace clausecut::io {
namespace {

bool opens_comment(char letter) { return letter == 'c' || letter == 'C'; }

bool opens_comparison(char letter) { return letter == '<' || letter == '>' || letter == '='; }

class DimacsReader {
 public:
  DimacsReader(Scanner& scanner, const ReadOptions& options)
      : scanner_(scanner), options_(options), builder_(scanner, options) {}

  Input read() && {
    for (char first = scanner_.peek(); first != '\0'; first = scanner_.peek()) {
      if (opens_comment(first)) {
        scanner_.skip_line();
      } else if (first == 'p' || first == 'P') {
        read_header();
      } else if (first == '%') {
        read_trailer();
      } else {
        read_clause();
      }
    }
    std::uint64_t equations = 0;
    for (const auto& entry : constraints_) {
      builder_.lower(entry.line,
                     [&](Lowering& lowering) { builder_.add_rule(entry.line, [&] { lowering.add_hard(entry.row); }); });
      equations += entry.row.relation == Relation::kEqual ? 1 : 0;
    }
    if (declared_) builder_.check_counts(*declared_, entries_, equations, "clause");
    if (entries_ == 0) note("the file holds no clauses");
    return std::move(builder_).finish(format_);
  }

 private:
  struct Constraint {
    WideConstraint row;
    std::int64_t line = 0;
  };

  void note(const std::string& text) const {
    if (options_.on_note) options_.on_note(text);
  }

  std::string_view header_word() { return scanner_.line_goes_on() ? scanner_.word() : std::string_view(); }
  bool goes_on() { return scanner_.line_goes_on() && !opens_comment(scanner_.peek()); }

  [[noreturn]] void fail_header(std::string_view found) const {
    scanner_.fail(fmt::format("expected 'p wcnf VARIABLES CLAUSES [TOP]' or 'p cnf VARIABLES CLAUSES', found {}",
                              found.empty() ? "the end of the line" : quote(found)));
  }

  std::uint64_t header_count() {
    const std::string_view word = header_word();
    const auto count = parse_count(word.substr(word.starts_with('+') ? 1 : 0));
    if (!count) fail_header(word);
    return *count;
  }

  void read_header() {
    if (const std::string_view word = scanner_.word(); word.size() != 1) fail_header(word);
    if (declared_) scanner_.fail(fmt::format("a second 'p' line; the first is line {}", declared_->line));
    if (entries_ > 0) scanner_.fail("the 'p' line must come before the clauses");
    const std::string_view kind = header_word();
    const std::string_view base = kind.substr(0, kind.size() - (kind.ends_with('+') ? 1 : 0));
    if (equals_ignoring_case(base, "cnf")) {
      format_ = Format::kCnf;
    } else if (!equals_ignoring_case(base, "wcnf")) {
      fail_header(kind);
    }
    const std::uint64_t variables = header_count();
    declared_ = DeclaredCounts{scanner_.line(), variables, header_count()};
    if (variables > kMaxVariables) {
      scanner_.refuse(fmt::format("the number of variables is past the limit of {}", kMaxVariables));
    }
    builder_.problem().declare_variables(variables);
    if (format_ == Format::kWcnf && goes_on()) {
      top_ = expect_decimal(scanner_, scanner_.word(), "the top weight");
    }
    if (goes_on()) fail_header(scanner_.word());
    if (format_ == Format::kCnf && !options_.hard_cnf) {
      note("every clause of a 'p cnf' file is soft with weight 1; --hard reads them as hard");
    }
  }

  /// SATLIB's files end in "%" and "0". Clauses after that would be lost without a word, so they are refused.
  void read_trailer() {
    scanner_.skip_line();
    for (char first = scanner_.peek(); first != '\0'; first = scanner_.peek()) {
      if (opens_comment(first) || first == '%') {
        scanner_.skip_line();
      } else if (const std::string_view word = scanner_.word(); word != "0") {
        scanner_.fail(fmt::format("found {} after the '%' that ends the file; comments start with 'c'", quote(word)));
      }
    }
  }

  void read_clause() {
    ++entries_;
    const std::int64_t line = scanner_.next_line();
    const std::optional<Decimal> weight = read_weight();
    clause_.clear();
    for (Scanner::Integer number;;) {
      if (!scanner_.take_plain_integer(number)) {
        if (at_constraint()) return read_constraint(line, weight.has_value());
        number = read_unusual_literal();
      }
      if (number.size == 0) break;
      clause_.push_back(Literal::from_index(2 * (number.size - 1) + static_cast<std::uint32_t>(number.negative)));
    }
    if (weight) {
      builder_.add_soft(line, clause_, *weight);
    } else {
      builder_.add_rule(line, [&] { builder_.problem().add_hard(clause_); });
    }
  }

  bool at_constraint() {
    const char next = scanner_.peek();
    return opens_comparison(next) || (clause_.empty() && (next == 'w' || next == 'W'));
  }

  /// The rest of PySAT's "1 -2 3 <= 1" after its literals, or all of its "w 4*1 5*-2 >= 6".
  void read_constraint(std::int64_t line, bool has_weight) {
    std::vector<DecimalTerm> terms;
    for (const Literal literal : clause_) terms.push_back({{1}, literal});
    if (!opens_comparison(scanner_.peek())) {
      if (const std::string_view word = scanner_.word(); word.size() != 1) fail_literal(word);
      while (!opens_comparison(scanner_.peek())) terms.push_back(read_term());
    }
    std::string_view word = scanner_.word();
    const std::string_view relation = word.substr(0, word.find_first_not_of("<>="));
    if (relation != "<=" && relation != ">=" && relation != "=") {
      scanner_.fail(fmt::format("expected '<=', '>=' or '=', found {}", quote(word)));
    }
    const Relation kind = relation == "<="  ? Relation::kAtMost
                          : relation == "=" ? Relation::kEqual
                                            : Relation::kAtLeast;
    word.remove_prefix(relation.size());
    const Decimal bound = expect_decimal(scanner_, word.empty() ? scanner_.word() : word, "the bound");
    if (scanner_.line() != line || goes_on()) scanner_.fail("a constraint must fill one line, and ends with its bound");
    // PySAT would ignore the weight, which its author can hardly have meant.
    if (has_weight && format_ == Format::kWcnf) {
      scanner_.fail("a constraint must be hard: mark it with 'h' or the top weight, or write the problem as WBO");
    }
    for (const DecimalTerm& term : terms) builder_.problem().declare_variables(term.literal.variable() + 1);
    constraints_.push_back({in_integers(terms, kind, bound), line});
  }

  DecimalTerm read_term() {
    const std::string_view word = scanner_.word();
    if (word.empty()) scanner_.fail("the last constraint has no bound: the file may be cut off");
    const std::size_t star = word.find('*');
    std::string_view digits = star == std::string_view::npos ? "" : word.substr(star + 1);
    const bool negative = take_sign(digits);
    const std::uint64_t number = parse_count(digits).value_or(0);
    if (star == 0 || number == 0) scanner_.fail(fmt::format("expected a term such as 3*-7, found {}", quote(word)));
    return {expect_decimal(scanner_, word.substr(0, star), "a coefficient"),
            checked_literal(scanner_, word, number, !negative)};
  }

  /// Nothing for a hard clause.
  std::optional<Decimal> read_weight() {
    if (format_ == Format::kCnf) return options_.hard_cnf ? std::nullopt : std::optional(Decimal{1, 0});
    Decimal weight;
    if (Scanner::Integer plain; scanner_.take_plain_integer(plain)) {
      weight.digits = plain.negative ? -std::int64_t{plain.size} : std::int64_t{plain.size};
    } else if (const std::string_view word = scanner_.word(); word != "h" && word != "H") {
      weight = expect_decimal(scanner_, word, "a weight or 'h'");
    } else {
      return std::nullopt;
    }
    return top_ && weight.compare(*top_) >= 0 ? std::nullopt : std::optional(std::move(weight));
  }

  /// A DIMACS number, or the closing 0.
  Scanner::Integer read_unusual_literal() {
    while (opens_comment(scanner_.peek()) && !scanner_.line_goes_on()) scanner_.skip_line();
    const std::string_view word = scanner_.word();
    std::string_view digits = word;
    const bool negative = take_sign(digits);
    const auto number = parse_count(digits);
    if (!number || (*number == 0 && (negative || digits.size() > 1))) fail_literal(word);
    return {*number == 0 ? 0 : checked_literal(scanner_, word, *number, !negative).variable() + 1, negative};
  }

  [[noreturn]] void fail_literal(std::string_view word) const {
    if (word.empty()) scanner_.fail("the last clause has no closing 0: the file may be cut off");
    std::string_view hint;
    if (word == "-0") hint = ": variables count from 1";
    if (equals_ignoring_case(word, "h")) {
      hint = format_ == Format::kCnf ? ": a 'p cnf' file has no 'h' lines" : ": the clause before lacks its 0";
    }
    scanner_.fail(fmt::format("expected a literal or the closing 0, found {}{}", quote(word), hint));
  }

  Scanner& scanner_;
  const ReadOptions& options_;
  InputBuilder builder_;
  Format format_ = Format::kWcnf;
  std::uint64_t entries_ = 0;
  /// They may need auxiliary variables, which come after all others.
  std::deque<Constraint> constraints_;
  std::optional<DeclaredCounts> declared_;
  std::optional<Decimal> top_;
  Clause clause_;
};

}  // namespace

Input read_dimacs(Scanner& scanner, const ReadOptions& options) { return DimacsReader(scanner, options).read(); }

}  // namespace clausecut::io
