#include "io/solution.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ostream>
#include <unordered_map>
#include <utility>
#include <vector>

#include "io/opb_names.h"

namespace clausecut::io {
namespace {

void write_bits(std::ostream& out, const Assignment& model) {
  std::array<char, 4096> chunk;
  for (auto bit = model.begin(); bit != model.end();) {
    const auto count = std::min<std::ptrdiff_t>(chunk.size(), model.end() - bit);
    for (std::ptrdiff_t i = 0; i < count; ++i) chunk[i] = *bit++ ? '1' : '0';
    out.write(chunk.data(), count);
  }
}

bool is_bits(std::string_view word) { return word.find_first_not_of("01") == std::string_view::npos; }

class SolutionReader {
 public:
  SolutionReader(ByteSource source, const std::string& name, const Notation& notation)
      : scanner_(std::move(source), name, nullptr, [this](std::string_view text) { note_text(text); }),
        notation_(notation) {
    for (const std::string& spelling : notation.names()) variables_.emplace(spelling, variables_.size());
  }

  ClaimedSolution read() && {
    try {
      read_lines();
    } catch (const ForeignFile&) {
      throw;
    } catch (const std::invalid_argument& error) {
      if (recognised_ || (zeros_ > 0 && zeros_ < kChunkSize)) throw DamagedSolution(error.what());
      throw;
    }
    // For one variable, "1 0" is a literal and the closing 0.
    if (style_ == Style::kOpen)
      settle(undecided_ == "10" && notation_.variable_count() == 1 ? Style::kLiterals : Style::kBits);
    const bool columns = notation_.has_columns();
    solution_.values.resize(notation_.places().size());
    for (Variable index = 0;
         index < (columns ? solution_.values.size() : notation_.listed_count()) && !solution_.first_missing; ++index) {
      const Variable variable = columns ? index : notation_.listed(index);
      if (variable >= given_.size() || !given_[variable]) solution_.first_missing = variable;
    }
    return std::move(solution_);
  }

 private:
  enum class Style { kOpen, kBits, kLiterals };

  /// A crash can leave a short file with nothing but zero bytes.
  void note_text(std::string_view text) {
    zeros_ += text.find_first_not_of('\0') == std::string_view::npos ? text.size() : kChunkSize;
  }

  void read_lines() {
    bool only_solver_lines = true;
    for (char first = scanner_.peek(); first != '\0'; first = scanner_.peek()) {
      if (std::string_view("cCsS").find(first) != std::string_view::npos) {
        only_solver_lines = read_remark() && only_solver_lines;
      } else if (const std::string_view tag = scanner_.word(); equals_ignoring_case(tag, "o")) {
        recognised_ = recognised_ || (only_solver_lines && scanner_.peek() == '\0');
        announce(expect_decimal(scanner_, scanner_.word(), "a cost"));
      } else if (equals_ignoring_case(tag, "v")) {
        read_values();
      } else {
        throw ForeignFile(scanner_.located(
            scanner_.line(), fmt::format("expected a line that starts with c, o, s or v, found {}", quote(tag))));
      }
    }
    recognised_ = recognised_ || only_solver_lines;
    if (!has_values_) scanner_.fail("there is no 'v' line with a model");
  }

  /// Skips a comment or a status, and says whether it is written as solvers write those.
  bool read_remark() {
    const std::string_view line = scanner_.preview_line();
    const bool plain = line == "c" || line.starts_with("c ") || line.starts_with("s UN") || line.starts_with("s SAT") ||
                       line.starts_with("s OPT");
    constexpr std::string_view kCost = " cost ";
    if (const std::size_t at = line.find(kCost); line.starts_with("c solution ") && at != std::string_view::npos) {
      const std::string_view word = line.substr(at + kCost.size());
      if (parse_decimal(word)) announce(expect_decimal(scanner_, word, "a cost"));
    }
    scanner_.skip_line();
    return plain;
  }

  void announce(Decimal cost) {
    solution_.cost = std::move(cost);
    superseded_ = has_values_;
    recognised_ = true;
  }

  /// The first word that is not a single bit decides the style: a 0/1 string stands alone on its line.
  void read_values() {
    has_values_ = true;
    if (superseded_) forget_model();
    for (bool first = true; scanner_.line_goes_on(); first = false) {
      const std::string word(scanner_.quoting_piece());
      if (notation_.has_columns()) {
        add_value(scanner_.whole(word), first);
        continue;
      }
      if (first && begins_model(word)) forget_model();
      if (style_ == Style::kOpen && word != "0" && word != "1") {
        const bool alone = first && (word.size() > Scanner::kLongestWord || !scanner_.line_goes_on());
        settle(alone && is_bits(word) ? Style::kBits : Style::kLiterals);
      }
      add(word);
    }
  }

  /// A model may fill several lines. Whether the line that opens with `word` cannot be a further one of them.
  bool begins_model(std::string_view word) const {
    const std::size_t count = notation_.variable_count();
    if (style_ == Style::kOpen) return undecided_.size() >= count && !(undecided_ == "1" && word == "0");
    if (style_ == Style::kBits) return given_.size() >= count || word.size() >= count;
    if (closed_) return true;
    const std::optional<Literal> literal = word == "0" ? std::nullopt : literal_of(word);
    return literal && literal->variable() < given_.size() && given_[literal->variable()];
  }

