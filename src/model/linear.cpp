#include "model/linear.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "clausecut/cost.h"
#include "model/affine_sum.h"

namespace clausecut {
namespace {

// Up to here "all but one" takes a binary clause for each pair, which clique detection can read.
constexpr std::size_t kMaxPairwiseTerms = 16;
// What a diagram's propagation is worth, in size, before adders take over. The floor admits any "at most 4".
constexpr std::size_t kDiagramNodesPerTerm = 100;
constexpr std::size_t kFewestDiagramNodesPerTerm = 5;
constexpr std::size_t kLargeDiagramNodes = 1'000'000;

// Saturation and division keep the 0/1 solutions and tighten the LP row.
void tighten(Inequality& inequality) {
  std::int64_t divisor = 0;
  for (Term& term : inequality.terms) {
    term.coefficient = std::min(term.coefficient, inequality.at_least);
    divisor = std::gcd(divisor, term.coefficient);
  }
  for (Term& term : inequality.terms) term.coefficient /= divisor;
  inequality.at_least = (inequality.at_least - 1) / divisor + 1;
  std::ranges::stable_sort(inequality.terms, std::greater{}, &Term::coefficient);
}

bool encode_normal(const Inequality& normal, CnfOpt& form, const StopToken& stop) {
  const std::vector<Term>& terms = normal.terms;
  const bool all_but_one = terms.front().coefficient == 1 && std::ssize(terms) == normal.at_least + 1;
  if (all_but_one && terms.size() <= kMaxPairwiseTerms) {
    for (std::size_t second = 1; second < terms.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        form.clauses.add({terms[first].literal, terms[second].literal});
      }
    }
    return true;
  }
  const std::size_t max_nodes = std::max(std::min(kDiagramNodesPerTerm * terms.size(), kLargeDiagramNodes),
                                         kFewestDiagramNodesPerTerm * terms.size());
  return encode_as_diagram(normal, max_nodes, form, stop) ||
         (!stop.requested() && encode_as_adders(normal, form, stop));
}

}  // namespace

bool encode_constraint(Inequality constraint, CnfOpt& form, const StopToken& stop) {
  std::vector<Term>& terms = constraint.terms;
  Cost at_least =
      AffineSum::surplus_of(constraint).to_terms(terms, [](Cost sum) { return static_cast<std::int64_t>(sum); });
  Cost slack = -at_least;
  for (const Term& term : terms) slack += term.coefficient;
  if (slack < 0) {
    form.clauses.add(ClauseView{});
    return true;
  }
  const auto is_forced = [&](const Term& term) { return term.coefficient > slack; };
  for (const Term& term : terms) {
    if (!is_forced(term)) continue;
    form.clauses.add({term.literal});
    at_least -= term.coefficient;
  }
  std::erase_if(terms, is_forced);
  if (at_least <= 0) return true;

  constraint.at_least = static_cast<std::int64_t>(at_least);
  tighten(constraint);
  if (terms.back().coefficient == constraint.at_least) {
    Clause clause;
    for (const Term& term : terms) clause.push_back(term.literal);
    form.clauses.add(clause);
    return true;
  }
  if (!encode_normal(constraint, form, stop)) return false;
  form.rows.push_back(std::move(constraint));
  return true;
}

}  // namespace clausecut
