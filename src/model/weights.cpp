#include "model/weights.h"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

namespace clausecut {

void Weights::set(std::size_t index, std::int64_t units) { set(index, Decimal{units, -decimals()}); }

void Weights::set(std::size_t index, const Decimal& weight) {
  if (weight.exponent == -places_ && fits_63_bits(weight.digits)) return store(index, weight.digits);
  if (-weight.checked().exponent <= places_) return store(index, weight.in_units(places_));
  Weights finer = *this;
  finer.set_places(-weight.exponent);
  finer.store(index, weight.digits);
  *this = std::move(finer);
}

void Weights::store(std::size_t index, const BigInteger& units) {
  if (fits_63_bits(units)) return store_small(index, units.convert_to<std::int64_t>());
  BigInteger total = large_total_ + abs(units) - (is_large(index) ? abs(large_[index]) : 0);
  if (bit_count(total) > 3 * Decimal::kMostDigits && total >= power_of_ten(Decimal::kMostDigits + places_)) {
    throw std::overflow_error(
        fmt::format("the weights must sum to less than 1e{}, ignoring signs", Decimal::kMostDigits));
  }
  BigInteger kept = units;
  if (index >= large_.size()) large_.resize(index + 1);
  store_small(index, 0);
  units_[index] = units.sign();
  large_[index] = std::move(kept);
  large_total_ = std::move(total);
}

void Weights::store_small(std::size_t index, std::int64_t units) {
  if (is_large(index)) {
    large_total_ -= abs(large_[index]);
    large_[index] = 0;
    units_[index] = 0;
  }
  small_total_ += std::abs(units) - std::abs(units_[index]);
  units_[index] = units;
}

void Weights::set_places(int places) {
  if (places < 0) throw std::invalid_argument("the number of decimal places cannot be negative");
  Decimal{1, -places}.checked();
  if (places == places_) return;
  const BigInteger factor = power_of_ten(std::abs(places - places_));
  Weights scaled = only({});
  scaled.places_ = places;
  for (std::size_t index = 0; index < units_.size(); ++index) {
    const BigInteger weight = (*this)[index];
    if (places < places_ && weight % factor != 0) throw std::invalid_argument("a weight has more decimal places");
    scaled.store(index, places > places_ ? weight * factor : weight / factor);
  }
  *this = std::move(scaled);
}

Weights Weights::only(std::span<const std::size_t> kept) const {
  Weights part;
  part.places_ = places_;
  part.units_.resize(units_.size());
  for (const std::size_t index : kept) part.store(index, (*this)[index]);
  return part;
}

int Weights::decimals(const BigInteger& times) const {
  const auto fitting = [&](BigInteger total) {
    int decimals = places_;
    for (; total >= kInfiniteCost / 2; total /= 10) --decimals;
    return decimals;
  };
  // A caller in C++ counts its weights in this unit, so a new integer must not move one that it may have chosen.
  constexpr int kSteadyPlaces = 12;
  const BigInteger total = large_total_ + small_total_;
  return times == 1 ? fitting(total) : std::max(fitting(total * times), std::min(fitting(total), kSteadyPlaces));
}

Cost Weights::shown(const BigInteger& sum) const {
  return to_cost(shown_exactly() ? sum : quotient_down(sum, power_of_ten(places_ - decimals())));
}

}  // namespace clausecut
