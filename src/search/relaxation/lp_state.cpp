#include "search/relaxation/lp_state.h"

namespace clausecut {

std::vector<Clause> LpState::clauses() const {
  std::vector<Clause> all;
  for (const ClauseView clause : problem_.clauses) all.emplace_back(clause.begin(), clause.end());
  return all;
}

std::vector<double> LpState::costs() const {
  std::vector<double> costs(problem_.variable_count());
  for (const Literal term : problem_.terms()) {
    costs[term.variable()] = (term.positive() ? 1 : -1) * static_cast<double>(problem_.weight(term));
  }
  return costs;
}

std::vector<PricedRow> LpState::duals() const {
  std::vector<PricedRow> priced;
  const std::vector<double> duals = relaxation_.duals();
  for (std::size_t id = 0; id < duals.size(); ++id) {
    if (duals[id] != 0) priced.push_back({relaxation_.row(id), duals[id]});
  }
  return priced;
}

std::vector<double> LpState::reduced_costs() const {
  std::vector<double> reduced = costs();
  for (const auto& [row, dual] : duals()) {
    for (const auto& [coefficient, literal] : row.terms) {
      reduced[literal.variable()] -= (literal.positive() ? dual : -dual) * static_cast<double>(coefficient);
    }
  }
  return reduced;
}

}  // namespace clausecut
