#include "cuts/clique_separator.h"

#include <algorithm>

#include "model/row.h"
#include "proof/rows.h"

namespace clausecut {
namespace {

/// The search from a literal follows this many implications beyond its direct ones: more cliques against time.
constexpr Work kIndirectImplications = 300;
/// Weaker cuts cost more in the LP than they give.
constexpr double kLeastCliqueViolation = 0.02;

}  // namespace

CliqueSeparator::CliqueSeparator(const CnfOpt& problem) : is_reached_(problem.weights.size()) {
  implied_ = Index<Literal>(is_reached_.size(), [&](auto enter) {
    for (const ClauseView clause : problem.clauses) {
      if (clause.size() != 2) continue;
      enter((~clause[0]).index(), clause[1]);
      enter((~clause[1]).index(), clause[0]);
    }
  });
  row_literals_.reserve(problem.literal_count() - problem.clauses.literals().size());
  std::vector<std::pair<Literal, ClauseView>> stretches;
  for (Inequality row : problem.rows) {
    std::ranges::stable_sort(row.terms, std::greater{}, &Term::coefficient);
    const Literal* const start = row_literals_.data() + row_literals_.size();
    const std::int64_t room = room_of(row);
    std::size_t forced = row.terms.size();
    for (const auto& [coefficient, literal] : row.terms) {
      while (forced > 0 && row.terms[forced - 1].coefficient <= room - coefficient) --forced;
      row_literals_.push_back(literal);
      if (forced > 0) stretches.emplace_back(~literal, ClauseView(start, forced));
    }
  }
  implied_by_rows_ = Index<ClauseView>(is_reached_.size(), [&](auto enter) {
    for (const auto& [literal, stretch] : stretches) enter(literal.index(), stretch);
  });
  spend(4 * static_cast<Work>(problem.clauses.size()) + 10 * static_cast<Work>(implied_.size()) +
        40 * std::ssize(row_literals_));
}

std::vector<Inequality> CliqueSeparator::find(Point point, Work budget) {
  std::vector<std::pair<double, Literal>> seeds;
  for (std::uint32_t index = 0; index < is_reached_.size(); ++index) {
    const Literal literal = Literal::from_index(index);
    const double value = value_at(point, literal);
    if (is_fractional(value) && !(implied_[index].empty() && implied_by_rows_[index].empty()))
      seeds.emplace_back(value, literal);
  }
  std::ranges::sort(seeds, std::greater{});
  uses_.assign(is_reached_.size(), 0);
  spend(3 * std::ssize(uses_) + 60 * std::ssize(seeds));

  std::vector<Clause> cliques;
  const Work end = work() + budget;
  for (const auto& [value, seed] : seeds) {
    if (work() > end) break;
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

bool CliqueSeparator::prove(const Inequality& cut, std::size_t /*index*/, Point /*point*/, proof::Log& proof) {
  proof::add_at_most_one(proof, cut);
  return true;
}

// Breadth first.
void CliqueSeparator::mark_implied(Literal literal) {
  for (const Literal old : reached_) is_reached_[old.index()] = 0;
  reached_.assign(1, literal);
  is_reached_[literal.index()] = 1;
  Work end = kUnlimitedWork;
  for (std::size_t next = 0; next < reached_.size() && work() < end; ++next) {
    const Literal from = reached_[next];
    reach(implied_[from.index()], ~from);
    for (const ClauseView stretch : implied_by_rows_[from.index()]) reach(stretch, ~from);
    if (next == 0) end = work() + 3 * kIndirectImplications;
  }
  spend(20 + 4 * std::ssize(reached_));
}

void CliqueSeparator::reach(ClauseView literals, Literal except) {
  for (const Literal implied : literals) {
    if (implied != except && std::exchange(is_reached_[implied.index()], 1) == 0) reached_.push_back(implied);
  }
  spend(3 * std::ssize(literals));
}

// Greedily by value, on through the literals of value 0, which make the cut stronger. Empty unless it is violated.
Clause CliqueSeparator::grow_clique(Literal seed, Point point, Work end) {
  mark_implied(seed);
  Clause candidates = negation_of(ClauseView(reached_).subspan(1));
  Clause clique{seed};
  double total = value_at(point, seed);
  while (work() < end) {
    std::erase_if(candidates, [&](Literal literal) {
      return is_reached_[(~literal).index()] == 0 || literal.variable() == clique.back().variable();
    });
    spend(8 * std::ssize(candidates));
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
