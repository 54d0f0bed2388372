#include "cuts/clique_separator.h"

#include <algorithm>
#include <numeric>

namespace clausecut {
namespace {

/// The search from a literal follows this many implications beyond its direct ones: more cliques against time.
constexpr Work kIndirectImplications = 300;
/// Weaker cuts cost more in the LP than they give.
constexpr double kLeastCliqueViolation = 0.02;
constexpr Work kCliqueCallWork = 30'000'000;

}  // namespace

CliqueSeparator::CliqueSeparator(const CnfOpt& problem)
    : starts_(problem.weights.size() + 1), is_reached_(problem.weights.size()) {
  const auto for_each_implication = [&](auto visit) {
    for (const ClauseView clause : problem.clauses) {
      if (clause.size() != 2) continue;
      visit(~clause[0], clause[1]);
      visit(~clause[1], clause[0]);
    }
  };
  for_each_implication([&](Literal from, Literal) { ++starts_[from.index()]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  implied_.resize(starts_.back());
  for_each_implication([&](Literal from, Literal to) { implied_[--starts_[from.index()]] = to; });
  work_ = 4 * static_cast<Work>(problem.clauses.size()) + 10 * std::ssize(implied_);
}

std::vector<Inequality> CliqueSeparator::separate(const SeparationContext& context) {
  return separate(context.point, kCliqueCallWork);
}

std::vector<Inequality> CliqueSeparator::separate(Point point, Work budget) {
  std::vector<std::pair<double, Literal>> seeds;
  for (std::uint32_t index = 0; index < is_reached_.size(); ++index) {
    const Literal literal = Literal::from_index(index);
    const double value = value_at(point, literal);
    if (std::min(value, 1 - value) > kIntegralityTolerance && !implied_by(literal).empty())
      seeds.emplace_back(value, literal);
  }
  std::ranges::sort(seeds, std::greater{});
  uses_.assign(is_reached_.size(), 0);
  work_ += 3 * std::ssize(uses_) + 60 * std::ssize(seeds);

  std::vector<Clause> cliques;
  const Work end = work_ + budget;
  for (const auto& [value, seed] : seeds) {
    if (work_ > end) break;
    if (uses_[seed.index()] != 0) continue;
    Clause clique = grow_clique(seed, point, end + budget);
    if (clique.empty()) continue;
    for (const Literal literal : clique) ++uses_[literal.index()];
    std::ranges::sort(clique);
    cliques.push_back(std::move(clique));
  }
  std::ranges::sort(cliques);
  cliques.erase(std::unique(cliques.begin(), cliques.end()), cliques.end());

  std::vector<Inequality> cuts;
  for (const Clause& clique : cliques) {
    cuts.push_back(Inequality::of_clause(negation_of(clique)));
    cuts.back().at_least = std::ssize(clique) - 1;
  }
  return cuts;
}

// Breadth first.
void CliqueSeparator::mark_implied(Literal literal) {
  for (const Literal old : reached_) is_reached_[old.index()] = 0;
  reached_.assign(1, literal);
  is_reached_[literal.index()] = 1;
  const Work end = work_ + 3 * (std::ssize(implied_by(literal)) + kIndirectImplications);
  for (std::size_t next = 0; next < reached_.size() && work_ < end; ++next) {
    for (const Literal implied : implied_by(reached_[next])) {
      if (std::exchange(is_reached_[implied.index()], 1) == 0) reached_.push_back(implied);
    }
    work_ += 3 * std::ssize(implied_by(reached_[next]));
  }
  work_ += 20 + 4 * std::ssize(reached_);
}

// Greedily by value, on through the literals of value 0, which make the cut stronger. Empty unless it is violated.
Clause CliqueSeparator::grow_clique(Literal seed, Point point, Work end) {
  mark_implied(seed);
  Clause candidates = negation_of(ClauseView(reached_).subspan(1));
  Clause clique{seed};
  double total = value_at(point, seed);
  while (work_ < end) {
    std::erase_if(candidates, [&](Literal literal) {
      return is_reached_[(~literal).index()] == 0 || literal.variable() == clique.back().variable();
    });
    work_ += 8 * std::ssize(candidates);
    double reachable = total;
    for (const Literal literal : candidates) reachable += value_at(point, literal);
    if (candidates.empty() || reachable < 1 + kLeastCliqueViolation) break;
    // Among equals it prefers what this call's other cuts have left out.
    clique.push_back(*std::ranges::max_element(
        candidates, {}, [&](Literal literal) { return value_at(point, literal) - 1e-7 * uses_[literal.index()]; }));
    total += value_at(point, clique.back());
    mark_implied(clique.back());
  }
  return total >= 1 + kLeastCliqueViolation ? clique : Clause{};
}

}  // namespace clausecut
