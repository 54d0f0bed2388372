#include "cuts/rounding_cuts.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "cuts/mir_function.h"
#include "cuts/row_combinations.h"
#include "model/row.h"
#include "proof/rows.h"

namespace clausecut {
namespace {

constexpr std::size_t kMostMirDivisors = 8;
constexpr double kLeastMirEfficacy = 1e-4;

/// A sum over the literals that are nearer to 0 at the point, as rounding loses least on those.
struct Complemented {
  template <typename Terms>
  Complemented(const Terms& given, Cost at_least, Point point) : bound(at_least) {
    terms.reserve(given.size());
    for (const auto& [coefficient, literal] : given) {
      const bool flipped = value_at(point, literal) > 0.5;
      if (coefficient != 0) terms.push_back({flipped ? -coefficient : coefficient, flipped ? ~literal : literal});
      bound -= flipped ? coefficient : 0;
    }
  }

  void round_into(RowSum& cut, const MirFunction<Cost>& function, Point point) const {
    cut.reset(static_cast<Variable>(point.size()));
    for (const auto& [coefficient, literal] : terms) cut.add_term(literal, function(coefficient));
    cut.add_to_bound(function(bound));
  }

  double estimate_efficacy(Cost divisor, Point point) const {
    const MirFunction<double> function(static_cast<double>(bound), static_cast<double>(divisor));
    if (!function.is_useful()) return 0;
    double missing = function(static_cast<double>(bound));
    double squares = 1e-9;
    for (const auto& [coefficient, literal] : terms) {
      const double rounded = function(static_cast<double>(static_cast<std::int64_t>(coefficient)));
      missing -= rounded * value_at(point, literal);
      squares += rounded * rounded;
    }
    return missing / std::sqrt(squares);
  }

