#include "api/lexicographic.h"

#include <algorithm>
#include <utility>

#include "api/driver.h"
#include "api/stack.h"
#include "api/user_view.h"
#include "model/lowering.h"

namespace clausecut {
namespace {

Cost shown_to_user(const Problem& problem, const BigInteger& cost) {
  return problem.maximizes() ? -problem.weights().shown(cost) : problem.weights().shown(cost);
}

BigInteger cost_by(const Weights& weights, const std::vector<std::size_t>& falsified) {
  BigInteger cost = 0;
  for (const std::size_t soft : falsified) cost += weights[soft];
  return cost;
}

void take_step(const Problem& problem, const std::vector<Objective>& objectives, Result step,
               LexicographicResult& result) {
  std::vector<Cost> costs;
  std::vector<std::string> exact_costs;
  for (const Objective& objective : objectives) {
    const BigInteger cost = cost_by(problem.weights().only(objective), step.falsified);
    costs.push_back(shown_to_user(problem, cost));
    exact_costs.push_back(problem.in_user_sense(cost).text());
  }
  const BigInteger whole = cost_by(problem.weights(), step.falsified);
  static_cast<Solution&>(result) = {shown_to_user(problem, whole), std::move(step.model),
                                    problem.in_user_sense(whole).text()};
  result.costs = std::move(costs);
  result.exact_costs = std::move(exact_costs);
  result.falsified = std::move(step.falsified);
  result.status = Status::kSatisfiable;
}

/// One objective may have a finer unit than all weights together, which is the one that the user knows.
Callbacks in_coarser_unit(Callbacks callbacks, int digits) {
  const auto down = [unit = power_of_ten(digits)](Cost cost) { return to_cost(quotient_down(cost, unit)); };
  if (auto& call = callbacks.on_lower_bound) call = [down, call](Cost bound) { call(down(bound)); };
  if (auto& call = callbacks.on_upper_bound) call = [down, call](Cost bound) { call(-down(-bound)); };
  if (auto& call = callbacks.lazy_constraints) {
    call = [down, call](const Solution& found) { return call({down(found.cost), found.model, found.exact_cost}); };
  }
  if (auto& call = callbacks.on_solution) {
    call = [down, call](const Solution& found) { call({down(found.cost), found.model, found.exact_cost}); };
  }
  return callbacks;
}

}  // namespace

void optimize_in_order(const Problem& problem, const std::vector<Objective>& objectives,
                       const std::vector<int>& assumptions, const std::optional<Assignment>& start,
                       const Settings& settings, const Callbacks& callbacks, LexicographicResult& result) {
  Driver driver(with_top_lowered(problem), settings.optimizer);
  driver.options() = settings.options;
  driver.extensions() = settings.extensions;
  if (start) driver.set_start(*start);
  while (true) {
    const std::span<const Objective> rest = std::span(objectives).subspan(result.proven);
    Stack stack(problem, rest);
    const bool stacked = stack.size() > 1;
    driver.change_problem().set_weights(stacked ? stack.weights() : problem.weights().only(rest.front()));
    driver.callbacks() = stacked ? stack.follow(callbacks)
                                 : in_coarser_unit(callbacks, driver.problem().decimals() - problem.decimals());
    const Result step = driver.solve(from_user(driver.problem(), assumptions));
    add_effort(result.statistics, step.statistics);
    result.out_of_memory = step.out_of_memory;
    if (step.status == Status::kUnsatisfiable) result.status = step.status;
    if (step.has_solution()) take_step(problem, objectives, step, result);
    const std::size_t proven = stacked ? stack.conclude(step.status) : step.status == Status::kOptimum ? 1 : 0;
    result.proven += proven;
    if (result.proven == objectives.size()) break;
    if (step.status != Status::kOptimum) return;
    for (const Objective& objective : rest.first(proven)) {
      driver.change_problem().set_weights(problem.weights().only(objective));
      Lowering(driver.change_problem()).require_cost_below(cost_by(driver.problem().weights(), step.falsified) + 1);
    }
    driver.set_start(step.model);
    driver.extensions().on_cut = nullptr;  // from here on, cuts rest on those constraints
  }
  result.status = Status::kOptimum;
}

}  // namespace clausecut
