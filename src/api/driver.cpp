#include "api/driver.h"

#include <algorithm>
#include <new>
#include <stdexcept>
#include <string>
#include <utility>

#include "base/status.h"
#include "base/stopwatch.h"
#include "base/technique.h"

namespace clausecut {
namespace {

constexpr int kMostThreads = 1024;

void validate(const Settings& settings) {
  const auto require = [](bool condition, const char* rule) {
    if (!condition) throw std::invalid_argument(rule);
  };
  const Options& options = settings.options;
  require(options.time_limit >= 0, "time_limit must be 0 or more seconds");
  require(options.cut_seconds >= 0, "cut_seconds must be 0 or more");
  require(options.max_cuts >= 0, "max_cuts must be 0 or more");
  require(options.threads >= 0 && options.threads <= kMostThreads, "threads must be from 0 to 1024");
  for (const auto& separator : settings.extensions.separators) require(separator != nullptr, "a separator is null");
  for (const std::string& name : options.without) {
    if (std::ranges::find(kTechniqueNames, name) != kTechniqueNames.end()) continue;
    std::string message = "there is no technique '" + name + "'; there are:";
    for (const std::string_view known : kTechniqueNames) message.append(" ").append(known);
    throw std::invalid_argument(message);
  }
}

// Marks a solver as solving. An interruption is used up by the call that it meets.
class SolvingScope {
 public:
  SolvingScope(std::atomic<bool>& solving, std::atomic<bool>& interrupted)
      : solving_(solving), interrupted_(interrupted) {
    if (solving.exchange(true)) throw std::logic_error("the solver is already solving");
  }
  SolvingScope(const SolvingScope&) = delete;
  SolvingScope& operator=(const SolvingScope&) = delete;
  ~SolvingScope() {
    interrupted_ = false;
    solving_ = false;
  }

 private:
  std::atomic<bool>& solving_;
  std::atomic<bool>& interrupted_;
};

}  // namespace

Driver::Driver(Problem problem, Optimizer optimizer)
    : problem_(std::move(problem)), settings_{{}, {}, std::move(optimizer)} {}

void Driver::require_idle() const {
  if (solving_) throw std::logic_error("a solver cannot be changed while it is solving");
}

Problem& Driver::change_problem() {
  require_idle();
  return problem_;
}

void Driver::set_start(const Assignment& assignment) {
  require_idle();
  start_ = Assignment(assignment);
}

Result Driver::solve(const Clause& assumptions) {
  Result result;
  run(assumptions, result, {});
  return result;
}

EnumerationResult Driver::enumerate(const Enumeration& which, ClauseView distinct_on,
                                    const std::function<bool(const Solution&)>& visit, const Clause& assumptions) {
  EnumerationResult outcome;
  run(assumptions, outcome.best, [&](Query& query, Supervisor& supervisor) {
    const Cost cutoff = which.only_optima ? std::min(outcome.best.cost + 1, kInfiniteCost) : kInfiniteCost;
    Result current = outcome.best;
    while (status_of(current) == Status::kOptimum && outcome.count < which.limit) {
      ++outcome.count;
      if (!visit(current) || outcome.count == which.limit || supervisor.stop().requested()) return;
      const Solution last = std::exchange(current, {});
      query.find_next(last, distinct_on, cutoff, current);
      add_effort(outcome.best.statistics, current.statistics);
    }
    outcome.complete = status_of(current) == Status::kUnsatisfiable;
  });
  return outcome;
}

void Driver::run(const Clause& assumptions, Result& result, const std::function<void(Query&, Supervisor&)>& go_on) {
  validate(settings_);
  const SolvingScope scope(solving_, interrupted_);
  const Stopwatch stopwatch;
  Supervisor supervisor(callbacks_, settings_.options.time_limit, interrupted_);
  try {
    if (!derived_) derived_.emplace();
    Query query(problem_, derived_->encoding, derived_->carryover, settings_, supervisor, assumptions);
    query.find_best(std::exchange(start_, std::nullopt), result);
    supervisor.rethrow();
    if (go_on) go_on(query, supervisor);
    supervisor.rethrow();
  } catch (const std::bad_alloc&) {
    derived_.reset();
    result.out_of_memory = true;
  }
  conclude(result);
  result.statistics.seconds = stopwatch.seconds();
}

void Driver::conclude(Result& result) const {
  result.status = status_of(result);
  if (result.has_solution()) result.falsified = problem_.falsified_soft(result.model);
}

}  // namespace clausecut
