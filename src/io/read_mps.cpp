#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "io/number.h"
#include "io/program_builder.h"
#include "io/readers.h"

namespace clausecut::io {
namespace {

using Words = std::vector<std::string_view>;

constexpr std::string_view kMpsBlanks = " \t\v\f\x1a";

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kMpsBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kMpsBlanks) + 1);
}

void split_at_blanks(std::string_view line, Words& words) {
  words.clear();
  for (line = trimmed(line); !line.empty(); line = trimmed(line.substr(words.back().size()))) {
    words.push_back(line.substr(0, line.find_first_of(kMpsBlanks)));
  }
}

/// The fields of the fixed format that are not blank. None if something stands between them.
Words fixed_fields(std::string_view line) {
  constexpr std::array<std::pair<std::size_t, std::size_t>, 6> kFields{
      {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}};
  const auto part = [&](std::size_t begin, std::size_t end) {
    return trimmed(line.substr(std::min(begin, line.size()), end - begin));
  };
  Words fields;
  std::size_t last = 0;
  for (const auto& [begin, end] : kFields) {
    if (!part(std::exchange(last, end), begin).empty()) return {};
    if (!part(begin, end).empty()) fields.push_back(part(begin, end));
  }
  return part(last, Scanner::kLongestWord).empty() ? fields : Words();
}

class MpsReader {
 public:
  MpsReader(Scanner& scanner, const ReadOptions& options) : scanner_(scanner), builder_(scanner, options) {}

  Input read() && {
    Words words;
    for (std::string_view line = scanner_.raw_line(); !line.empty(); line = scanner_.raw_line()) {
      split_at_blanks(line, words);
      if (words.empty()) continue;
      if (is_comment(line, words)) {
        read_comment(words);
        if (line.size() > Scanner::kLongestWord && scanner_.line_goes_on()) scanner_.skip_line();
      } else if (line.size() > Scanner::kLongestWord) {
        scanner_.refuse(fmt::format("a line of MPS may have at most {} characters", Scanner::kLongestWord));
      } else if (is_header(words)) {
        begin_section(words);
      } else if (!read_data(words) && !read_data(fixed_fields(line))) {
        scanner_.fail(complaint(words));
      }
    }
    if (section_ != Section::kEnd) scanner_.fail("the file ends before ENDATA: it may be cut off");
    finish_rows();
    for (std::uint32_t column = 0; column < states_.size(); ++column) finish_column(column);
    return std::move(builder_).finish(Format::kMps);
  }

 private:
  enum class Section { kName, kSense, kObjectiveName, kRows, kColumns, kRhs, kRanges, kBounds, kIndicators, kEnd };
  struct RowState {
    char kind;
    std::optional<Limit> side = {};
    std::optional<Limit> range = {};
  };
  struct ColumnState {
    bool has_bound = false;
    bool has_lower = false;
    /// Of its last upper bound.
    std::int64_t line = 0;
  };

  /// A name may begin with a star, but not in the first place of its line.
  bool is_comment(std::string_view line, const Words& words) const {
    return words[0].starts_with('*') &&
           (line.starts_with('*') || words.size() < 3 || !find_row(words[1]) || words[0] == "*");
  }

  /// PuLP states the sense nowhere else.
  void read_comment(const Words& words) {
    if (section_ == Section::kName && equals_ignoring_case(words[0], "*sense:maximize")) builder_.set_maximizes(true);
  }

  /// Rows and columns may be named like sections, but their lines have more words.
  bool is_header(const Words& words) const {
    if (section_ == Section::kEnd) return equals_ignoring_case(words[0], "rows");
    if (section_ < Section::kRows && is_any_of(words[0], {"name", "objsense", "objname", "rows"})) return true;
    if (section_ == Section::kRows && equals_ignoring_case(words[0], "lazycons")) return true;
    if (words.size() == 1) return section_ != Section::kSense && section_ != Section::kObjectiveName;
    return words.size() == 2 && section_ > Section::kRows && !find_row(words[0]) &&
           is_any_of(words[0], {"objsense", "qcmatrix", "qsection"});
  }

