#include "cuts/short_clause_separator.h"

#include <algorithm>
#include <iterator>
#include <optional>

#include "base/clause_list.h"

namespace clausecut {
namespace {

/// Literals that one call may propagate: about ten milliseconds.
constexpr std::size_t kShortClausePropagations = 200'000;
/// More cuts in a round save LP solves, but make each one slower.
constexpr std::size_t kShortClausesPerCall = 200;

/// What `literal` implies, sorted; nothing if it fails.
std::optional<Clause> consequences_of(Oracle& oracle, Literal literal) {
  const auto implied = oracle.propagate({&literal, 1});
  if (!implied) return std::nullopt;
  Clause sorted(implied->begin(), implied->end());
  std::ranges::sort(sorted);
  return sorted;
}

/// Probes both values of `variable`, adds the violated clauses that this shows, and returns the literals propagated.
std::size_t probe_variable(const SeparationContext& context, Variable variable, std::vector<Clause>& found) {
  const auto consider = [&](Clause clause) {
    std::ranges::sort(clause);
    if (violates(context.point, clause)) found.push_back(std::move(clause));
  };
  const Literal literal(variable, true);
  const std::optional<Clause> if_true = consequences_of(context.oracle, literal);
  const std::optional<Clause> if_false = consequences_of(context.oracle, ~literal);
  if (!if_true || !if_false) {
    if (!if_true) consider({~literal});
    if (!if_false) consider({literal});
    return 2 + (if_true ? if_true->size() : 0) + (if_false ? if_false->size() : 0);
  }

  Clause either_way;
  std::ranges::set_intersection(*if_true, *if_false, std::back_inserter(either_way));
  for (const Literal necessary : either_way) consider({necessary});

  // Of the binary clauses of one probe only the most violated is taken; the others tend to follow from it.
  const auto consider_implication = [&](Literal probe, const Clause& implied) {
    if (implied.empty()) return;
    const Literal least = std::ranges::min(implied, {}, [&](Literal other) { return value_at(context.point, other); });
    if (!std::ranges::binary_search(either_way, least)) consider({~probe, least});
  };
  consider_implication(literal, *if_true);
  consider_implication(~literal, *if_false);
  return 2 + if_true->size() + if_false->size();
}

}  // namespace

std::vector<Inequality> ShortClauseSeparator::separate(const SeparationContext& context) {
  const auto variables = static_cast<Variable>(context.point.size());
  std::vector<Clause> found;
  std::size_t propagated = 0;
  for (Variable probed = 0; probed < variables; ++probed) {
    if (propagated >= kShortClausePropagations || found.size() >= kShortClausesPerCall) break;
    propagated += probe_variable(context, next_ % variables, found);
    next_ = (next_ + 1) % variables;
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());

  std::vector<Inequality> cuts;
  std::ranges::transform(found, std::back_inserter(cuts), Inequality::of_clause);
  return cuts;
}

std::shared_ptr<Separator> make_short_clause_separator() { return std::make_shared<ShortClauseSeparator>(); }

}  // namespace clausecut
