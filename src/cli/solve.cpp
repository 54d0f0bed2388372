#include <fmt/format.h>

#include <filesystem>
#include <iostream>
#include <memory>
#include <new>
#include <system_error>

#include "cli/commands.h"
#include "cli/proof_statement.h"
#include "cli/report.h"
#include "cli/watchdog.h"
#include "io/paths.h"
#include "io/solution.h"
#include "proof/certificate.h"

namespace clausecut::cli {
namespace {

constexpr std::string_view kOutOfMemory = "clausecut: out of memory; reporting the best answer so far";
constexpr std::string_view kLeftOutOfProofs =
    "left out of the proof: the semidefinite bound, the bounds of tables, symmetry breaking, dominated columns, "
    "parity, abbreviations, the look-ahead of the case split, further threads and ranks";
/// Time for the solver to stop in good order, with its statistics. The rest of 0.2 s is for printing and exiting.
constexpr double kGraceSeconds = 0.07;
/// Only the solver can finish a proof, which is worth a longer wait.
constexpr double kProofGraceSeconds = 20;

std::optional<io::ClaimedSolution> read_start(const SolveArguments& arguments, const io::Notation& notation) {
  if (arguments.start.empty()) return std::nullopt;
  // A job that is started again and again with one command line has no file the first time.
  const bool replaced = io::same_file(arguments.start, arguments.solution);
  if (replaced && !std::filesystem::exists(arguments.start)) return std::nullopt;
  try {
    io::ClaimedSolution start = io::read_solution(io::open_file(arguments.start, nullptr), arguments.start, notation);
    if (!start.first_missing && start.model.size() < notation.variable_count()) {
      start.model.resize(notation.variable_count());
    }
    return start;
  } catch (const io::ForeignFile&) {
    throw;
  } catch (const std::invalid_argument& error) {
    if (replaced && dynamic_cast<const io::DamagedSolution*>(&error) == nullptr) {
      throw std::invalid_argument(
          fmt::format("{}. This seems to be no solution, so --solution must not replace it", error.what()));
    }
    complain(fmt::format("{} (warning: starting without this file)", error.what()));
    return std::nullopt;
  }
}

void start_from(Solver& solver, io::ClaimedSolution start, const std::string& path) {
  std::vector<std::int64_t> integers;
  for (const IntegerName& column : solver.integer_names()) {
    // The nearest one, as other solvers print values such as 2.9999999.
    const BigInteger units =
        (start.values[integers.size()] + Decimal{5, -column.decimals - 1}).units_below(column.decimals);
    integers.push_back(fits_63_bits(units) ? units.convert_to<std::int64_t>() : 0);
  }
  const auto variables = static_cast<std::size_t>(solver.variable_count());
  if (start.model.size() != variables) {
    complain(fmt::format("{}: warning: the model has {} variables, but the problem has {}", path, start.model.size(),
                         variables));
    start.model.resize(variables);
  } else if (!solver.evaluate(start.model, integers)) {
    complain(fmt::format("{}: warning: the model is no solution of this problem, and serves only as a hint", path));
  }
  solver.set_start(start.model, integers);
}

Extensions extensions_for(const SolveArguments& arguments, Report& report) {
  Extensions extensions;
  extensions.separators = arguments.separators;
  if (!arguments.cuts.empty())
    extensions.on_cut = [&](const Inequality& cut, std::string_view) { report.add_cut(cut); };
  if (!arguments.trace.empty()) extensions.on_round = [&](const CutRound& round) { report.trace(round); };
  return extensions;
}

void connect(Solver& solver, const SolveArguments& arguments, const StopToken& stop, Report& report) {
  solver.options() = arguments.options;
  solver.extensions() = extensions_for(arguments, report);
  const auto on_bound = [&](Cost bound) { report.tighten_bound(bound); };
  solver.callbacks() = {.on_solution = [&](const Solution& solution) { report.improve(solution); },
                        .on_lower_bound = on_bound,
                        .should_stop =
                            [&] {
                              report.keep_printing();
                              return stop.requested();
                            },
                        .on_upper_bound = on_bound};
}

/// The result of a run that was stopped while it read.
Result unread(const std::string& proof) {
  Result result;
  try {
    if (!proof.empty()) proof::Certificate::write_inconclusive(io::create_file(proof));
  } catch (const std::system_error& error) {
    result.proof_error = error.what();
  }
  return result;
}

int read_and_solve(const SolveArguments& arguments, const Optimizer& optimizer, const StopToken& stop, Report& report) {
  report.comment(fmt::format("clausecut {}", version()));
  const auto on_note = [&](const std::string& note) { report.comment(note); };
  const std::string& proof = arguments.options.proof;
  io::ReadOptions reading{arguments.hard_cnf, &stop, complain, on_note, arguments.falsified || arguments.explain};
  io::StatementReader text;
  if (!proof.empty()) reading.on_text = [&](std::string_view bytes) { text.take(bytes); };
  std::optional<io::Input> input = io::read_problem(arguments.input, reading);
  io::Notation notation = input ? io::Notation(*input) : io::Notation();
  std::optional<io::ClaimedSolution> start = input ? read_start(arguments, notation) : std::nullopt;
  // Not before the inputs are known to be sound: if two paths were swapped, the instance must survive.
  if (input && input->has_columns() && arguments.falsified) {
    throw std::invalid_argument(arguments.input +
                                ": --falsified lists soft clauses, which LP and MPS files do not have");
  }
  if (input && !proof.empty()) require_provable(input->problem);
  report.open_files();
  if (!input) return report.conclude(unread(proof));
  if (!proof.empty()) report.comment(kLeftOutOfProofs);
  report.describe(*input, std::move(notation));

  io::Statement statement = proof.empty() ? io::Statement() : choose_statement(std::move(text), *input, arguments);
  const std::optional<io::Input> kept = arguments.explain ? input : std::nullopt;
  auto driver = std::make_unique<Driver>(std::move(input->problem), optimizer);
  driver->set_statement(std::move(statement));
  Solver solver(std::move(driver));
  connect(solver, arguments, stop, report);
  if (start) start_from(solver, std::move(*start), arguments.start);
  EnumerationResult outcome;
  if (arguments.enumeration) {
    outcome = solver.enumerate(*arguments.enumeration, [&](const Solution& next) { return report.list(next); });
  } else {
    outcome.best = solver.solve();
  }
  if (outcome.best.out_of_memory) complain(kOutOfMemory);
  const bool explains = kept && outcome.best.status == Status::kUnsatisfiable;
  const Statistics statistics = explains ? outcome.best.statistics : Statistics();
  const int exit_code = report.conclude(std::move(outcome.best), outcome.complete);
  if (explains) report.explain(find_conflict(*kept, statistics, arguments.options, optimizer, stop));
  return exit_code;
}

}  // namespace

int solve(const SolveArguments& arguments, const Optimizer& optimizer, const std::function<void(int)>& before_exit) {
  io::refuse_overwriting(
      arguments.input, {arguments.solution, arguments.stats, arguments.cuts, arguments.trace, arguments.options.proof});
  io::refuse_overwriting(arguments.start, {arguments.stats, arguments.cuts, arguments.trace, arguments.options.proof});
  Report report(arguments);
  validate(arguments.options, extensions_for(arguments, report));
  if (arguments.enumeration) refuse_single_solve_options(arguments.options);
  const double grace = arguments.options.proof.empty() ? kGraceSeconds : kProofGraceSeconds;
  const Watchdog watchdog(arguments.options.time_limit, grace, [&] {
    const int exit_code = report.conclude();
    if (before_exit) before_exit(exit_code);
    return exit_code;
  });
  try {
    return read_and_solve(arguments, optimizer, watchdog.stop(), report);
  } catch (const io::PastLimit& refusal) {
    if (refusal.is_opb) std::cout << "s UNSUPPORTED" << std::endl;
    throw;
  } catch (const std::bad_alloc&) {
    complain(kOutOfMemory);
    report.open_files();
    return report.conclude();
  }
}

}  // namespace clausecut::cli
