#include <array>
#include <vector>

#include "presolve/techniques.h"
#include "sat/propagate.h"

namespace clausecut::presolving {
namespace {

/// The kernel's price of a propagation includes conflict analysis, which probing does without.
constexpr Work kKernelWorkPerProbingWork = 2;

class Prober {
 public:
  explicit Prober(Formula& formula) : formula_(formula), stamps_(2 * formula.variable_count()) {}

  void probe_all() {
    bool consistent = load();
    for (Variable variable = 0; variable < formula_.variable_count() && consistent && !formula_.done(); ++variable) {
      consistent = probe_both(Literal(variable, true));
    }
    if (!consistent) return formula_.add({});
    for (const Literal literal : trail_.literals()) formula_.assign(literal);
    formula_.propagate();
  }

 private:
  bool load() {
    units_.grow(formula_.variable_count());
    for (ClauseId id = 0; id < formula_.end_id(); ++id) {
      formula_.spend(Formula::kVisit);
      if (!formula_.clause(id).empty()) units_.attach(formula_.clause(id), false, 0);
    }
    for (const Inequality& row : formula_.rows()) {
      formula_.spend(Formula::kVisit * row.terms.size());
      if (!units_.add_row_at_root(row)) return false;
    }
    return units_.propagate();
  }

  /// Leaves what `literal` implies in `implied_`. False if it fails.
  bool probe(Literal literal) {
    const Work before = units_.work();
    units_.decide(literal);
    const bool consistent = units_.propagate();
    implied_.assign(trail_.above(0).begin() + 1, trail_.above(0).end());
    units_.backtrack(0);
    formula_.spend((units_.work() - before) / kKernelWorkPerProbingWork);
    return consistent;
  }

  bool fix(Literal literal) {
    if (formula_.proof() != nullptr) formula_.proof()->id_of({&literal, 1});
    return units_.add_at_root({&literal, 1}, false, 0) && units_.propagate();
  }

  // What follows from a literal that did not fail cannot fail either, and is passed over.
  bool probe_both(Literal literal) {
    const std::uint32_t stamp = literal.variable() + 1;
    Clause either_way;
    for (const Literal side : {literal, ~literal}) {
      if (!trail_.is_open(side) || stamps_[side.index()] != 0) continue;
      if (!probe(side)) return fix(~side);
      for (const Literal implied : implied_) {
        if (std::exchange(stamps_[implied.index()], stamp) == stamp) either_way.push_back(implied);
      }
    }
    return std::ranges::all_of(either_way, [&](Literal implied) {
      const proof::Lemma one_way =
          formula_.proof() != nullptr ? formula_.proof()->state(std::array{~literal, implied}) : proof::Lemma();
      return fix(implied);
    });
  }

  Formula& formula_;
  sat::UnitPropagator units_;
  const sat::Trail& trail_ = units_.trail();
  /// By literal: one more than the last variable whose probe implied it.
  std::vector<std::uint32_t> stamps_;
  Clause implied_;
};

}  // namespace

void probe_failed_literals(Formula& formula) {
  while (!formula.rows().empty() && formula.rewrite_rows() && !formula.done()) {
  }
  if (!formula.done()) Prober(formula).probe_all();
}

}  // namespace clausecut::presolving
