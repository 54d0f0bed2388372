#include "engines/cores/at_most_one.h"

#include <algorithm>
#include <numeric>
#include <span>

namespace clausecut {
namespace {

constexpr std::size_t kMaxExclusions = std::size_t{1} << 22;  // edges; bounds the memory
constexpr Work kAtMostOneWork = 100'000'000;                  // for probing, and again for the sets

/// By position in `terms`: the terms that cannot be false together with it, sorted.
using ExclusionGraph = std::vector<std::vector<std::uint32_t>>;

/// Each term has those that propagation finds from it.
ExclusionGraph probe_exclusions(const Clause& terms, LinkedSat& linked, Work budget) {
  SatSolver& sat = linked.solver();
  constexpr std::uint32_t kNoTerm = ~0U;
  std::vector<std::uint32_t> positions(2 * std::size_t{sat.variable_count()}, kNoTerm);
  for (std::uint32_t position = 0; position < terms.size(); ++position) positions[terms[position].index()] = position;

  ExclusionGraph graph(terms.size());
  const Work limit = sat.statistics().work + budget;
  std::size_t edges = 0;
  for (std::uint32_t position = 0; position < terms.size(); ++position) {
    if (sat.statistics().work > limit || edges > kMaxExclusions) break;
    const Literal spared = ~terms[position];
    const auto implied = sat.propagate({&spared, 1});
    if (!implied) linked.add_clause({&terms[position], 1});
    for (const Literal literal : implied.value_or(ClauseView())) {
      if (positions[literal.index()] == kNoTerm) continue;
      graph[position].push_back(positions[literal.index()]);
      ++edges;
    }
    std::ranges::sort(graph[position]);
  }
  return graph;
}

ExclusionGraph both_ways(const ExclusionGraph& found) {
  ExclusionGraph graph = found;
  for (std::uint32_t position = 0; position < found.size(); ++position) {
    for (const std::uint32_t other : found[position]) graph[other].push_back(position);
  }
  for (auto& neighbours : graph) {
    std::ranges::sort(neighbours);
    neighbours.erase(std::unique(neighbours.begin(), neighbours.end()), neighbours.end());
  }
  return graph;
}

/// Grows a clique among `candidates`, each time by the one that keeps the most others.
std::vector<std::uint32_t> grow_exclusive_set(const ExclusionGraph& graph, std::vector<std::uint32_t> candidates,
                                              std::vector<bool>& is_candidate, Work& work) {
  std::vector<std::uint32_t> clique;
  while (!candidates.empty()) {
    for (const std::uint32_t candidate : candidates) is_candidate[candidate] = true;
    std::uint32_t best = 0;
    std::ptrdiff_t most = -1;
    for (const std::uint32_t candidate : candidates) {
      const auto kept = std::ranges::count_if(graph[candidate], [&](std::uint32_t next) { return is_candidate[next]; });
      work += 2 * static_cast<Work>(graph[candidate].size());
      if (kept > most) std::tie(best, most) = std::pair(candidate, kept);
      if (kept + 1 == std::ssize(candidates)) break;
    }
    for (const std::uint32_t candidate : candidates) is_candidate[candidate] = false;
    clique.push_back(best);
    std::vector<std::uint32_t> remaining;
    std::ranges::set_intersection(candidates, graph[best], std::back_inserter(remaining));
    candidates = std::move(remaining);
  }
  return clique;
}

/// States each exclusion among `members` that propagation finds from the earlier of the two only.
std::vector<proof::Lemma> prove_exclusions(const std::vector<std::uint32_t>& members, const Clause& terms,
                                           const ExclusionGraph& found, proof::Log* proof) {
  std::vector<proof::Lemma> lemmas;
  for (std::size_t later = 1; proof != nullptr && later < members.size(); ++later) {
    for (const std::uint32_t earlier : std::span(members).first(later)) {
      if (std::ranges::binary_search(found[members[later]], earlier)) continue;
      lemmas.push_back(proof->state(Clause{terms[earlier], terms[members[later]]}));
    }
  }
  return lemmas;
}

}  // namespace

std::vector<Clause> relax_at_most_ones(Reformulation& objective, LinkedSat& sat) {
  Clause terms = objective.terms();
  std::ranges::stable_sort(terms, {}, [&](Literal term) { return -objective.weight(term); });
  const ExclusionGraph found = probe_exclusions(terms, sat, kAtMostOneWork);
  const ExclusionGraph graph = both_ways(found);
  const auto is_open = [&](std::uint32_t position) {
    return objective.weight(terms[position]) > 0 && !sat.solver().is_fixed(terms[position]);
  };

  // Terms with few neighbours have the least choice of a set, so they choose first.
  std::vector<std::uint32_t> order(terms.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t position) { return graph[position].size(); });
  std::vector<bool> is_candidate(terms.size());
  std::vector<Clause> sets;
  Work work = 0;
  for (const std::uint32_t seed : order) {
    while (work < kAtMostOneWork && is_open(seed)) {
      std::vector<std::uint32_t> candidates;
      std::ranges::copy_if(graph[seed], std::back_inserter(candidates), is_open);
      work += 10 * static_cast<Work>(graph[seed].size());
      if (candidates.empty()) break;
      std::vector<std::uint32_t> clique = grow_exclusive_set(graph, std::move(candidates), is_candidate, work);
      clique.insert(clique.begin(), seed);
      const auto lemmas = prove_exclusions(clique, terms, found, sat.proof());
      Clause members;
      for (const std::uint32_t member : clique) members.push_back(terms[member]);
      objective.relax(members, members.size() - 1);
      sets.push_back(std::move(members));
    }
  }
  sat.charge(work);
  return sets;
}

}  // namespace clausecut
