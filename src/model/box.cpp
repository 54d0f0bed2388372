#include "model/box.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/index.h"

namespace clausecut {
namespace {

/// Each round is linear, and a bound that would need more is left to the caller's other means.
constexpr int kMostDerivationRounds = 30;

/// The bound at which a term with this coefficient is largest, or least.
template <typename SomeRange>
auto& extreme(SomeRange& range, const BigInteger& coefficient, bool largest) {
  return (coefficient > 0) == largest ? range.upper : range.lower;
}

/// The largest or least sum of those entries that have one, and the number of the others.
std::pair<BigInteger, int> extreme_sum(const BoxFinder::Side& side, const Box& box, bool largest) {
  std::pair<BigInteger, int> sum;
  for (const auto& [coefficient, column] : side.entries) {
    const std::optional<BigInteger>& bound = extreme(box[column], coefficient, largest);
    bound ? void(sum.first += coefficient * *bound) : void(++sum.second);
  }
  return sum;
}

/// The first value, as the term grows, at which it is at least `needed`.
BigInteger value_reaching(const BigInteger& needed, const BigInteger& coefficient) {
  return coefficient > 0 ? quotient_up(needed, coefficient) : -quotient_up(needed, -coefficient);
}

BoxFinder::Side side_of(const WholeRow& row, int sign, const BigInteger& bound) {
  BoxFinder::Side side{row.entries, sign * bound, sign * bound};
  for (WholeRow::Entry& entry : side.entries) entry.coefficient *= sign;
  for (const WideTerm& term : row.terms) {
    (sign * term.coefficient > 0 ? side.at_least : side.enough) -= sign * term.coefficient;
  }
  return side;
}

}  // namespace

WholeRow::WholeRow(const IntegerRow& row, const std::vector<IntegerColumn>& columns) {
  int places = 0;
  for (const auto& [coefficient, column] : row.entries) {
    places = std::max(places, columns[column].places - coefficient.exponent);
  }
  for (const DecimalTerm& term : row.terms) places = std::max(places, -term.coefficient.exponent);
  BigInteger divisor = 0;
  const auto counted = [&](BigInteger number) {
    if (divisor != 1) divisor = gcd(divisor, abs(number));
    return number;
  };
  entries.reserve(row.entries.size());
  for (const auto& [coefficient, column] : row.entries) {
    entries.push_back({counted(coefficient.in_units(places - columns[column].places)), column});
  }
  for (const auto& [coefficient, literal] : row.terms)
    terms.push_back({counted(coefficient.in_units(places)), literal});
  divisor = std::max<BigInteger>(divisor, 1);
  if (row.lower) range.lower = quotient_up(row.lower->in_units(places), divisor);
  if (row.upper) range.upper = quotient_down(row.upper->units_below(places), divisor);
  if (divisor == 1) return;
  for (Entry& entry : entries) entry.coefficient /= divisor;
  for (WideTerm& term : terms) term.coefficient /= divisor;
}

BoxFinder::BoxFinder(const Problem& problem, Kept kept)
    : problem_(problem), kept_(kept), costs_(problem.integers().columns.size()) {
  const Integers& integers = problem.integers();
  for (const IntegerColumn& column : integers.columns) {
    Range& range = box_.emplace_back();
    if (column.lower) range.lower = column.lower->in_units(column.places);
    if (column.upper) range.upper = column.upper->units_below(column.places);
  }
  if (!open_column()) return;
  for (const auto [soft, column] : integers.costs) costs_[column] += problem.weights()[soft];
  bool refuted = std::ranges::any_of(box_, &Range::is_empty);
  for (const IntegerRow& given : integers.rows) {
    const WholeRow row(given, integers.columns);
    refuted = refuted || (row.range.is_empty() && !given.is_conditional());
    for (const int sign : {1, -1}) {
      const std::optional<BigInteger>& bound = sign > 0 ? row.range.lower : row.range.upper;
      if (bound) sides_.emplace_back(side_of(row, sign, *bound)).conditional = given.is_conditional();
    }
  }
  refuted ? refute() : derive();
}

std::optional<std::uint32_t> BoxFinder::open_column() const {
  const auto open = std::ranges::find_if_not(box_, &Range::is_closed);
  return open == box_.end() ? std::nullopt : std::optional<std::uint32_t>(open - box_.begin());
}

void BoxFinder::limit_cost(const BigInteger& cost) {
  Side side{{}, -cost, 0};
  for (std::size_t soft = 0; soft < problem_.soft().size(); ++soft) {
    const BigInteger weight = problem_.weights()[soft];
    if (weight < 0 || problem_.soft()[soft].empty()) side.at_least += weight;
  }
  for (std::uint32_t column = 0; column < costs_.size(); ++column) {
    side.at_least -= costs_[column];
    if (costs_[column] != 0) side.entries.push_back({-costs_[column], column});
  }
  side.enough = side.at_least;
  sides_.push_back(std::move(side));
  derive();
}

void BoxFinder::derive() {
  for (int round = 0; round < kMostDerivationRounds; ++round) {
    propagate();
    if (!open_column() || kept_ == Kept::kAllSolutions || !cap_useless_growth()) return;
  }
}

void BoxFinder::refute() { std::ranges::fill(box_, Range{1, 0}); }

// A side is read when at most one of its terms has no largest value, so at most twice.
void BoxFinder::propagate() {
  const Index<std::uint32_t> waiting(2 * box_.size(), [&](auto enter) {
    for (std::uint32_t at = 0; at < sides_.size(); ++at) {
      for (const auto& [coefficient, column] : sides_[at].entries) {
        if (!extreme(box_[column], coefficient, true)) enter(Literal(column, coefficient > 0).index(), at);
      }
    }
  });
  std::vector<int> missing;
  for (const Side& side : sides_) missing.push_back(extreme_sum(side, box_, true).second);
  std::vector<std::uint32_t> queue(sides_.size());
  std::iota(queue.begin(), queue.end(), 0);
  const Box given = box_;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Side& side = sides_[queue[next]];
    if (side.conditional || missing[queue[next]] > 1) continue;
    const auto [most, open] = extreme_sum(side, box_, true);
    if (open == 0 && most < side.at_least) return refute();
    for (const auto& [coefficient, column] : side.entries) {
      const std::optional<BigInteger>& largest = extreme(box_[column], coefficient, true);
      if ((open == 1 && largest) || extreme(given[column], coefficient, false)) continue;
      const BigInteger value = value_reaching(side.at_least - most + coefficient * largest.value_or(0), coefficient);
      std::optional<BigInteger>& bound = extreme(box_[column], coefficient, false);
      if (bit_count(value) > kIntegerBits || (bound && coefficient * (value - *bound) <= 0)) continue;
      if (std::exchange(bound, value)) continue;
      for (const std::uint32_t other : waiting[Literal(column, coefficient < 0).index()]) {
        if (--missing[other] <= 1) queue.push_back(other);
      }
    }
  }
  if (std::ranges::any_of(box_, &Range::is_empty)) refute();
}