  std::vector<RowSum::Entry> terms;
  Cost bound;
};

/// The slack of a row, as a whole variable from 0 up in a sum that is an equation.
struct Slack {
  Cost coefficient;
  Derivation row;
};

/// Tames `cut`, the rounding of `sum` and its `slacks`, and adds it to the proof. Rounding is a split on the whole
/// number Z that has each coefficient divided and rounded: up if its rest reaches that of the bound, and else down. If
/// the cut fails, then Z exceeds the divided bound, and from that the cut follows after all.
Inequality prove_rounding(RowSum& cut, const Complemented& sum, std::span<const Slack> slacks,
                          const MirFunction<Cost>& function, Point point, proof::Log& proof) {
  const Derivation failure = proof.suppose_false({{cut.entries().begin(), cut.entries().end()}, cut.at_least()});
  const auto add_rests = [&](Derivation& derivation, bool up) {
    const auto factor = [&](Cost coefficient) {
      const Cost rest = function.rest_of(coefficient);
      return (rest >= function.rest()) != up ? 0 : up ? function.divisor() - rest : rest;
    };
    derivation.add(failure);
    for (const Slack& slack : slacks) derivation.add(slack.row, factor(slack.coefficient));
    for (const auto& [coefficient, literal] : sum.terms) derivation.add_literal(literal, factor(coefficient));
  };
  Derivation contradiction;
  add_rests(contradiction, true);
  contradiction.divide(function.divisor() - function.rest());
  contradiction.multiply(function.rest());
  add_rests(contradiction, false);
  const proof::Lemma rounded = proof.conclude(contradiction);

  Derivation taming(rounded.id());
  cut.record_in(&taming);
  Inequality tamed = tame_cut(cut, point);
  cut.record_in(nullptr);
  proof::add_normal_row(proof, cut.inequality(), std::move(taming));
  return tamed;
}

void add_lp_row(RowSum& sum, const LinearProgram::Row& row, Cost factor) {
  for (const auto [column, coefficient] : row.entries) sum.add_term(Literal(column, true), factor * coefficient);
  sum.add_to_bound(factor * row.at_least);
}

}  // namespace

MirSeparator::MirSeparator(std::span<const Inequality> rows) {
  for (const Inequality& row : rows) {
    if (room_of(row) + row.at_least > std::ssize(row.terms)) rows_.push_back(&row);
  }
}

std::vector<Inequality> MirSeparator::find(Point point, Work budget) {
  std::vector<Inequality> cuts;
  sources_.clear();
  const Work end = work() + budget;
  for (std::size_t tried = 0; tried < rows_.size() && work() < end; ++tried) {
    cursor_ = (cursor_ + 1) % rows_.size();
    const Inequality& row = *rows_[cursor_];
    const std::int64_t divisor = best_divisor(row, point);
    if (divisor == 0) continue;
    const Complemented sum(row.terms, row.at_least, point);
    sum.round_into(cut_, {sum.bound, divisor}, point);
    spend(80 * std::ssize(row.terms));
    cuts.push_back(tame_cut(cut_, point));
    sources_.emplace_back(&row, divisor);
  }
  return cuts;
}

bool MirSeparator::prove(const Inequality& /*cut*/, std::size_t index, Point point, proof::Log& proof) {
  const auto [row, divisor] = sources_[index];
  const Complemented sum(row->terms, row->at_least, point);
  const MirFunction<Cost> function(sum.bound, divisor);
  sum.round_into(cut_, function, point);
  prove_rounding(cut_, sum, std::array{Slack{-1, Derivation(proof.id_of_row(*row))}}, function, point, proof);
  return true;
}

std::int64_t MirSeparator::best_divisor(const Inequality& row, Point point) {
  std::vector<std::int64_t> divisors;
  std::int64_t largest = 0;
  auto slack = -static_cast<double>(row.at_least);
  for (const auto& [coefficient, literal] : row.terms) {
    const double value = value_at(point, literal);
    slack += value * static_cast<double>(coefficient);
    largest = std::max(largest, coefficient);
    if (is_fractional(value) && divisors.size() < kMostMirDivisors) divisors.push_back(coefficient);
  }
  spend(50 + 3 * std::ssize(row.terms));
  if (divisors.empty() || slack > static_cast<double>(largest) / 2) return 0;
  divisors.push_back(largest);

  const Complemented sum(row.terms, row.at_least, point);
  std::pair<double, std::int64_t> best{kLeastMirEfficacy, 0};
  const auto attempt = [&](std::int64_t divisor) {
    spend(6 * std::ssize(row.terms));
    if (divisor > 1) best = std::max(best, {sum.estimate_efficacy(divisor, point), divisor});
  };
  for (const std::int64_t divisor : divisors) attempt(divisor);
  const std::int64_t whole = best.second;
  if (whole == 0) return 0;
  for (const int part : {2, 4, 8}) attempt(whole / part);
  return best.second;
}

std::vector<Inequality> GomorySeparator::find(Point point, Work budget) {
  sources_.clear();
  std::vector<Inequality> cuts;
  const Work end = work() + budget;
  spend(2 * std::ssize(point));
  for (const int column : most_fractional(point)) {
    if (work() >= end) break;
    if (std::optional<Inequality> cut = round_tableau_row(column, point, nullptr)) {
      cuts.push_back(std::move(*cut));
      sources_.push_back(column);
    }
  }
  return cuts;
}

bool GomorySeparator::prove(const Inequality& /*cut*/, std::size_t index, Point point, proof::Log& proof) {
  return round_tableau_row(sources_[index], point, &proof).has_value();
}

// Each row is an equation with a whole slack s >= 0. So the sum has the term -multiplier * s, which is rounded like the
// others and then replaced by its row again.
std::optional<Inequality> GomorySeparator::round_tableau_row(Variable basic, Point point, proof::Log* proof) {
  const LinearProgram& program = simplex_.program();
  const Nonzeros multipliers = simplex_.tableau_multipliers(static_cast<int>(basic));
  const std::optional<int> room = shift_for(program, multipliers);
  if (!room) return std::nullopt;
  const int shift = *room;
  const auto whole = [&](double value) { return static_cast<Cost>(std::ldexp(value, shift)); };

  sum_.reset(static_cast<Variable>(point.size()));
  for (const auto [row, value] : multipliers) {
    add_lp_row(sum_, program.row(row), whole(value));
    spend(200 + 16 * std::ssize(program.row(row).entries));
  }
  const Complemented sum(sum_.entries(), sum_.at_least(), point);
  const MirFunction<Cost> function(sum.bound, Cost{1} << shift);
  if (!function.is_useful()) return std::nullopt;
  sum.round_into(cut_, function, point);
  for (const auto [row, value] : multipliers) add_lp_row(cut_, program.row(row), function(-whole(value)));
  spend(120 * std::ssize(sum.terms));
  if (proof == nullptr) return tame_cut(cut_, point);
  std::vector<Slack> slacks;
  for (const auto [row, value] : multipliers) slacks.push_back({-whole(value), row_proof_(row)});
  return prove_rounding(cut_, sum, slacks, function, point, *proof);
}

}  // namespace clausecut
