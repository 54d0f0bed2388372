#include "io/program_builder.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "io/number.h"
#include "model/integrality.h"

namespace clausecut::io {

bool is_any_of(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::ranges::any_of(choices, [&](std::string_view choice) { return equals_ignoring_case(word, choice); });
}

bool is_read_as_infinite(const Decimal& bound) {
  constexpr int kInfiniteExponent = 20;
  return Decimal{abs(bound.digits), bound.exponent}.compare({1, kInfiniteExponent}) >= 0;
}

std::optional<bool> sense_of(std::string_view word) {
  if (is_any_of(word, {"max", "maximize", "maximise", "maximum"})) return true;
  return is_any_of(word, {"min", "minimize", "minimise", "minimum"}) ? std::optional(false) : std::nullopt;
}

Decimal ProgramBuilder::number(std::string_view word, std::string_view what) const {
  constexpr int kShortBits = 49;  // 15 digits
  Decimal written = expect_decimal(scanner_, word, what);
  if (written.exponent >= 0 || bit_count(written.digits) <= kShortBits) return written;
  // Without a point, the locale does not matter.
  const double nearest = std::strtod(fmt::format("{}e{}", written.digits.str(), written.exponent).c_str(), nullptr);
  const std::optional<Decimal> printed = parse_decimal(fmt::format("{:.17g}", nearest));
  return printed && printed->compare(written) == 0 ? parse_decimal(fmt::format("{}", nearest)).value() : written;
}

Limit ProgramBuilder::limit(std::string_view word, std::string_view what) const {
  std::string_view size = word;
  const int sign = take_sign(size) ? -1 : 1;
  if (is_any_of(size, {"inf", "infinity"})) return {{}, sign};
  const Decimal value = number(word, what);
  return {value, is_read_as_infinite(value) ? sign : 0};
}

bool ProgramBuilder::is_in_reach(const IntegerRow& row, const Limit& limit) {
  constexpr int kHugeDigits = 19;
  constexpr int kReachDigits = 12;
  const Decimal size{abs(limit.value.digits), limit.value.exponent};
  if (limit.infinite == 0 || size.compare({1, kHugeDigits}) < 0) return false;
  return std::ranges::any_of(row.entries, [&](const auto& entry) {
    return size.compare({abs(entry.coefficient.digits), entry.coefficient.exponent + kReachDigits}) < 0;
  });
}

std::optional<std::uint32_t> ProgramBuilder::find_column(std::string_view name) const {
  const auto found = positions_.find(std::string(name));
  return found == positions_.end() ? std::nullopt : std::optional(found->second);
}

std::uint32_t ProgramBuilder::declare_column(std::string_view name) {
  const auto [place, is_new] = positions_.try_emplace(std::string(name), positions_.size());
  if (is_new) integers_.columns.push_back({place->first, Decimal(), std::nullopt, true, 0, scanner_.line()});
  return place->second;
}

Input ProgramBuilder::finish(Format format) && {
  for (IntegerRow& row : integers_.rows) {
    row.merge_entries();
    if (!row.indicator) continue;
    const auto& [name, lower, upper, continuous, places, line] = column(row.indicator->variable());
    if (!continuous && lower && upper && lower->in_units(0) >= 0 && upper->units_below(0) <= 1) continue;
    throw std::invalid_argument(scanner_.located(row.line, fmt::format("the indicator {} is not binary", quote(name))));
  }
  if (const std::optional<std::uint32_t> real = imply_integrality(integers_)) {
    throw PastLimit(scanner_.located(
        column(*real).line,
        fmt::format("column {} is continuous, and its rows do not imply that it takes whole or short decimal values. "
                    "Only integer programs are solved: declare it an integer if it is one",
                    quote(column(*real).name))));
  }
  Problem& problem = builder_.problem();
  const auto weight = [&](const Decimal& given) { return problem.maximizes() ? -given : given; };
  for (const IntegerColumn& each : integers_.columns)
    builder_.lower(each.line, [&](Lowering&) { problem.add_integer(each); });
  for (IntegerRow& row : integers_.rows) problem.add_integer_row(std::move(row));
  objective_.merge_entries();
  builder_.lower(objective_.line, [&](Lowering&) {
    for (const auto& [coefficient, index] : objective_.entries) {
      problem.add_integer_cost(index, weight(coefficient * Decimal{1, -column(index).places}));
    }
    if (constant_.digits != 0) problem.add_soft({}, weight(constant_));
  });
  return std::move(builder_).finish(format);
}

}  // namespace clausecut::io
