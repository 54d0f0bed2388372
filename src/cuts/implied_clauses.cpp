#include "cuts/implied_clauses.h"

#include <algorithm>
#include <array>

namespace clausecut {
namespace {

/// A shallower cut is not worth a question.
constexpr double kLeastPairViolation = 0.05;

}  // namespace

ImpliedClauses::Outcome ImpliedClauses::find_units(Work budget, Work patience, std::vector<Clause>& cuts) {
  for (const Work end = total_work() + budget; total_work() < end;) {
    Clause suspects;
    for (std::uint32_t index = 0; index < 2 * variables_ && !oracle_.models().empty(); ++index) {
      const Literal literal = Literal::from_index(index);
      if (!oracle_.is_fixed(~literal) && !oracle_.models().extends({&literal, 1})) suspects.push_back(literal);
    }
    work_ += 20 * Work{variables_} + 1;
    if (suspects.empty() && !oracle_.models().empty()) return Outcome::kDone;
    const Clause asked = suspects.empty() ? Clause() : Clause{suspects.front()};
    const SatResult result = oracle_.ask(asked, suspects, patience);
    if (result == SatResult::kUnknown) return Outcome::kStuck;
    if (result == SatResult::kSatisfiable) continue;
    cuts.push_back(negation_of(oracle_.failed_assumptions()));
    if (cuts.back().empty()) return Outcome::kDone;
    oracle_.add_derived(cuts.back());
  }
  return Outcome::kPaused;
}

ImpliedClauses::Outcome ImpliedClauses::find_pairs(Point point, Work budget, Work patience, std::vector<Clause>& cuts) {
  Clause literals;
  for (std::uint32_t index = 0; index < 2 * variables_; ++index) {
    const Literal literal = Literal::from_index(index);
    if (value_at(point, literal) > kLeastPairViolation && !oracle_.is_fixed(literal)) literals.push_back(literal);
  }
  std::ranges::stable_sort(literals, std::greater(), [&](Literal literal) { return value_at(point, literal); });
  work_ += 100 * Work{variables_} + 1;
  // Each pair is met at its later literal, whose partners are a prefix of the list.
  for (const Work end = total_work() + budget; done_ < literals.size(); ++done_) {
    const Literal literal = literals[done_];
    Clause suspects;
    for (const Literal other : ClauseView(literals).first(done_)) {
      if (value_at(point, literal) + value_at(point, other) < 1 + kLeastPairViolation) break;
      work_ += 10;
      if (!oracle_.models().extends(std::array{literal, other})) suspects.push_back(other);
    }
    for (const Literal other : suspects) {
      const std::array pair{literal, other};
      if (oracle_.models().extends(pair)) continue;
      const SatResult result = oracle_.ask(pair, suspects, patience);
      if (result == SatResult::kUnknown) return Outcome::kStuck;
      if (result == SatResult::kSatisfiable && total_work() > end) return Outcome::kPaused;
      if (result == SatResult::kSatisfiable) continue;
      oracle_.add_derived(cuts.emplace_back(negation_of(oracle_.failed_assumptions())));
      break;
    }
    if (total_work() <= end) continue;
    ++done_;
    return Outcome::kPaused;
  }
  done_ = 0;
  return Outcome::kDone;
}

std::vector<Inequality> ImpliedClauseSeparator::separate(const SeparationContext& context) {
  std::vector<Clause> found;
  const auto finish = [&](const auto& pass) {
    constexpr Work kFirstPatience = 1'000'000;
    for (Work patience = kFirstPatience; !context.stop.requested(); patience *= 2) {
      if (pass(patience) == ImpliedClauses::Outcome::kDone) return true;
      oracle_.split_cases(4 * patience);
    }
    return false;
  };
  has_units_ =
      has_units_ || finish([&](Work patience) { return implied_.find_units(kUnlimitedWork, patience, found); });
  std::erase_if(found, [](const Clause& clause) { return !clause.empty(); });
  for (std::uint32_t index = 0; index < 2 * context.point.size(); ++index) {
    const Clause unit{Literal::from_index(index)};
    if (oracle_.is_fixed(unit[0]) && violates(context.point, unit)) found.push_back(unit);
  }
  if (found.empty()) {
    finish([&](Work patience) { return implied_.find_pairs(context.point, kUnlimitedWork, patience, found); });
  }
  std::vector<Inequality> cuts(found.size());
  std::ranges::transform(found, cuts.begin(), Inequality::of_clause);
  return cuts;
}

}  // namespace clausecut
