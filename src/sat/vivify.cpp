#include "sat/vivify.h"

#include <algorithm>

#include "sat/reduce.h"

namespace clausecut::sat {
namespace {

/// The literals of `clause` that suffice. Leaves its decisions on the trail, and reuses those that it finds there.
/// Under a proof, `lemma` states them if they are fewer.
Clause needed_part(ClauseView clause, UnitPropagator& propagator, Analyzer& analyzer, Hints& hints,
                   proof::Lemma& lemma) {
  const auto is_news = [&](const Clause& part) { return propagator.proof() != nullptr && part.size() < clause.size(); };
  const Trail& trail = propagator.trail();
  unsigned level = 0;
  for (const Literal literal : clause) {
    if (level < trail.level() && trail[trail.size_at(level)] == ~literal) {
      ++level;
      continue;
    }
    if (trail.is_false(literal) && trail.level_of(literal) <= level) continue;
    propagator.backtrack(level);
    if (trail.is_true(literal)) {
      Clause part = negation_of(analyzer.decisions_behind({&literal, 1}));
      part.push_back(literal);
      if (is_news(part)) lemma = hints.prove_by_implication(part, literal);
      return part;
    }
    propagator.decide(~literal);
    if (!propagator.propagate()) {
      Clause part = negation_of(analyzer.decisions_behind(propagator.conflict()));
      if (is_news(part)) lemma = hints.prove_by_conflict(part);
      propagator.backtrack(level);
      return part;
    }
    ++level;
  }
  return {clause.begin(), clause.end()};
}

struct VivifyCandidate {
  Clause literals;
  ClauseRef ref;
};

/// Frequent literals come first, and clauses that start alike follow each other, so that they share decisions.
std::vector<VivifyCandidate> schedule_vivification(const Arena& arena, Variable variables) {
  std::vector<VivifyCandidate> candidates;
  std::vector<unsigned> occurrences(2 * std::size_t{variables});
  for (ClauseRef ref = 0; ref != arena.end(); ref = arena.next(ref)) {
    const StoredClause& clause = arena[ref];
    if (clause.learned == 0 || clause.garbage != 0 || clause.vivified != 0 || clause.glue > kMiddleGlue) continue;
    candidates.push_back({Clause(clause.begin(), clause.end()), ref});
    for (const Literal literal : clause) ++occurrences[literal.index()];
  }
  const auto earlier = [&](Literal left, Literal right) {
    return std::pair(occurrences[left.index()], left) > std::pair(occurrences[right.index()], right);
  };
  for (VivifyCandidate& candidate : candidates) std::ranges::sort(candidate.literals, earlier);
  std::ranges::stable_sort(candidates, [&](const VivifyCandidate& left, const VivifyCandidate& right) {
    return std::ranges::lexicographical_compare(left.literals, right.literals, earlier);
  });
  return candidates;
}

}  // namespace

std::vector<VivifiedClause> vivify(UnitPropagator& propagator, Analyzer& analyzer, Hints& hints, Work budget) {
  const Work limit = propagator.work() + budget;
  std::vector<VivifiedClause> shortened;
  for (const auto& candidate : schedule_vivification(propagator.arena(), propagator.trail().variable_count())) {
    if (propagator.work() > limit) break;
    proof::Lemma lemma;
    Clause part = needed_part(candidate.literals, propagator, analyzer, hints, lemma);
    StoredClause& clause = propagator.arena()[candidate.ref];
    clause.vivified = 1;
    if (part.size() == clause.size) continue;
    clause.garbage = 1;
    const unsigned glue = std::min<unsigned>(clause.glue, static_cast<unsigned>(part.size()));
    std::ranges::sort(part);
    shortened.push_back({std::move(part), std::move(lemma), glue});
  }
  propagator.backtrack(0);
  // One short clause often is the needed part of many.
  std::ranges::stable_sort(shortened, {}, &VivifiedClause::literals);
  const auto same = [](const VivifiedClause& left, const VivifiedClause& right) {
    return left.literals == right.literals;
  };
  shortened.erase(std::unique(shortened.begin(), shortened.end(), same), shortened.end());
  return shortened;
}

}  // namespace clausecut::sat
