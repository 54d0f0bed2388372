#include "search/subproblem.h"

#include <algorithm>
#include <set>
#include <utility>

namespace clausecut {

std::unique_ptr<Subproblem> Subproblem::make(const Search& outer, ClauseView units) {
  std::optional<Presolved> presolved = presolve(outer.problem, outer.stop, units, Derivations::kDominance, outer.proof);
  if (!presolved) return nullptr;
  auto subproblem = std::make_unique<Subproblem>(outer, std::move(*presolved), !units.empty());
  // The units may rule the incumbent out, and then it only sets the cutoff.
  if (const std::optional<Assignment> incumbent = outer.bounds.incumbent()) {
    const Assignment projected = subproblem->reconstruction().project(*incumbent);
    if (subproblem->search_.problem.is_model(projected)) subproblem->bounds_.offer(projected);
  }
  subproblem->catch_up();
  subproblem->bounds_.raise_lower(outer.bounds.lower());
  outer.bounds.raise_lower(subproblem->bounds_.lower());
  return subproblem;
}

Subproblem::Subproblem(const Search& outer, Presolved presolved, bool units)
    : outer_(outer),
      presolved_(std::move(presolved)),
      extensions_(outer.extensions),
      bounds_(
          presolved_.problem,
          [this](const Assignment& model) {
            outer_.bounds.offer(reconstruction().extend(model));
            return outer_.bounds.upper();
          },
          [this](Cost lower) { outer_.bounds.raise_lower(lower); }),
      search_{presolved_.problem,
              outer.options,
              extensions_,
              bounds_,
              store_,
              outer.statistics,
              outer.stop,
              outer.effort,
              presolved_.goal ? &presolved_.goal->log() : nullptr,
              outer.nodes} {
  if (units) extensions_.on_cut = nullptr;
  if (!extensions_.on_cut) return;
  // A cut comes in the user's numbers.
  std::set<Literal> barred;
  for (std::uint32_t index = 0; index < search_.problem.weights.size(); ++index) {
    const Literal literal = Literal::from_index(index);
    const int name = search_.problem.names[literal.variable()];
    if (!reconstruction().carry_back(Clause{literal}))
      barred.insert(Literal::from_dimacs(literal.positive() ? name : -name));
  }
  extensions_.on_cut = [barred, &show = outer.extensions.on_cut](const Inequality& cut, std::string_view separator) {
    if (std::ranges::none_of(cut.terms, [&](const Term& term) { return barred.contains(term.literal); }))
      show(cut, separator);
  };
}

void Subproblem::catch_up() {
  // In this order, so that no clause arrives before the incumbent on which it rests.
  const std::vector<DerivedClause> fresh = outer_.store.read(cursor_);
  bounds_.lower_upper(outer_.bounds.upper());
  for (const DerivedClause& clause : fresh) {
    if (const auto carried = reconstruction().carry(clause.literals)) search_.publish(*carried, clause.validity, this);
  }
}

std::optional<Inequality> Subproblem::carry(const Inequality& row, proof::Log* holder) const {
  std::optional<Inequality> carried = reconstruction().carry(row);
  if (carried && holder != nullptr) {
    presolved_.steps->add(row, Derivation(holder->id_of_row(row)));
    reconstruction().carry_proof(row, *presolved_.steps);
  }
  return carried;
}

void Subproblem::hand_back_implied() {
  std::size_t cursor = 0;
  for (const DerivedClause& clause : store_.read(cursor, this)) {
    if (clause.validity != Validity::kImplied) continue;
    if (const auto carried = reconstruction().carry_back(clause.literals))
      outer_.store.add(*carried, Validity::kImplied);
  }
}

}  // namespace clausecut
