#include "io/solution.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <ostream>
#include <vector>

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
  SolutionReader(ByteSource source, const std::string& name) : scanner_(std::move(source), name, nullptr) {}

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
        scanner_.fail(fmt::format("expected a line that starts with c, o, s or v, found {}", quote(tag)));
      }
    }
    if (!has_values_) scanner_.fail("there is no 'v' line with a model");
    solution_.first_missing = std::find(given_.begin(), given_.end(), false) - given_.begin();
    return std::move(solution_);
  }

 private:
  enum class Style { kOpen, kBits, kLiterals };

  /// The first line decides the style: a 0/1 string stands alone on its line.
  void read_values() {
    if (superseded_) forget_model();
    has_values_ = true;
    while (scanner_.line_goes_on()) {
      const std::string word(scanner_.piece());
      if (style_ == Style::kOpen) {
        const bool alone = word.size() > Scanner::kLongestWord || !scanner_.line_goes_on();
        style_ = alone && is_bits(word) ? Style::kBits : Style::kLiterals;
      }
      if (style_ == Style::kBits) {
        add_bits(word);
      } else {
        add_literal(word);
      }
    }
  }

  void forget_model() {
    solution_.model.clear();
    given_.clear();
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
    std::string_view digits = word;
    const bool negative = take_sign(digits);
    if (equals_ignoring_case(digits.substr(0, 1), "x")) digits.remove_prefix(1);
    const auto number = parse_count(digits);
    if (!number || *number == 0) scanner_.fail(fmt::format("expected a literal, found {}", quote(word)));
    const Variable variable = checked_literal(scanner_, word, *number, !negative).variable();
    if (variable >= given_.size()) {
      given_.resize(variable + 1);
      solution_.model.resize(variable + 1);
    }
    if (given_[variable] && solution_.model[variable] == negative) {
      scanner_.fail(fmt::format("variable {} is given both values", variable + 1));
    }
    given_[variable] = true;
    solution_.model[variable] = !negative;
  }

  Scanner scanner_;
  ClaimedSolution solution_;
  std::vector<bool> given_;
  Style style_ = Style::kOpen;
  bool has_values_ = false;
  bool closed_ = false;
  /// Whether an `o` line has followed the model, so that more values begin a new one.
  bool superseded_ = false;
};

}  // namespace

void write_model(std::ostream& out, const Assignment& model, Format format) {
  out << 'v';
  if (format == Format::kOpb) {
    for (std::size_t i = 0; i < model.size(); ++i) out << (model[i] ? " x" : " -x") << i + 1;
  } else {
    out << ' ';
    write_bits(out, model);
  }
  out << '\n';
}

ClaimedSolution read_solution(ByteSource source, const std::string& name) {
  return SolutionReader(std::move(source), name).read();
}

}  // namespace clausecut::io
