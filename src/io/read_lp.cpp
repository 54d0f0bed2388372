#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "io/lp_symbols.h"
#include "io/number.h"
#include "io/program_builder.h"
#include "io/readers.h"

namespace clausecut::io {
namespace {

class LpReader {
 public:
  LpReader(Scanner& scanner, const ReadOptions& options) : symbols_(scanner), builder_(scanner, options) {}

  Input read() && {
    for (take_header(); section_ != Section::kEnd; take_header()) {
      if (section_ == Section::kObjective) read_objective();
      while (section_ != Section::kObjective && !header() && now().kind != Kind::kEnd) read_item();
    }
    if (now().kind != Kind::kEnd) symbols_.fail_expecting("nothing after End");
    for (const std::uint32_t index : binaries_) {
      IntegerColumn& column = builder_.column(index);
      if (!column.lower || column.lower->digits < 0) column.lower = Decimal();
      if (!column.upper || column.upper->compare({1}) > 0) column.upper = Decimal{1};
    }
    return std::move(builder_).finish(Format::kLp);
  }

 private:
  using Kind = LpSymbols::Kind;
  enum class Section { kObjective, kRows, kBounds, kGenerals, kBinaries, kUnsupported, kEnd };
  struct Header {
    Section section;
    int words = 1;
  };
  /// The entries of a row, and its constant.
  struct Sum {
    IntegerRow row;
    Limit constant;
    bool has_constant = false;
  };

  const LpSymbols::Symbol& now() const { return symbols_.now(); }
  bool is_capitalised() const { return std::isupper(static_cast<unsigned char>(now().text[0])) != 0; }
  bool is_abbreviated() const { return now().text.size() <= 3; }

  std::optional<Header> header_by_spelling() const {
    const std::string& word = now().text;
    const std::string_view second = symbols_.next().opens_line ? std::string_view() : symbols_.next().text;
    const auto are = [&](std::string_view one, std::string_view other) {
      return equals_ignoring_case(word, one) && equals_ignoring_case(second, other);
    };
    if (are("subject", "to") || are("such", "that") || are("lazy", "constraints") || are("user", "cuts"))
      return Header{Section::kRows, 2};
    if (are("general", "constraints")) return Header{Section::kUnsupported, 2};
    if (are("semi", "-")) return Header{Section::kUnsupported, 3};
    if (sense_of(word)) return Header{Section::kObjective};
    if (is_any_of(word, {"st", "st.", "s.t."})) return Header{Section::kRows};
    if (is_any_of(word, {"bound", "bounds"})) return Header{Section::kBounds};
    if (is_any_of(word, {"gen", "general", "generals", "integer", "integers"})) return Header{Section::kGenerals};
    if (is_any_of(word, {"bin", "binary", "binaries"})) return Header{Section::kBinaries};
    if (is_any_of(word, {"semi", "semis", "sos", "pwlobj"})) return Header{Section::kUnsupported};
    return equals_ignoring_case(word, "end") ? std::optional(Header{Section::kEnd}) : std::nullopt;
  }

  /// Rows and columns may be named like sections. A header opens its line, and is set off as the last one was.
  std::optional<Header> header() const {
    if (now().kind != Kind::kName || !now().opens_line || symbols_.next().kind == Kind::kColon) return std::nullopt;
    const std::optional<Header> found = header_by_spelling();
    if (!found || found->words > 1 || symbols_.next().kind == Kind::kEnd) return found;
    const bool in_sum = !symbols_.next().opens_line &&
                        (symbols_.next().kind == Kind::kRelation || symbols_.next().kind == Kind::kSign ||
                         equals_ignoring_case(symbols_.next().text, "free"));
    if (!builder_.find_column(now().text)) return in_sum && found->section >= Section::kGenerals ? std::nullopt : found;
    if (in_sum || now().indented != indented_ || is_capitalised() != capitalised_) return std::nullopt;
    const bool in_list = section_ == Section::kGenerals || section_ == Section::kBinaries;
    if (!in_list || !symbols_.next().opens_line || symbols_.next().indented != indented_) return found;
    if (is_abbreviated() && !abbreviated_) return std::nullopt;
    throw std::invalid_argument(symbols_.located(
        fmt::format("{} may be a column or a section: indent the columns, or rename it", quote(now().text))));
  }

