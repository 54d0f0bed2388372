#include <algorithm>
#include <numeric>
#include <span>

#include "engines/cores/at_most_one.h"
#include "search/effort.h"

namespace clausecut {
namespace {

constexpr std::size_t kMaxExclusions = std::size_t{1} << 22;  // edges; bounds the memory

/// Positions in `terms`.
using Members = std::vector<std::uint32_t>;
/// By position: the terms that cannot be false together with it, sorted.
using ExclusionGraph = std::vector<Members>;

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

/// How a clique chooses its next member.
enum class Growth {
  kKeepingMost,  ///< The candidate that keeps the most others.
  kInOrder,      ///< The first: encoders tend to number the members of a set together.
};

std::uint32_t keeping_most(const ExclusionGraph& graph, const Members& candidates, std::vector<bool>& is_candidate,
                           Work& work) {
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
  return best;
}

/// Cliques that each take their common weight from what the earlier ones have left, and the bound that they prove.
struct Cover {
  std::vector<Members> cliques;
  Cost bound = 0;
  Work work = 0;
};

Cover cover_greedily(const ExclusionGraph& graph, std::vector<Cost> weights, Growth growth) {
  Members seeds(graph.size());
  std::iota(seeds.begin(), seeds.end(), 0);
  // Terms with few neighbours have the least choice of a set, so they choose first.
  if (growth == Growth::kKeepingMost) {
    std::ranges::stable_sort(seeds, {}, [&](std::uint32_t position) { return graph[position].size(); });
  }
  const auto weight_of = [&](std::uint32_t position) { return weights[position]; };
  std::vector<bool> is_candidate(graph.size());
  Cover cover;
  for (const std::uint32_t seed : seeds) {
    while (cover.work < kEasyWork && weights[seed] > 0) {
      Members candidates;
      std::ranges::copy_if(graph[seed], std::back_inserter(candidates), [&](auto next) { return weights[next] > 0; });
      cover.work += 10 * std::ssize(graph[seed]);
      if (candidates.empty()) break;
      Members& clique = cover.cliques.emplace_back(1, seed);
      while (!candidates.empty()) {
        clique.push_back(growth == Growth::kInOrder ? candidates.front()
                                                    : keeping_most(graph, candidates, is_candidate, cover.work));
        cover.work += 2 * std::ssize(graph[clique.back()]);
        Members remaining;
        std::ranges::set_intersection(candidates, graph[clique.back()], std::back_inserter(remaining));
        candidates = std::move(remaining);
      }
      const Cost common = weight_of(std::ranges::min(clique, {}, weight_of));
      for (const std::uint32_t member : clique) weights[member] -= common;
      cover.bound += common * (std::ssize(clique) - 1);
    }
  }
  return cover;
}

/// States each exclusion among `members` that propagation finds from the earlier of the two only.
std::vector<proof::Lemma> prove_exclusions(const Members& members, const Clause& terms, const ExclusionGraph& found,
                                           proof::Log* proof) {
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

void relax_at_most_ones(Reformulation& objective, LinkedSat& sat) {
  Clause terms = objective.terms();
  std::ranges::stable_sort(terms, {}, [&](Literal term) { return -objective.weight(term); });
  const ExclusionGraph found = probe_exclusions(terms, sat, kEasyWork);
  const ExclusionGraph graph = both_ways(found);
  std::vector<Cost> weights;
  for (const Literal term : terms) weights.push_back(sat.solver().is_fixed(term) ? 0 : objective.weight(term));
  const Cover careful = cover_greedily(graph, weights, Growth::kKeepingMost);
  const Cover plain = cover_greedily(graph, weights, Growth::kInOrder);
  sat.charge(careful.work + plain.work);

  for (const Members& clique : (plain.bound > careful.bound ? plain : careful).cliques) {
    const auto lemmas = prove_exclusions(clique, terms, found, sat.proof());
    Clause members;
    for (const std::uint32_t member : clique) members.push_back(terms[member]);
    objective.relax(members, members.size() - 1);
  }
}

}  // namespace clausecut
