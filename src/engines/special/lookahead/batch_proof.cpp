#include "engines/special/lookahead/batch_proof.h"

#include <algorithm>
#include <array>
#include <bit>

#include "proof/goal.h"

namespace clausecut {

BatchProof::BatchProof(proof::Log& log, const LaneFormula& formula, const Kernel& kernel, const Batch& batch)
    : formula_(formula),
      kernel_(kernel),
      batch_(batch),
      branches_(log),
      before_(batch.truth),
      clauses_(formula.clauses.size()),
      duals_(formula.clauses.size()) {}

Clause BatchProof::new_literals(std::size_t slot) const {
  Clause literals;
  for (std::size_t word = 0; word < before_.word_count(); ++word) {
    for (unsigned bits = *batch_.truth.word(word, slot) & ~*before_.word(word, slot); bits != 0; bits &= bits - 1) {
      literals.push_back(formula_.outward[word * SlotSets::kWordBits + std::countr_zero(bits)]);
    }
  }
  return literals;
}

proof::Lemma BatchProof::sum_of_duals(std::size_t slot) {
  proof::Log& log = branches_.log();
  kernel_.read_duals(slot, duals_);
  const auto holds = [&](Literal literal) { return before_.contains(slot, literal); };
  Derivation sum;
  for (std::size_t index = 0; index < duals_.size(); ++index) {
    if (duals_[index] == 0 || std::ranges::any_of(formula_.clauses[index], holds)) continue;
    if (clauses_[index] == 0) {
      Clause clause;
      for (const Literal literal : formula_.clauses[index]) clause.push_back(formula_.outward[literal.index()]);
      clauses_[index] = log.id_of(clause);
    }
    sum.add(clauses_[index], duals_[index]);
  }
  sum.multiply(Cost{1} << std::max(-formula_.shift, 0));
  sum.add(log.goal().cutoff(), Cost{1} << std::max(formula_.shift, 0));
  return log.derive(sum);
}

void BatchProof::note_ascent(Node node, std::size_t slot, bool pruned) {
  if (pruned) return branches_.keep(node, sum_of_duals(slot));
  const Clause fixed = new_literals(slot);
  if (fixed.empty()) return;
  const proof::Lemma reason = sum_of_duals(slot);
  branches_.imply(node, fixed);
}

// A probe may fail only because an earlier sweep has ruled out another.
void BatchProof::note_probes(Node node, std::size_t slot, bool branches) {
  if (batch_.probes[0][slot] == Batch::kNoProbe) return;
  unsigned stated = 0;
  for (const BySlot<std::uint16_t>& sweep : batch_.failed_by_sweep) {
    const bool refuted = (sweep[slot] & Batch::kChildren) == Batch::kChildren;
    for (unsigned bits = (refuted ? 1 : sweep[slot]) & ~stated; bits != 0; bits &= bits - 1) {
      const auto number = static_cast<std::size_t>(std::countr_zero(bits));
      if (batch_.probes[number][slot] != Batch::kNoProbe) branches_.imply(node, std::array{~probe(number, slot)});
    }
    if (refuted) return;
    stated = sweep[slot];
  }
  if (!branches && (stated & Batch::kChildren) == 0) branches_.imply(node, new_literals(slot), probe(0, slot));
}

}  // namespace clausecut