  void take_header() {
    const std::optional<Header> found = header();
    if (!found && section_ == Section::kObjective) symbols_.fail_expecting("+, - or Subject To");
    if (!found) symbols_.fail_expecting(has_objective_ ? "End" : "Minimize or Maximize");
    if (found->section == Section::kObjective) {
      if (std::exchange(has_objective_, true)) throw PastLimit(symbols_.located("a second objective is not supported"));
      builder_.set_maximizes(sense_of(now().text) == true);
    }
    section_ = found->section;
    abbreviated_ = is_abbreviated();
    indented_ = now().indented;
    capitalised_ = is_capitalised();
    const bool lazy = equals_ignoring_case(now().text, "lazy");
    for (int word = 0; word < found->words; ++word) symbols_.advance();
    // Such a number is a hint to the search.
    if (lazy && !now().opens_line && symbols_.next().opens_line) symbols_.accept(Kind::kNumber);
  }

  void read_item() {
    if (section_ == Section::kRows) return read_row();
    if (section_ == Section::kBounds) return read_bound();
    if (section_ == Section::kUnsupported) {
      throw PastLimit(
          symbols_.located("semi-continuous columns, special ordered sets and general constraints are not supported"));
    }
    const std::uint32_t index = take_column();
    builder_.column(index).continuous = false;
    if (section_ == Section::kBinaries) binaries_.push_back(index);
  }

  std::uint32_t take_column() {
    if (now().kind != Kind::kName || is_any_of(now().text, {"nan", "inf", "infinity"}))
      symbols_.fail_expecting("the name of a column");
    const bool is_new = !builder_.find_column(now().text);
    const std::uint32_t index = builder_.declare_column(now().text);
    if (is_new) builder_.column(index).line = now().line;
    symbols_.advance();
    return index;
  }

  /// Whether they make a minus.
  bool take_signs() {
    bool negative = false;
    for (; now().kind == Kind::kSign; symbols_.advance()) negative = negative != (now().text == "-");
    return negative;
  }

  bool at_number() const { return now().kind == Kind::kNumber || is_any_of(now().text, {"inf", "infinity"}); }

  Limit take_limit() {
    const bool negative = take_signs();
    if (!at_number()) symbols_.fail_expecting("a number");
    if (now().kind == Kind::kNumber && !parse_decimal(now().text)) {
      symbols_.fail_expecting("a number, with a point for decimals and no thousands separators");
    }
    const Limit limit = builder_.limit(now().text, "a number");
    symbols_.advance();
    return negative ? -limit : limit;
  }

  Relation take_relation() {
    const std::string text = now().text;
    if (!is_any_of(text, {"<", "<=", "=<", ">", ">=", "=>", "=", "=="})) symbols_.fail_expecting("+, -, <=, >= or =");
    symbols_.advance();
    if (text.find('<') != std::string::npos) return Relation::kAtMost;
    return text.find('>') != std::string::npos ? Relation::kAtLeast : Relation::kEqual;
  }

  std::string take_label() {
    if (symbols_.next().kind != Kind::kColon) return {};
    std::string label = now().text;
    symbols_.advance();
    symbols_.advance();
    return label;
  }

  Sum take_sum() {
    Sum sum;
    if (now().kind == Kind::kRelation || header()) return sum;
    do {
      const bool negative = take_signs();
      const bool has_number = at_number();
      const bool spelled_infinite = has_number && now().kind == Kind::kName;
      const Limit size = has_number ? take_limit() : Limit{{1}};
      const Limit factor = negative ? -size : size;
      const bool times = has_number && now().text == "*" && symbols_.accept(Kind::kOther);
      if (!has_number || times || (now().kind == Kind::kName && symbols_.next().kind != Kind::kColon && !header())) {
        if (spelled_infinite) symbols_.fail_expecting("a finite coefficient");
        sum.row.entries.push_back({factor.value, take_column()});
      } else {
        sum.constant = {sum.constant.value + factor.value, factor.infinite};
        sum.has_constant = true;
      }
    } while (now().kind == Kind::kSign);
    return sum;
  }

  void read_objective() {
    take_label();
    const std::int64_t line = now().line;
    Sum sum = take_sum();
    if (sum.constant.infinite != 0 && sum.constant.value.digits == 0) symbols_.fail_expecting("a finite objective");
    sum.row.line = line;
    builder_.objective() = std::move(sum.row);
    builder_.add_constant(sum.constant.value);
  }

  /// `limit` stands on the right of the relation, unless `turned`.
  template <typename Bounded>
  void bound(Bounded& bounded, Relation relation, const Limit& limit, bool turned) {
    if (relation != Relation::kAtLeast) builder_.set_bound(bounded, !turned, limit);
    if (relation != Relation::kAtMost) builder_.set_bound(bounded, turned, limit);
  }

