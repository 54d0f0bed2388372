#include "api/lexicographic.h"

#include <algorithm>
#include <utility>

#include "api/driver.h"
#include "api/user_view.h"
#include "model/lowering.h"

namespace clausecut {
namespace {

Weights weights_of(const Problem& problem, const Objective& objective) {
  Weights weights;
  weights.set_decimals(problem.decimals());
  for (std::size_t soft = 0; soft < problem.soft().size(); ++soft) weights.grow();
  for (const std::size_t soft : objective) weights.set(soft, problem.weights()[soft]);
  return weights;
}

Cost turned_for_user(const Problem& problem, Cost cost) { return problem.maximizes() ? -cost : cost; }

void take_step(const Problem& problem, const std::vector<Objective>& objectives, Result step,
               LexicographicResult& result) {
  const auto cost_by = [&](const std::vector<std::int64_t>& weights) {
    Cost cost = 0;
    for (const std::size_t soft : step.falsified) cost += weights[soft];
    return turned_for_user(problem, cost);
  };
  std::vector<Cost> costs;
  costs.reserve(objectives.size());
  for (const Objective& objective : objectives) costs.push_back(cost_by(weights_of(problem, objective).units()));
  result.costs = std::move(costs);
  result.cost = cost_by(problem.weights());
  result.model = std::move(step.model);
  result.falsified = std::move(step.falsified);
  result.status = Status::kSatisfiable;
}

}  // namespace

void optimize_in_order(const Problem& problem, const std::vector<Objective>& objectives,
                       const std::vector<int>& assumptions, const std::optional<Assignment>& start,
                       const Settings& settings, const Callbacks& callbacks, LexicographicResult& result) {
  Driver driver(problem, settings.optimizer);
  driver.options() = settings.options;
  driver.extensions() = settings.extensions;
  driver.callbacks() = callbacks;
  if (start) driver.set_start(*start);
  for (const Objective& objective : objectives) {
    driver.change_problem().set_weights(weights_of(problem, objective));
    const Result step = driver.solve(from_user(driver.problem(), assumptions));
    add_effort(result.statistics, step.statistics);
    result.out_of_memory = step.out_of_memory;
    if (step.status == Status::kUnsatisfiable) result.status = step.status;
    if (step.has_solution()) take_step(problem, objectives, step, result);
    if (step.status != Status::kOptimum) return;
    if (++result.proven == objectives.size()) break;
    const Decimal top{turned_for_user(problem, step.cost) + 1, -problem.decimals()};
    Lowering(driver.change_problem()).require_cost_below(top);
    driver.set_start(step.model);
    driver.extensions().on_cut = nullptr;  // from here on, cuts rest on that constraint
  }
  result.status = Status::kOptimum;
}

}  // namespace clausecut