  void begin_section(const Words& words) {
    constexpr std::array<std::string_view, 10> kNames{"name", "objsense", "objname", "rows",       "columns",
                                                      "rhs",  "ranges",   "bounds",  "indicators", "endata"};
    if (section_ == Section::kEnd) scanner_.fail("a second problem follows ENDATA");
    if (is_any_of(words[0], {"sos", "quadobj", "qmatrix", "qcmatrix", "qsection", "gencons", "pwlobj"})) {
      scanner_.refuse(
          fmt::format("the section {} is not supported: only linear integer programs are", quote(words[0])));
    }
    const auto name = std::ranges::find_if(kNames, [&](auto known) { return equals_ignoring_case(words[0], known); });
    // Such rows are rows like any other.
    const bool more_rows = is_any_of(words[0], {"lazycons", "usercuts"});
    if (name == kNames.end() && !more_rows) scanner_.fail(fmt::format("expected a section, found {}", quote(words[0])));
    section_ = more_rows ? Section::kRows : static_cast<Section>(name - kNames.begin());
    set_name_.reset();
    const Words rest(words.begin() + 1, words.end());
    // A number after LAZYCONS is a hint to the search.
    if (section_ != Section::kName && !more_rows && !rest.empty() && !read_data(rest)) scanner_.fail(complaint(rest));
  }

  /// False, and nothing is changed, if the words do not have the form and the names of the section's lines.
  bool read_data(const Words& words) {
    if (words.empty()) return false;
    switch (section_) {
      case Section::kSense:
        if (words.size() != 1 || !sense_of(words[0])) return false;
        builder_.set_maximizes(sense_of(words[0]) == true);
        section_ = Section::kName;
        return true;
      case Section::kObjectiveName:
        objective_name_ = words[0];
        section_ = Section::kName;
        return true;
      case Section::kRows:
        return read_row(words);
      case Section::kColumns:
        return read_marker(words) || read_entries(words);
      case Section::kRhs:
      case Section::kRanges:
        return read_sides(words);
      case Section::kBounds:
        return read_bound(words);
      case Section::kIndicators:
        return read_indicator(words);
      default:
        return section_ == Section::kEnd;
    }
  }

  std::string complaint(const Words& words) const {
    const std::string line = quote({words.front().data(), words.back().data() + words.back().size()});
    switch (section_) {
      case Section::kSense:
        return "expected MAX or MIN, found " + line;
      case Section::kRows:
        return "expected N, L, G or E and the name of a row, found " + line;
      case Section::kColumns:
        return "expected a column and one or two rows of ROWS, each with a number, found " + line;
      case Section::kRhs:
      case Section::kRanges:
        return "expected one or two rows of ROWS, each with a number, found " + line;
      case Section::kBounds:
        return "expected a kind of bound, a column of COLUMNS and a number, found " + line;
      case Section::kIndicators:
        return "expected IF, a row, a column, and 0 or 1, found " + line;
      default:
        return "expected a section, found " + line;
    }
  }

  std::optional<std::size_t> find_row(std::string_view name) const {
    const auto found = row_positions_.find(std::string(name));
    return found == row_positions_.end() ? std::nullopt : std::optional(found->second);
  }

  bool read_row(const Words& words) {
    if (words.size() != 2 || !is_any_of(words[0], {"n", "l", "g", "e"})) return false;
    if (!row_positions_.emplace(words[1], rows_.size()).second) {
      scanner_.fail(fmt::format("row {} is declared twice", quote(words[1])));
    }
    const char kind = static_cast<char>(words[0][0] | ('a' - 'A'));
    if (kind == 'n' && !objective_ && (objective_name_.empty() || objective_name_ == words[1]))
      objective_ = rows_.size();
    rows_.push_back({kind});
    builder_.rows().push_back({.entries = {}, .name = std::string(words[1]), .line = scanner_.line()});
    return true;
  }

  bool read_marker(const Words& words) {
    if (words.size() < 2 || !is_any_of(words[words.size() - 2], {"'marker'", "\"marker\""})) return false;
    is_integer_ = is_any_of(words.back(), {"'intorg'", "\"intorg\""});
    if (!is_integer_ && !is_any_of(words.back(), {"'intend'", "\"intend\""})) {
      scanner_.refuse(fmt::format("the marker {} is not supported", quote(words.back())));
    }
    return true;
  }