  /// The second relation of "1 <= x <= 2", if there is one.
  std::optional<Limit> take_other_limit(Relation first) {
    if (now().kind != Kind::kRelation) return std::nullopt;
    const std::string place = symbols_.located("the two relations of a range must both be <=, or both >=");
    if (take_relation() != first || first == Relation::kEqual) throw std::invalid_argument(place);
    return take_limit();
  }

  IntegerRow take_comparison(bool labelled) {
    const std::int64_t line = now().line;
    Sum sum = take_sum();
    const Relation relation = take_relation();
    const auto moved = [&](const Limit& limit) { return Limit{limit.value + -sum.constant.value, limit.infinite}; };
    const bool is_number = at_number() || now().kind == Kind::kSign;
    if (!sum.row.entries.empty() || !sum.has_constant) {
      if (!is_number) symbols_.fail_expecting("a number: all columns must be on the left");
      bound(sum.row, relation, moved(take_limit()), false);
      return std::move(sum.row);
    }
    const Limit left = sum.constant;
    sum = take_sum();
    bound(sum.row, relation, moved(left), true);
    if (!labelled && now().kind == Kind::kRelation && now().line != line) {
      throw std::invalid_argument(symbols_.located("this may be a new row or the end of a range: label the rows"));
    }
    if (const std::optional<Limit> right = take_other_limit(relation)) bound(sum.row, relation, moved(*right), false);
    return std::move(sum.row);
  }

  void read_row() {
    // Otherwise "x <= 5 + y" would end after the 5.
    if (!now().opens_line && symbols_.next().kind != Kind::kColon && !builder_.rows().empty()) {
      symbols_.fail_expecting("the end of the line: a row has one number on its right");
    }
    const std::int64_t line = now().line;
    std::string name = take_label();
    IntegerRow row = take_comparison(!name.empty());
    if (now().kind == Kind::kArrow) {
      const bool is_value = row.entries.size() == 1 && row.entries[0].coefficient.compare({1}) == 0 && row.lower &&
                            row.upper && row.lower->compare(*row.upper) == 0;
      if (!is_value || (row.lower->digits != 0 && row.lower->compare({1}) != 0)) {
        symbols_.fail_expecting("a column, = and 0 or 1 before an arrow");
      }
      const Literal indicator(row.entries[0].column, row.lower->digits != 0);
      symbols_.advance();
      row = take_comparison(!name.empty());
      row.indicator = indicator;
    }
    row.name = std::move(name);
    row.line = line;
    builder_.rows().push_back(std::move(row));
  }

  void read_bound() {
    const std::int64_t line = now().line;
    if (at_number() || now().kind == Kind::kSign) {
      const Limit left = take_limit();
      const Relation relation = take_relation();
      IntegerColumn& column = builder_.column(take_column());
      bound(column, relation, left, true);
      if (const std::optional<Limit> right = take_other_limit(relation)) bound(column, relation, *right, false);
      return;
    }
    IntegerColumn& column = builder_.column(take_column());
    if (equals_ignoring_case(now().text, "free")) {
      column.lower = column.upper = std::nullopt;
      return symbols_.advance();
    }
    const Relation relation = take_relation();
    bound(column, relation, take_limit(), false);
    if (column.lower && column.lower->digits == 0 && column.upper && column.upper->digits < 0) {
      builder_.warn(
          line, fmt::format("column {} has a negative upper bound, but its lower one is 0 unless it is given another",
                            quote(column.name)));
    }
  }

  LpSymbols symbols_;
  ProgramBuilder builder_;
  std::vector<std::uint32_t> binaries_;
  bool has_objective_ = false;
  /// The last header, and how it was written.
  Section section_ = Section::kEnd;
  bool abbreviated_ = false;
  bool indented_ = false;
  bool capitalised_ = false;
};

}  // namespace

bool opens_lp(std::string_view line) {
  if (line.starts_with('\\')) return true;
  const std::string_view word = line.substr(0, line.find_first_of(" \t\\"));
  const std::string_view rest = line.substr(std::min(line.find_first_not_of(" \t", word.size()), line.size()));
  // OPB has "min:", and ends each statement with a semicolon.
  return (sense_of(word) || equals_ignoring_case(word, "subject")) && !rest.starts_with(':') &&
         rest.substr(0, rest.find('\\')).find(';') == std::string_view::npos;
}

Input read_lp(Scanner& scanner, const ReadOptions& options) { return LpReader(scanner, options).read(); }

}  // namespace clausecut::io
