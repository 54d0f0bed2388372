#include <fmt/core.h>

#include "io/readers.h"

namespace clausecut::io {
namespace {

bool opens_comment(char letter) { return letter == 'c' || letter == 'C'; }

class DimacsReader {
 public:
  DimacsReader(Scanner& scanner, const ReadOptions& options) : scanner_(scanner), options_(options) {}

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
    if (declared_) check_counts(scanner_, options_, *declared_, input_.problem, clause_count(), "clause");
    if (clause_count() == 0) note("the file holds no clauses");
    return std::move(input_);
  }

 private:
  std::uint64_t clause_count() const { return input_.problem.hard().size() + input_.problem.soft().size(); }

  void note(const std::string& text) const {
    if (options_.on_note) options_.on_note(text);
  }

  std::string_view header_word() { return scanner_.line_goes_on() ? scanner_.word() : std::string_view(); }
  bool header_goes_on() { return scanner_.line_goes_on() && !opens_comment(scanner_.peek()); }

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
    if (clause_count() > 0) scanner_.fail("the 'p' line must come before the clauses");
    const std::string_view kind = header_word();
    if (equals_ignoring_case(kind, "cnf")) {
      input_.format = Format::kCnf;
    } else if (!equals_ignoring_case(kind, "wcnf")) {
      fail_header(kind);
    }
    declared_ = DeclaredCounts{scanner_.line(), header_count(), header_count()};
    if (declared_->variables > kMaxVariables) {
      scanner_.fail(fmt::format("the number of variables is past the limit of {}", kMaxVariables));
    }
    input_.problem.declare_variables(declared_->variables);
    if (input_.format == Format::kWcnf && header_goes_on()) {
      top_ = expect_decimal(scanner_, scanner_.word(), "the top weight");
    }
    if (header_goes_on()) fail_header(scanner_.word());
    if (input_.format == Format::kCnf && !options_.hard_cnf) {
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
    const std::optional<Decimal> weight = read_weight();
    clause_.clear();
    for (Scanner::Integer number = read_literal(); number.size != 0; number = read_literal()) {
      clause_.push_back(Literal::from_index(2 * (number.size - 1) + static_cast<std::uint32_t>(number.negative)));
    }
    if (weight) {
      add_weighted(scanner_, input_.problem, clause_, *weight);
    } else {
      input_.problem.add_hard(clause_);
    }
  }

  /// Nothing for a hard clause.
  std::optional<Decimal> read_weight() {
    if (input_.format == Format::kCnf) return options_.hard_cnf ? std::nullopt : std::optional(Decimal{1, 0});
    Decimal weight;
    if (Scanner::Integer plain; scanner_.take_plain_integer(plain)) {
      weight.digits = plain.negative ? -Cost{plain.size} : Cost{plain.size};
    } else if (const std::string_view word = scanner_.word(); word != "h" && word != "H") {
      weight = expect_decimal(scanner_, word, "a weight or 'h'");
    } else {
      return std::nullopt;
    }
    return top_ && weight.at_least(*top_) ? std::nullopt : std::optional(weight);
  }

  /// A DIMACS number, or the closing 0.
  Scanner::Integer read_literal() {
    Scanner::Integer number;
    return scanner_.take_plain_integer(number) ? number : read_unusual_literal();
  }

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
      hint = input_.format == Format::kCnf ? ": a 'p cnf' file has no 'h' lines" : ": the clause before lacks its 0";
    }
    scanner_.fail(fmt::format("expected a literal or the closing 0, found {}{}", quote(word), hint));
  }

  Scanner& scanner_;
  const ReadOptions& options_;
  Input input_;
  std::optional<DeclaredCounts> declared_;
  std::optional<Decimal> top_;
  Clause clause_;
};

}  // namespace

Input read_dimacs(Scanner& scanner, const ReadOptions& options) { return DimacsReader(scanner, options).read(); }

}  // namespace clausecut::io
