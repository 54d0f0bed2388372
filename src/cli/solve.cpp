#include <fmt/core.h>

#include <filesystem>
#include <memory>
#include <new>

#include "cli/commands.h"
#include "cli/report.h"
#include "cli/watchdog.h"
#include "io/solution.h"

namespace clausecut::cli {
namespace {

constexpr std::string_view kOutOfMemory = "clausecut: out of memory; reporting the best answer so far";

std::optional<Assignment> read_start(const SolveArguments& arguments) {
  if (arguments.start.empty()) return std::nullopt;
  // A job that is started again and again with one command line has no file the first time.
  if (same_file(arguments.start, arguments.solution) && !std::filesystem::exists(arguments.start)) return std::nullopt;
  return io::read_solution(io::open_file(arguments.start, nullptr), arguments.start).model;
}

void start_from(Solver& solver, Assignment start, const std::string& path) {
  const auto variables = static_cast<std::size_t>(solver.variable_count());
  if (start.size() != variables) {
    complain(
        fmt::format("{}: warning: the model has {} variables, but the problem has {}", path, start.size(), variables));
    start.resize(variables);
  } else if (!solver.evaluate(start)) {
    complain(fmt::format("{}: warning: the model is no solution of this problem, and serves only as a hint", path));
  }
  solver.set_start(start);
}

void connect(Solver& solver, const SolveArguments& arguments, const StopToken& stop, Report& report) {
  solver.options() = arguments.options;
  solver.callbacks() = {.on_solution = [&](const Solution& solution) { report.improve(solution); },
                        .on_lower_bound = [&](Cost bound) { report.raise_lower_bound(bound); },
                        .should_stop = [&] { return stop.requested(); }};
  if (!arguments.cuts.empty()) {
    solver.extensions().on_cut = [&](const Inequality& cut, std::string_view) { report.add_cut(cut); };
  }
  if (!arguments.trace.empty()) solver.extensions().on_round = [&](const CutRound& round) { report.trace(round); };
}

int read_and_solve(const SolveArguments& arguments, const Optimizer& optimizer, const StopToken& stop, Report& report) {
  report.comment(fmt::format("clausecut {}", version()));
  std::optional<io::Input> input = io::read_problem(
      arguments.input, {arguments.hard_cnf, &stop, complain, [&](const std::string& note) { report.comment(note); }});
  std::optional<Assignment> start = input ? read_start(arguments) : std::nullopt;
  // Not before the inputs are known to be sound: if two paths were swapped, the instance must survive.
  report.open_files();
  if (!input) return report.conclude(Result());
  report.describe(*input);

  Solver solver(std::make_unique<Driver>(std::move(input->problem), optimizer));
  connect(solver, arguments, stop, report);
  if (start) start_from(solver, std::move(*start), arguments.start);
  EnumerationResult outcome;
  if (arguments.enumeration) {
    outcome = solver.enumerate(*arguments.enumeration, [&](const Solution& next) { return report.list(next); });
  } else {
    outcome.best = solver.solve();
  }
  if (outcome.best.out_of_memory) complain(kOutOfMemory);
  return report.conclude(outcome.best, outcome.complete);
}

}  // namespace

int solve(const SolveArguments& arguments, const Optimizer& optimizer) {
  refuse_overwriting(arguments.input, {arguments.solution, arguments.stats, arguments.cuts, arguments.trace});
  refuse_overwriting(arguments.start, {arguments.stats, arguments.cuts, arguments.trace});
  Report report(arguments);
  const Watchdog watchdog(arguments.options.time_limit, [&] { return report.conclude(); });
  try {
    return read_and_solve(arguments, optimizer, watchdog.stop(), report);
  } catch (const std::bad_alloc&) {
    complain(kOutOfMemory);
    report.open_files();
    return report.conclude();
  }
}

}  // namespace clausecut::cli