// A column that gains nothing in the objective by growing need not grow past the value at which it meets, whatever the
// others do, all the rows that it helps. The same goes for shrinking.
bool BoxFinder::cap_useless_growth() {
  // By column and direction: that value, times -1 for shrinking.
  std::vector<std::optional<BigInteger>> caps(2 * box_.size());
  std::vector<bool> unknown(caps.size());
  for (const Side& side : sides_) {
    const auto [least, open] = extreme_sum(side, box_, false);
    for (const auto& [coefficient, column] : side.entries) {
      const std::uint32_t index = Literal(column, coefficient > 0).index();
      const std::optional<BigInteger>& own = extreme(box_[column], coefficient, false);
      unknown[index] = unknown[index] || open > (own ? 0 : 1);
      const BigInteger cap = quotient_up(side.enough - least + coefficient * own.value_or(0), abs(coefficient));
      caps[index] = std::max(caps[index].value_or(cap), cap);
    }
  }
  bool changed = false;
  for (std::uint32_t index = 0; index < caps.size(); ++index) {
    const Literal way = Literal::from_index(index);
    const int sign = way.positive() ? 1 : -1;
    Range& range = box_[way.variable()];
    const BigInteger cost = sign * costs_[way.variable()];
    if (extreme(range, sign, true) || unknown[index] || cost < (kept_ == Kept::kAnOptimum ? 0 : 1)) continue;
    const std::optional<BigInteger>& start = extreme(range, sign, false);
    if (!caps[index] && !start && cost > 0) continue;
    BigInteger cap = caps[index].value_or(sign * start.value_or(0));
    if (start) cap = std::max(cap, sign * *start);
    if (bit_count(cap) > kIntegerBits) continue;
    extreme(range, sign, true) = sign * cap;
    changed = true;
  }
  return changed;
}

int BoxFinder::data_bits() const {
  const auto reach = [](const Range& range) {
    return std::max(abs(range.lower.value_or(0)), abs(range.upper.value_or(0)));
  };
  BigInteger largest = 1;
  for (const Range& range : box_) {
    if (!range.is_closed()) largest = std::max(largest, reach(range));
  }
  for (const Side& side : sides_) {
    BigInteger size = std::max(abs(side.at_least), abs(side.enough));
    bool is_open = false;
    for (const auto& [coefficient, column] : side.entries) {
      box_[column].is_closed() ? void(size += abs(coefficient) * reach(box_[column])) : void(is_open = true);
    }
    if (is_open) largest = std::max(largest, size);
  }
  return bit_count(largest);
}

// With n columns, that is n + 1 times the largest determinant in the rows and their right-hand sides (Schrijver,
// "Theory of Linear and Integer Programming", section 17.1). Hadamard's inequality bounds those without the right-hand
// sides.
std::optional<int> BoxFinder::sufficient_bits() const {
  std::vector<BigInteger> squares(box_.size());
  for (const Side& side : sides_) {
    for (const auto& [coefficient, column] : side.entries) squares[column] += coefficient * coefficient;
  }
  BigInteger product = 1;
  double open = 0;
  for (std::size_t column = 0; column < box_.size() && bit_count(product) <= 2 * kIntegerBits; ++column) {
    if (box_[column].is_closed()) continue;
    product *= std::max<BigInteger>(squares[column], 1);
    ++open;
  }
  const int bits = data_bits() + (bit_count(product) + 1) / 2 + static_cast<int>(std::ceil(2 * std::log2(open + 1)));
  return bits < kIntegerBits ? std::optional(bits) : std::nullopt;
}

Box BoxFinder::closed_at(int bits) const {
  const BigInteger reach = std::min<BigInteger>(BigInteger(1) << bits, (BigInteger(1) << kIntegerBits) - 1);
  Box closed = box_;
  for (Range& range : closed) range = {range.lower.value_or(-reach), range.upper.value_or(reach)};
  return closed;
}

}  // namespace clausecut