  /// The rows of the one or two pairs that end a line. None if it has no such pairs.
  std::vector<std::size_t> rows_of_pairs(const Words& words) const {
    std::vector<std::size_t> rows;
    for (std::size_t at = words.size() % 2; at < words.size() && words.size() <= 5; at += 2) {
      const std::optional<std::size_t> row = find_row(words[at]);
      if (!row) return {};
      rows.push_back(*row);
    }
    return rows;
  }

  bool read_entries(const Words& words) {
    const std::vector<std::size_t> rows = rows_of_pairs(words);
    if (rows.empty() || words.size() % 2 == 0) return false;
    const std::uint32_t column = builder_.declare_column(words[0]);
    if (column + 1 < states_.size()) in_order_ = false;
    states_.resize(std::max<std::size_t>(states_.size(), column + 1));
    if (is_integer_) builder_.column(column).continuous = false;
    for (std::size_t pair = 0; pair < rows.size(); ++pair) {
      std::vector<IntegerEntry>& entries = builder_.rows()[rows[pair]].entries;
      entries.push_back({builder_.number(words[2 + 2 * pair], "a coefficient"), column});
      if (entries.size() > 1 && entries[entries.size() - 2].column == column)
        fail_twice(rows[pair], column, scanner_.line());
    }
    return true;
  }

  /// Some readers add the two, and some keep one.
  [[noreturn]] void fail_twice(std::size_t row, std::uint32_t column, std::int64_t line) {
    throw std::invalid_argument(
        scanner_.located(line, fmt::format("column {} has two coefficients in row {}",
                                           quote(builder_.column(column).name), quote(builder_.rows()[row].name))));
  }

  void check_set(std::string_view name) {
    if (set_name_ && *set_name_ != name) {
      scanner_.fail(
          fmt::format("{} is a second set after {}: keep only the one that is meant", quote(name), quote(*set_name_)));
    }
    set_name_ = name;
  }

  bool read_sides(const Words& words) {
    const std::vector<std::size_t> rows = rows_of_pairs(words);
    if (rows.empty()) return false;
    if (words.size() % 2 == 1) check_set(words[0]);
    for (std::size_t pair = 0; pair < rows.size(); ++pair) {
      std::optional<Limit>& limit = section_ == Section::kRhs ? rows_[rows[pair]].side : rows_[rows[pair]].range;
      if (limit)
        scanner_.fail(fmt::format("row {} has two values in this section", quote(builder_.rows()[rows[pair]].name)));
      limit = builder_.limit(words[words.size() % 2 + 2 * pair + 1], "a number");
    }
    return true;
  }

  bool read_bound(const Words& words) {
    const std::string_view kind = words[0];
    if (is_any_of(kind, {"sc", "si"})) scanner_.refuse("semi-continuous columns are not supported");
    const bool valued = is_any_of(kind, {"up", "lo", "fx", "li", "ui"});
    if ((!valued && !is_any_of(kind, {"fr", "mi", "pl", "bv"})) || words.size() < (valued ? 3U : 2U) ||
        words.size() > 4)
      return false;
    // The name of the set may be missing, and the other kinds may have a value that means nothing.
    const std::size_t at = valued ? words.size() - 2 : words.size() > 2 && builder_.find_column(words[2]) ? 2 : 1;
    const std::optional<std::uint32_t> index = builder_.find_column(words[at]);
    if (!index || words.size() > at + 2 || (!valued && words.size() == at + 2 && !parse_decimal(words.back())))
      return false;
    if (at == 2) check_set(words[1]);
    IntegerColumn& column = builder_.column(*index);
    ColumnState& state = states_[*index];
    const bool binary = equals_ignoring_case(kind, "bv");
    const Limit value = valued ? builder_.limit(words.back(), "a bound") : Limit{{1}, binary ? 0 : 1};
    state.has_bound = true;
    if (is_any_of(kind, {"lo", "li", "fx", "fr", "mi", "bv"})) {
      builder_.set_bound(column, false, valued ? value : binary ? Limit() : -value);
      state.has_lower = true;
    }
    if (is_any_of(kind, {"up", "ui", "fx", "fr", "pl", "bv"})) {
      builder_.set_bound(column, true, value);
      state.line = scanner_.line();
    }
    if (is_any_of(kind, {"li", "ui", "bv"})) column.continuous = false;
    return true;
  }

