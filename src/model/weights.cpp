#include "model/weights.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <stdexcept>
#include <utility>

namespace clausecut {
namespace {

constexpr Cost kWeightLimit = Cost{1} << 63;
constexpr Cost kTotalWeightLimit = Cost{1} << 64;
/// Weights that sum to less than this also fit with one more decimal place, however they round.
constexpr Cost kRoomyTotal = kWeightLimit / 20;

void check_weight(Cost weight, Cost total) {
  if (absolute_value(weight) >= kWeightLimit)
    throw std::overflow_error("a weight must be below 2^63, ignoring its sign");
  if (total >= kTotalWeightLimit) throw std::overflow_error("the weights must sum to less than 2^64, ignoring signs");
}

double rounded_up_to_two_digits(double number) {
  constexpr double kNoise = 1e-9;
  const double step = std::pow(10.0, std::floor(std::log10(number)) - 1);
  return std::ceil(number / step - kNoise) * step;
}

}  // namespace

void Weights::set(std::size_t index, std::int64_t units) {
  const Cost total = total_ - absolute_value(units_[index]) + absolute_value(units);
  check_weight(units, total);
  units_[index] = units;
  if (index < unrounded_.size()) unrounded_[index] = {};
  total_ = total;
}

void Weights::set(std::size_t index, const Decimal& weight) {
  const Cost total =
      total_ - absolute_value(units_[index]) + absolute_value(weight.rounded_units(decimals_).value_or(0));
  const bool unit_is_finest = rounded() && (decimals_ == kMaxDecimals || total >= kRoomyTotal);
  const bool unit_serves = unit_is_finest || (!rounded() && weight.remainder(decimals_).digits == 0);
  if (!unit_serves || !try_set(index, weight)) refit(index, weight);
}

bool Weights::try_set(std::size_t index, const Decimal& weight) {
  const Cost units = weight.rounded_units(decimals_).value_or(kWeightLimit);
  const Cost total = total_ - absolute_value(units_[index]) + absolute_value(units);
  if (absolute_value(units) >= kWeightLimit || total >= kTotalWeightLimit) return false;
  const bool inexact = weight.remainder(decimals_).digits != 0;
  if (inexact && index >= unrounded_.size()) unrounded_.resize(index + 1);
  if (index < unrounded_.size()) unrounded_[index] = inexact ? weight : Decimal{};
  units_[index] = static_cast<std::int64_t>(units);
  total_ = total;
  return true;
}

// Tries each unit from the finest that any weight needs.
void Weights::refit(std::size_t index, const Decimal& weight) {
  int needed = std::max(decimals_, -weight.exponent);
  for (const Decimal& other : unrounded_) needed = std::max(needed, -other.exponent);
  for (int decimals = std::min(needed, kMaxDecimals); decimals >= 0; --decimals) {
    Weights fitted;
    fitted.decimals_ = decimals;
    fitted.units_.resize(units_.size());
    bool fits = fitted.try_set(index, weight);
    for (std::size_t other = 0; fits && other < units_.size(); ++other) {
      fits = other == index || fitted.try_set(other, exact(other));
    }
    if (!fits) continue;
    *this = std::move(fitted);
    return;
  }
  check_weight(weight.rounded_units(0).value_or(kWeightLimit), kTotalWeightLimit);
}

Decimal Weights::exact(std::size_t index) const {
  const bool inexact = index < unrounded_.size() && unrounded_[index].digits != 0;
  return inexact ? unrounded_[index] : Decimal{units_[index], -decimals_};
}

void Weights::set_decimals(int decimals) {
  if (decimals < 0) throw std::invalid_argument("the number of decimal places cannot be negative");
  if (decimals > kMaxDecimals) {
    throw std::overflow_error(fmt::format("a weight may have at most {} decimal places", kMaxDecimals));
  }
  std::int64_t factor = 1;
  for (int places = std::abs(decimals - decimals_); places > 0; --places) factor *= 10;
  if (factor == 1) return;
  const auto scaled = [&](Cost weight) { return decimals > decimals_ ? weight * factor : weight / factor; };
  for (const std::int64_t weight : units_) {
    if (decimals < decimals_ && weight % factor != 0) throw std::invalid_argument("a weight has more decimal places");
    check_weight(scaled(weight), scaled(total_));
  }
  for (std::int64_t& weight : units_) weight = static_cast<std::int64_t>(scaled(weight));
  total_ = scaled(total_);
  decimals_ = decimals;
}

double Weights::rounding_error() const {
  double lost = 0;
  double gained = 0;
  for (const Decimal& weight : unrounded_) {
    const Decimal rest = weight.remainder(decimals_);
    if (rest.digits == 0) continue;
    const double size = static_cast<double>(absolute_value(rest.digits)) * std::pow(10.0, rest.exponent);
    (rest.digits > 0 ? lost : gained) += std::max(size, std::numeric_limits<double>::min());
  }
  return std::max(lost, gained);
}

std::string Weights::rounding_warning() const {
  const double error = rounding_error();
  if (error == 0) return {};
  return fmt::format("weights are rounded to multiples of {:g} to fit in 64 bits, so a cost can be off by up to {:.2g}",
                     std::pow(10.0, -decimals_), rounded_up_to_two_digits(error));
}

}  // namespace clausecut
