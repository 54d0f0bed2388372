#include "io/solution.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ostream>
#include <unordered_map>
#include <utility>
#include <vector>

#include "io/opb_symbols.h"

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
      : scanner_(std::move(source), name, nullptr), notation_(notation) {
    for (const std::string& spelling : notation.names()) variables_.emplace(spelling, variables_.size());
  }

  ClaimedSolution read() && {
    for (char first = scanner_.peek(); first != '\0'; first = scanner_.peek()) {
      if (std::string_view("cCsS").find(first) != std::string_view::npos) {
        scanner_.skip_line();
      } else if (const std::string_view tag = scanner_.word(); equals_ignoring_case(tag, "o")) {
        solution_.cost = expect_decimal(scanner_, scanner_.word(), "a cost");
        superseded_ = has_values_;
      } else if (equals_ignoring_case(tag, "v")) {
        read_values();
      } else {
        throw ForeignFile(scanner_.located(
            scanner_.line(), fmt::format("expected a line that starts with c, o, s or v, found {}", quote(tag))));
      }
    }
    if (!has_values_) scanner_.fail("there is no 'v' line with a model");
    // For one variable, "1 0" is a literal and the closing 0.
    if (style_ == Style::kOpen)
      settle(undecided_ == "10" && notation_.variable_count() == 1 ? Style::kLiterals : Style::kBits);
    for (std::size_t index = 0; index < notation_.listed_count() && !solution_.first_missing; ++index) {
      const Variable variable = notation_.listed(index);
      if (variable >= given_.size() || !given_[variable]) solution_.first_missing = variable;
    }
    return std::move(solution_);
  }

 private:
  enum class Style { kOpen, kBits, kLiterals };

  /// The first word that is not a single bit decides the style: a 0/1 string stands alone on its line.
  void read_values() {
    if (superseded_) forget_model();
    has_values_ = true;
    for (bool first = true; scanner_.line_goes_on(); first = false) {
      const std::string word(scanner_.quoting_piece());
      if (style_ == Style::kOpen && word != "0" && word != "1") {
        const bool alone = first && (word.size() > Scanner::kLongestWord || !scanner_.line_goes_on());
        settle(alone && is_bits(word) ? Style::kBits : Style::kLiterals);
      }
      add(word);
    }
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

  void forget_model() {
    solution_.model.clear();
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
    if (closed_) return;
    std::string_view name = word;
    const bool negative = word.starts_with('~') || take_sign(name);
    if (word.starts_with('~')) name.remove_prefix(1);
    if (!variables_.empty() && opens_name(name)) {
      if (const auto known = variables_.find(name); known != variables_.end()) assign(known->second, negative, name);
      return;
    }
    const std::uint64_t number = (opens_name(name) ? number_in_name(name) : parse_count(name)).value_or(0);
    if (number == 0) scanner_.fail(fmt::format("expected a literal, found {}", quote(word)));
    assign(checked_literal(scanner_, word, number, !negative).variable(), negative, name);
  }

  void assign(Variable variable, bool negative, std::string_view name) {
    if (variable >= given_.size()) {
      given_.resize(variable + 1);
      solution_.model.resize(variable + 1);
    }
    if (given_[variable] && solution_.model[variable] == negative) {
      scanner_.fail(fmt::format("variable {} is given both values", quote(name)));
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
  /// Whether an `o` line has followed the model, so that more values begin a new one.
  bool superseded_ = false;
};

}  // namespace

void write_model(std::ostream& out, const Assignment& model, const Notation& notation) {
  out << 'v';
  if (notation.has_literals()) {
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
