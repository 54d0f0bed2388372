#include "api/carryover.h"

#include <algorithm>
#include <utility>

namespace clausecut {
namespace {

// Every solve pays for copying the lemmas in, and for checking each model.
constexpr std::size_t kMaxLemmaLiterals = std::size_t{1} << 17;
constexpr std::size_t kMaxRememberedModels = 4;
// A change of the weights is broad if it touches one term in this many.
constexpr std::size_t kTermsPerBroadChange = 10;

// Marks the clauses in a store that came from an earlier solve.
constexpr char kEarlierSolve = 0;

}  // namespace

void Lemmas::copy_to(ClauseStore& store, std::size_t longest) {
  if (const std::unique_ptr<ClauseStore> earlier = std::move(unsorted_)) sort_out(*earlier);
  for (const ClauseView clause : clauses_) {
    if (clause.size() <= longest) store.add(clause, Validity::kImplied, &kEarlierSolve);
  }
}

void Lemmas::sort_out(const ClauseStore& store) {
  std::size_t cursor = 0;
  for (DerivedClause& clause : store.read(cursor, &kEarlierSolve)) {
    if (clause.validity != Validity::kImplied) continue;
    std::ranges::sort(clause.literals);
    add(clause.literals);
  }
  if (clauses_.literals().size() <= kMaxLemmaLiterals) return;
  const ClauseList all = std::exchange(*this, {}).clauses_;
  std::size_t first = all.size();
  for (std::size_t literals = 0; literals < kMaxLemmaLiterals / 2;) literals += all[--first].size();
  for (; first < all.size(); ++first) add(all[first]);
}

void Lemmas::add(ClauseView sorted) {
  const auto fresh = static_cast<std::uint32_t>(clauses_.size());
  if (index_.enter(sorted, fresh, [&](std::uint32_t number) { return clauses_[number]; }) == fresh)
    clauses_.add(sorted);
}

ProvenBound::ProvenBound(const CnfOpt& form, Clause sorted_assumptions, Cost bound)
    : assumptions_(std::move(sorted_assumptions)), weights_(form.weights), offset_(form.offset), bound_(bound) {}

Cost ProvenBound::rise(const CnfOpt& form, Literal literal) const {
  return Cost{form.weight(literal)} - (literal.index() < weights_.size() ? weights_[literal.index()] : 0);
}

// The new cost of a model is its old cost, which is at least bound_, plus the rises of its literals.
void ProvenBound::apply(const CnfOpt& form, ClauseView sorted_assumptions, Bounds& bounds, ClauseStore& store) const {
  if (!std::ranges::includes(sorted_assumptions, assumptions_)) return;
  if (bound_ == kInfiniteCost) return bounds.raise_lower(kInfiniteCost);
  Cost lower = bound_ + form.offset - offset_;
  std::vector<std::pair<Literal, Cost>> surcharges;
  for (Variable variable = 0; variable < form.variable_count(); ++variable) {
    const Literal literal(variable, true);
    const Cost if_true = rise(form, literal);
    const Cost if_false = rise(form, ~literal);
    lower += std::min(if_true, if_false);
    if (if_true > if_false) surcharges.emplace_back(literal, if_true - if_false);
    if (if_false > if_true) surcharges.emplace_back(~literal, if_false - if_true);
  }
  bounds.raise_lower(lower);
  const Cost gap = bounds.upper() - lower;
  for (const auto& [literal, surcharge] : surcharges) {
    if (surcharge >= gap) store.add(Clause{~literal}, Validity::kImproving);
  }
}

bool ProvenBound::is_outweighed(const CnfOpt& form) const {
  std::size_t terms = 0;
  std::size_t changed = 0;
  for (std::uint32_t index = 0; index < weights_.size(); ++index) {
    terms += weights_[index] > 0 ? 1 : 0;
    changed += weights_[index] != form.weights[index] ? 1 : 0;
  }
  return changed > 2 && changed * kTermsPerBroadChange >= terms;
}

void Carryover::remember(Assignment model) {
  std::erase(models, model);
  models.push_front(std::move(model));
  if (models.size() > kMaxRememberedModels) models.pop_back();
}

}  // namespace clausecut
