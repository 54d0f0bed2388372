#include <algorithm>
#include <vector>

#include "base/index.h"
#include "presolve/techniques.h"
#include "proof/knapsack.h"

namespace clausecut::presolving {
namespace {

/// Gives every term the coefficient 1 if it only matters how many of them hold.
void reduce_to_cardinality(Inequality& row, proof::Log* proof) {
  std::vector<std::int64_t> sizes(row.terms.size());
  std::ranges::transform(row.terms, sizes.begin(), &Term::coefficient);
  std::ranges::sort(sizes);
  std::size_t count = 0;
  std::int64_t of_smallest = 0;
  for (std::int64_t of_largest = 0; of_largest < row.at_least; ++count) {
    of_largest += sizes[sizes.size() - 1 - count];
    of_smallest += sizes[count];
  }
  if (of_smallest < row.at_least) return;
  const Inequality weighted = proof != nullptr && sizes.back() > 1 ? row : Inequality();
  for (Term& term : row.terms) term.coefficient = 1;
  row.at_least = static_cast<std::int64_t>(count);
  if (!weighted.terms.empty()) proof::add_implied_row(*proof, weighted, row);
}

struct Dominance {
  bool marked_implies = false;
  bool marked_is_implied = false;
};

/// Whether one row can be weakened to the other. The coefficients of `marked` are in `sizes` by Literal::index.
Dominance compare(const Inequality& marked, std::int64_t marked_room, const Inequality& other,
                  const std::vector<std::int64_t>& sizes) {
  // What is left of each right-hand side once its row has no more of any literal than the other row.
  std::int64_t of_marked = -marked_room;
  std::int64_t of_other = other.at_least;
  for (const auto& [coefficient, literal] : other.terms) {
    const std::int64_t size = sizes[literal.index()];
    of_marked += coefficient == other.at_least ? size : std::min(size, coefficient);
    of_other -= size == marked.at_least ? 0 : std::max<std::int64_t>(coefficient - size, 0);
  }
  return {of_marked >= other.at_least, of_other >= marked.at_least};
}

/// A row is compared only with those that share its rarest literal.
void drop_dominated_rows(Formula& formula) {
  std::vector<Inequality>& rows = formula.rows();
  const Index<std::uint32_t> occurrences(2 * std::size_t{formula.variable_count()}, [&](auto enter) {
    for (std::uint32_t row = 0; row < rows.size(); ++row) {
      for (const Term& term : rows[row].terms) enter(term.literal.index(), row);
    }
  });
  std::vector<std::int64_t> coefficients(occurrences.key_count());
  for (std::uint32_t row = 0; row < rows.size() && !formula.done(); ++row) {
    if (rows[row].terms.empty()) continue;
    const std::int64_t room = room_of(rows[row]);
    const auto frequency = [&](const Term& term) { return occurrences[term.literal.index()].size(); };
    const Literal rarest = std::ranges::min(rows[row].terms, {}, frequency).literal;
    for (const Term& term : rows[row].terms) coefficients[term.literal.index()] = term.coefficient;
    const bool dominated = std::ranges::any_of(occurrences[rarest.index()], [&](std::uint32_t other) {
      formula.spend(Formula::kVisit + rows[other].terms.size());
      if (other == row || rows[other].terms.empty()) return false;
      const Dominance dominance = compare(rows[row], room, rows[other], coefficients);
      if (dominance.marked_implies) rows[other] = {};
      return !dominance.marked_implies && dominance.marked_is_implied;
    });
    for (const Term& term : rows[row].terms) coefficients[term.literal.index()] = 0;
    if (dominated) rows[row] = {};
  }
}

/// A literal that costs nothing, and whose negation satisfies nothing, may as well hold.
void fix_harmless_literals(Formula& formula) {
  for (std::uint32_t index = 0; index < 2 * formula.variable_count(); ++index) {
    const Literal literal = Literal::from_index(index);
    formula.spend(1);
    if (formula.in_row(literal) && !formula.in_row(~literal) && formula.count(~literal) == 0 &&
        formula.weight(literal) == 0) {
      formula.choose(literal);
    }
  }
  formula.propagate();
}

/// Where exactly one of some literals holds and the cheapest is in no other constraint, the equation takes its place.
/// The others are left with "at most one", which no search can fail to satisfy, and the cost that all share becomes a
/// bound.
void substitute_slacks(Formula& formula) {
  std::vector<std::uint32_t> uses(formula.variable_count());
  for (const Inequality& row : formula.rows()) {
    for (const Term& term : row.terms) ++uses[term.literal.variable()];
  }
  for (Inequality& row : formula.rows()) {
    formula.spend(1 + 2 * row.terms.size());
    if (!is_at_most_one(row)) continue;
    Clause choices = negation_of(literals_of(row));
    const Weight least =
        formula.weight(std::ranges::min(choices, {}, [&](Literal one) { return formula.weight(one); }));
    const auto slack = std::ranges::find_if(choices, [&](Literal one) {
      return uses[one.variable()] == 1 && formula.count(one) == 1 && formula.count(~one) == 0 &&
             formula.weight(one) == least && formula.weight(~one) == 0 && !formula.in_hint(one.variable());
    });
    if (slack == choices.end()) continue;
    const ClauseId id = formula.occurrences(*slack)[0];
    Clause clause(formula.clause(id).begin(), formula.clause(id).end());
    std::ranges::sort(clause);
    if (clause != choices) continue;
    formula.substitute_rest(*slack, id);
    choices.erase(slack);
    row = at_most_one(choices);
  }
}

}  // namespace

void simplify_rows(Formula& formula) {
  if (formula.rows().empty()) return;
  while (formula.rewrite_rows() && !formula.done()) {
  }
  if (formula.done()) return;
  for (Inequality& row : formula.rows()) {
    formula.spend(Formula::kVisit * row.terms.size());
    reduce_to_cardinality(row, formula.proof());
  }
  drop_dominated_rows(formula);
  if (formula.proof() == nullptr) substitute_slacks(formula);
  do {
    fix_harmless_literals(formula);
  } while (formula.rewrite_rows() && !formula.done());
}

}  // namespace clausecut::presolving
