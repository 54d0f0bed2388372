#include "engines/special/lookahead/lane_formula.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <tuple>

#include "model/soft_form.h"

namespace clausecut {
namespace {

/// The more frequent literal of each variable, most frequent first and relaxation literals last.
std::vector<Literal> literals_by_frequency(const CnfOpt& problem, const SoftForm& form) {
  const auto frequency = [&](Literal literal) {
    return std::tuple(!form.is_relaxation(literal.variable()), form.occurrences(literal), form.occurrences(~literal));
  };
  std::vector<Literal> order;
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    order.emplace_back(variable, frequency({variable, true}) >= frequency({variable, false}));
  }
  std::ranges::stable_sort(order, std::greater(), frequency);
  return order;
}

std::vector<std::size_t> clauses_by_width(const ClauseList& clauses) {
  std::vector<std::size_t> order(clauses.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::less(), [&](std::size_t index) { return clauses[index].size(); });
  return order;
}

}  // namespace

LaneFormula::LaneFormula(const CnfOpt& problem) : inward(problem.weights.size()) {
  const SoftForm form(problem);
  for (const Literal frequent : literals_by_frequency(problem, form)) {
    if (!form.is_relaxation(frequent.variable())) ++first_relaxation;
    for (const Literal literal : {frequent, ~frequent}) {
      inward[literal.index()] = Literal::from_index(static_cast<std::uint32_t>(outward.size()));
      outward.push_back(literal);
      weights.push_back(problem.weight(literal));
    }
  }

  std::vector<Clause> pairs(weights.size());
  Clause clause;
  for (const std::size_t index : clauses_by_width(problem.clauses)) {
    clause.clear();
    for (const Literal literal : problem.clauses[index]) clause.push_back(inward[literal.index()]);
    if (clause.empty()) continue;
    clauses.add(clause);
    if (clause.size() > 3) continue;
    first_wide = clauses.size();
    const std::size_t width = clause.size();
    clause.resize(3, ~always());
    for (std::size_t i = 0; i < width; ++i) {
      pairs[clause[i].index()].push_back(~clause[(i + 1) % 3]);
      pairs[clause[i].index()].push_back(~clause[(i + 2) % 3]);
    }
  }
  for (const Clause& of_literal : pairs) premises.add(of_literal);

  for (const Weight weight : weights) harmless.push_back(weight == 0 ? 1 : 0);
  for (Inequality row : problem.rows) {
    const std::int64_t divisor = (room_of(row) + row.at_least) / (INT16_MAX - kMostVariables) + 1;
    row.at_least = (row.at_least - 1) / divisor + 1;
    for (Term& term : row.terms) {
      term = {(term.coefficient - 1) / divisor + 1, inward[term.literal.index()]};
      harmless[(~term.literal).index()] = 0;
    }
    rows.push_back(std::move(row));
  }

  const Weight all_bits = std::accumulate(weights.begin(), weights.end(), Weight{0}, std::bit_or());
  shift = kWeightBits - static_cast<int>(std::bit_width(all_bits));
  for (const Weight weight : weights) scaled_weights.push_back(static_cast<std::int16_t>(scale(weight)));
}

std::int32_t LaneFormula::scale(Cost cost) const {
  constexpr Cost kAboveAllBounds = Cost{1} << 30;
  return static_cast<std::int32_t>(std::min(shift >= 0 ? cost << shift : cost >> -shift, kAboveAllBounds));
}

Cost LaneFormula::unscale(std::int32_t bound) const {
  if (bound <= 0) return 0;
  return shift >= 0 ? ((bound - 1) >> shift) + 1 : Cost{bound} << -shift;
}

}  // namespace clausecut