  void settle(Style style) {
    style_ = style;
    for (const char bit : std::exchange(undecided_, {})) add({&bit, 1});
  }

  void add(std::string_view word) {
    if (style_ == Style::kOpen) {
      undecided_ += word;
    } else if (style_ == Style::kBits) {
      add_bits(word);
    } else {
      add_literal(scanner_.whole(word));
    }
  }

  /// A column that has a value already begins a new model, if it is the `first` of its line.
  void add_value(std::string_view word, bool first) {
    const std::size_t sign = word.rfind('=');
    if (sign == std::string_view::npos)
      scanner_.fail(fmt::format("expected a name, = and a value, found {}", quote(word)));
    Decimal value = expect_decimal(scanner_, word.substr(sign + 1), "a value");
    const auto known = variables_.find(word.substr(0, sign));
    if (known == variables_.end()) return;
    if (first && known->second < given_.size() && given_[known->second]) forget_model();
    given_.resize(variables_.size());
    solution_.values.resize(variables_.size());
    if (given_[known->second]) scanner_.fail(fmt::format("column {} is given two values", quote(known->first)));
    given_[known->second] = true;
    solution_.values[known->second] = std::move(value);
  }

  void forget_model() {
    solution_.model.clear();
    solution_.values.clear();
    given_.clear();
    undecided_.clear();
    style_ = Style::kOpen;
    superseded_ = closed_ = false;
  }

  void add_bits(std::string_view word) {
    if (!is_bits(word)) scanner_.fail(fmt::format("expected a string of 0 and 1, found {}", quote(word)));
    if (given_.size() + word.size() > kMaxVariables) {
      scanner_.fail(fmt::format("the model is past the limit of {} variables", kMaxVariables));
    }
    for (const char bit : word) solution_.model.push_back(bit == '1');
    given_.resize(solution_.model.size(), true);
  }

  void add_literal(std::string_view word) {
    if (closed_) scanner_.fail(fmt::format("found {} after the 0 that ends the model", quote(word)));
    closed_ = word == "0";
    if (const std::optional<Literal> literal = closed_ ? std::nullopt : literal_of(word)) assign(*literal, word);
  }

  /// Nothing for a name that the problem does not have.
  std::optional<Literal> literal_of(std::string_view word) const {
    std::string_view name = word;
    const bool negative = word.starts_with('~') || take_sign(name);
    if (word.starts_with('~')) name.remove_prefix(1);
    if (!variables_.empty() && opens_name(name)) {
      const auto known = variables_.find(name);
      return known == variables_.end() ? std::nullopt : std::optional(Literal(known->second, !negative));
    }
    const std::uint64_t number = (opens_name(name) ? number_in_name(name) : parse_count(name)).value_or(0);
    if (number == 0) scanner_.fail(fmt::format("expected a literal, found {}", quote(word)));
    return checked_literal(scanner_, word, number, !negative);
  }

  void assign(Literal literal, std::string_view word) {
    const Variable variable = literal.variable();
    const bool negative = !literal.positive();
    if (variable >= given_.size()) {
      given_.resize(variable + 1);
      solution_.model.resize(variable + 1);
    }
    if (given_[variable] && solution_.model[variable] == negative) {
      scanner_.fail(fmt::format("variable {} is given both values", quote(word.substr(word.find_first_not_of("+-~")))));
    }
    given_[variable] = true;
    solution_.model[variable] = !negative;
  }

  Scanner scanner_;
  const Notation& notation_;
  std::unordered_map<std::string_view, Variable> variables_;
  ClaimedSolution solution_;
  std::vector<bool> given_;
  Style style_ = Style::kOpen;
  /// The single bits so far, while the style is open.
  std::string undecided_;
  bool has_values_ = false;
  bool closed_ = false;
  /// Whether it is surely the output of a solver.
  bool recognised_ = false;
  std::size_t zeros_ = 0;
  /// Whether an `o` line has followed the model, so that more values begin a new one.
  bool superseded_ = false;
};

}  // namespace

void write_model(std::ostream& out, const Solution& solution, const Notation& notation) {
  const Assignment& model = solution.model;
  out << 'v';
  if (notation.has_columns()) {
    for (std::size_t column = 0; column < solution.integers.size(); ++column) {
      out << ' ' << notation.names()[column] << '=';
      const int places = notation.places()[column];
      places == 0 ? out << solution.integers[column] : out << to_string(solution.integers[column], places);
    }
  } else if (notation.has_literals()) {
    for (std::size_t index = 0; index < notation.listed_count(); ++index) {
      const Variable variable = notation.listed(index);
      out << (model[variable] ? " " : " -");
      if (notation.names().empty()) {
        out << 'x' << variable + 1;
      } else {
        out << notation.names()[variable];
      }
    }
  } else {
    out << ' ';
    write_bits(out, model);
  }
  out << '\n';
}

ClaimedSolution read_solution(ByteSource source, const std::string& name, const Notation& notation) {
  return SolutionReader(std::move(source), name, notation).read();
}

}  // namespace clausecut::io
