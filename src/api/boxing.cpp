#include "api/boxing.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <limits>
#include <stdexcept>
#include <utility>

#include "api/integer_driver.h"
#include "api/user_view.h"
#include "lp/dual_simplex.h"

namespace clausecut {
namespace {

/// The first solution is looked for within so many bits more than the data have, and then within the second number.
constexpr std::array kTrialMargins{4, 16};
/// The LP stands in for infinity with this.
constexpr int kLpReach = 1 << 30;

/// The least value of the `costs` under the sides that the LP can take. Nothing if it has not finished.
std::optional<Cost> least_by_lp(std::vector<LpColumn> columns, const std::vector<int>& costs, const BoxFinder& finder,
                                const StopToken& stop) {
  for (std::size_t at = 0; at < columns.size(); ++at) columns[at].cost = costs[at];
  DualSimplex simplex(columns);
  for (const BoxFinder::Side& side : finder.sides()) {
    const auto fits = [](const WholeRow::Entry& entry) { return fits_63_bits(entry.coefficient); };
    if (side.conditional || bit_count(side.at_least) > 90 || !std::ranges::all_of(side.entries, fits)) continue;
    std::vector<LpEntry> entries;
    for (const auto& [coefficient, column] : side.entries) {
      entries.push_back({static_cast<int>(column), coefficient.convert_to<std::int64_t>()});
    }
    simplex.add_row(entries, to_cost(side.at_least));
  }
  return simplex.solve({.stop = &stop}) == LpStatus::kOptimal ? std::optional(simplex.lower_bound()) : std::nullopt;
}

/// If the LP has a point within kLpReach and reaches that nowhere, it has none beyond, as it is convex.
std::optional<Box> box_by_lp(const BoxFinder& finder, const Solution& point, const StopToken& stop) {
  Box box = finder.box();
  const auto is_near = [](const BigInteger& value) { return abs(value) < kLpReach; };
  std::vector<LpColumn> columns;
  // One solve bounds all that lack one bound, by the sum of their distances from the other.
  std::vector<int> towards(box.size());
  BigInteger start = 0;
  for (std::size_t at = 0; at < box.size(); ++at) {
    const auto& [lower, upper] = box[at];
    if (!is_near(point.integers[at]) || !is_near(lower.value_or(0)) || !is_near(upper.value_or(0))) return std::nullopt;
    columns.push_back({0, lower.value_or(-kLpReach).convert_to<int>(), upper.value_or(kLpReach).convert_to<int>()});
    towards[at] = (upper ? 1 : 0) - (lower ? 1 : 0);
    start += towards[at] * lower.value_or(upper.value_or(0));
  }
  const std::optional<Cost> least = least_by_lp(columns, towards, finder, stop);
  if (!least) return std::nullopt;
  for (std::size_t at = 0; at < box.size(); ++at) {
    auto& [lower, upper] = box[at];
    if (towards[at] < 0) upper = lower.value() + start - *least;
    if (towards[at] > 0) lower = upper.value() - start + *least;
    for (const int sign : {1, -1}) {
      std::optional<BigInteger>& bound = sign > 0 ? lower : upper;
      if (!bound) {
        std::vector<int> costs(box.size());
        costs[at] = sign;
        bound = sign * least_by_lp(columns, costs, finder, stop).value_or(kLpReach);
      }
      if (!is_near(*bound)) return std::nullopt;
    }
  }
  return box;
}

/// Adds a column for each open one, and rows by which those are a direction that lowers the cost and meets no bound.
void add_ray(Problem& problem, const BoxFinder& finder, const BigInteger& reach, Box& box) {
  const Integers given = problem.integers();
  std::vector<std::optional<std::uint32_t>> steps(given.columns.size());
  IntegerRow falling{.entries = {}, .upper = Decimal{-1}};
  for (std::size_t at = 0; at < steps.size(); ++at) {
    const Range& range = finder.box()[at];
    if (range.is_closed()) continue;
    const IntegerColumn& column = given.columns[at];
    const std::uint32_t step =
        problem.add_integer({.name = {}, .continuous = column.continuous, .places = column.places});
    steps[at] = step;
    box.push_back({range.lower ? 0 : -reach, range.upper ? 0 : reach});
    falling.entries.push_back({{finder.costs()[at], column.places}, step});
  }
  problem.add_integer_row(std::move(falling));
  for (const IntegerRow& row : given.rows) {
    IntegerRow along{.entries = {}, .conditions = row.conditions, .indicator = row.indicator};
    for (const auto& [coefficient, column] : row.entries) {
      if (const std::optional<std::uint32_t> step = steps[column]) along.entries.push_back({coefficient, *step});
    }
    if (row.lower) along.lower = Decimal();
    if (row.upper) along.upper = Decimal();
    problem.add_integer_row(std::move(along));
  }
}

Result any_solution(const Problem& problem, const Box& box, const BoxQuestion& question) {
  std::atomic<bool> found = false;
  Callbacks callbacks;
  callbacks.on_solution = [&](const Solution&) { found = true; };
  callbacks.should_stop = [&] { return found || (question.callbacks.should_stop && question.callbacks.should_stop()); };
  callbacks.lazy_constraints = question.callbacks.lazy_constraints;
  IntegerDriver driver(problem, question.assumptions, question.start);
  driver.attach({{}, {}, optimize}, callbacks);
  driver.lower_within(box);
  return driver.solve();
}

[[noreturn]] void refuse_open_column(const Problem& problem, const BoxFinder& finder) {
  const std::uint32_t column = finder.open_column().value();
  throw std::invalid_argument(fmt::format("{} has no {} bound, and none can be derived for it: give it one",
                                          problem.integers().describe(column),
                                          finder.box()[column].lower ? "upper" : "lower"));
}

}  // namespace

Boxing find_box(const Problem& problem, const BoxQuestion& question) {
  BoxFinder finder(problem, question.kept);
  if (!finder.open_column()) return {finder.box()};
  if (question.kept == Kept::kAllSolutions) refuse_open_column(problem, finder);

  Result trial;
  int bits = 0;
  for (const int margin : kTrialMargins) {
    bits = finder.data_bits() + margin;
    trial = any_solution(problem, finder.closed_at(bits), question);
    if (trial.status != Status::kUnsatisfiable) break;
  }
  if (trial.status == Status::kUnknown) return {};
  Boxing boxing;
  if (trial.has_solution()) {
    boxing.solution = trial;
    const Decimal cost =
        problem.evaluate(from_user(problem, trial.model), problem.integers().values_of(trial.integers)).value();
    finder.limit_cost((problem.maximizes() ? -cost : cost).in_units(problem.weights().places()));
    const StopToken stop(std::numeric_limits<double>::infinity(), question.callbacks.should_stop);
    boxing.box = finder.open_column() ? box_by_lp(finder, trial, stop) : finder.box();
    if (boxing.box || stop.requested()) return boxing;
  }

  const std::optional<int> sufficient = finder.sufficient_bits();
  bits = sufficient.value_or(std::min(bits, kIntegerBits - 1));
  Box box = finder.closed_at(bits);
  Problem with_ray = problem;
  add_ray(with_ray, finder, BigInteger(1) << bits, box);
  const Result ray = any_solution(with_ray, box, question);
  if (ray.has_solution()) return {std::nullopt, true};
  if (ray.status == Status::kUnknown) return boxing;
  if (!sufficient || question.kept != Kept::kAnOptimum) refuse_open_column(problem, finder);
  boxing.box = finder.closed_at(bits);
  return boxing;
}

Problem as_boolean_problem(const Problem& problem) {
  if (problem.integers().empty()) return with_top_lowered(problem);
  const Boxing boxing = find_box(problem, {});
  if (!boxing.box) throw std::invalid_argument("the problem is unbounded, so no Booleans can stand for its integers");
  DigitsOfIntegers digits(problem, *boxing.box, 0);
  digits.name_digits(problem.integers());
  return with_top_lowered(digits.take_problem());
}

}  // namespace clausecut