  bool read_indicator(const Words& words) {
    if (words.size() != 4 || !equals_ignoring_case(words[0], "if")) return false;
    const std::optional<std::size_t> row = find_row(words[1]);
    const std::optional<std::uint32_t> column = builder_.find_column(words[2]);
    const std::optional<Decimal> value = parse_decimal(words[3]);
    if (!row || !column || !value || value->exponent != 0 || value->digits < 0 || value->digits > 1) return false;
    if (std::exchange(builder_.rows()[*row].indicator, Literal(*column, value->digits == 1))) {
      scanner_.fail(fmt::format("row {} has two indicators", quote(words[1])));
    }
    return true;
  }

  void finish_rows() {
    if (!objective_ && !objective_name_.empty())
      scanner_.fail(fmt::format("the objective {} is no N row", quote(objective_name_)));
    for (std::size_t index = 0; index < rows_.size(); ++index) {
      IntegerRow& row = builder_.rows()[index];
      if (!in_order_) {
        std::ranges::stable_sort(row.entries, {}, &IntegerEntry::column);
        const auto twice = std::ranges::adjacent_find(row.entries, {}, &IntegerEntry::column);
        if (twice != row.entries.end()) fail_twice(index, twice->column, row.line);
      }
      const auto& [kind, given, range] = rows_[index];
      const Limit side = given.value_or(Limit());
      if (index == objective_) {
        builder_.add_constant(-side.value);
        builder_.objective() = std::move(row);
      }
      if (kind == 'n') continue;
      if (kind != 'l') builder_.set_bound(row, false, side);
      if (kind != 'g') builder_.set_bound(row, true, side);
      if (!range || side.infinite != 0) continue;
      const bool negative = range->value.digits < 0 || range->infinite < 0;
      const bool upwards = kind == 'g' || (kind == 'e' && !negative);
      const Limit width = negative == upwards ? -*range : *range;
      builder_.set_bound(row, upwards, {side.value + width.value, width.infinite});
    }
    std::erase_if(builder_.rows(), [](const IntegerRow& row) { return !row.lower && !row.upper; });
  }

  void finish_column(std::uint32_t index) {
    IntegerColumn& column = builder_.column(index);
    const ColumnState& state = states_[index];
    if (!column.continuous && !state.has_bound) column.upper = Decimal{1};
    if (state.has_lower || !column.upper || column.upper->digits >= 0) return;
    column.lower.reset();
    builder_.warn(state.line, fmt::format("column {} has a negative upper bound and no lower one, so it is read as "
                                          "unbounded below. Other readers keep 0: write MI or LO",
                                          quote(column.name)));
  }

  Scanner& scanner_;
  ProgramBuilder builder_;
  Section section_ = Section::kName;
  std::unordered_map<std::string, std::size_t> row_positions_;
  std::vector<RowState> rows_;
  std::vector<ColumnState> states_;
  std::string objective_name_;
  std::optional<std::size_t> objective_;
  /// Of the right-hand sides, ranges or bounds of this section.
  std::optional<std::string> set_name_;
  bool is_integer_ = false;
  /// Whether the lines of each column stand together.
  bool in_order_ = true;
};

}  // namespace

bool opens_mps(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n";
  const auto skip_to = [&](std::size_t place) { text.remove_prefix(std::min(place, text.size())); };
  for (; text.starts_with('*'); skip_to(text.find_first_not_of(kSpace))) skip_to(text.find_first_of("\r\n"));
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  return is_any_of(line.substr(0, line.find_first_of(kSpace)), {"name", "rows", "objsense", "objname"}) &&
         !trimmed(line).ends_with(';');
}

Input read_mps(Scanner& scanner, const ReadOptions& options) { return MpsReader(scanner, options).read(); }

}  // namespace clausecut::io
