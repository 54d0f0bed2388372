#include "cli/report.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <exception>

#include "base/status.h"
#include "cli/commands.h"
#include "cuts/cut.h"
#include "io/json.h"
#include "io/solution.h"
#include "io/write.h"

namespace clausecut::cli {
namespace {

/// Rows of the progress table come when a bound moves, but ever more rarely.
constexpr double kProgressGrowth = 1.5;
constexpr double kLeastProgressSeconds = 0.1;

/// A side file that fails after the search has begun must not cost the user the answer.
template <typename Write>
bool attempt(Write write) {
  try {
    write();
    return true;
  } catch (const std::exception& error) {
    complain(error.what());
    return false;
  }
}

bool is_finite(Cost cost) { return cost > -kInfiniteCost && cost < kInfiniteCost; }

}  // namespace

void Report::open_files() {
  // Opening a named pipe can block, so it happens outside the lock.
  const auto open = [&](auto& member, const std::string& path) {
    if (path.empty() || member) return;
    typename std::remove_reference_t<decltype(member)>::value_type file(path);
    const std::scoped_lock lock(mutex_);
    member = std::move(file);
  };
  open(solution_file_, arguments_.solution);
  open(stats_file_, arguments_.stats);
  open(cuts_file_, arguments_.cuts);
  open(trace_file_, arguments_.trace);
}

void Report::comment(std::string_view text) {
  const std::scoped_lock lock(mutex_);
  if (!exit_code_ && !arguments_.quiet) out_.stream() << "c " << text << std::endl;
}

void Report::describe(const io::Input& input) {
  const Problem& problem = input.problem;
  std::string text = fmt::format("{} variables, {} hard clauses, {} soft clauses", problem.variable_count(),
                                 problem.hard().size(), problem.soft().size());
  if (!problem.constraints().empty()) text += fmt::format(", {} inequalities", problem.constraints().size());
  comment(fmt::format("{}; read in {:.2f} s", text, stopwatch_.seconds()));
  comment(fmt::format("| {:>8} {:>20} {:>20} {:>7}", "seconds", "lower bound", "best cost", "gap"));
  const std::scoped_lock lock(mutex_);
  format_ = input.format;
  decimals_ = problem.decimals();
  variables_ = problem.variable_count();
}

void Report::improve(const Solution& solution) {
  const std::scoped_lock lock(mutex_);
  if (exit_code_) return;
  take_solution(solution);
  print_progress();
  out_.flush();
}

/// The file comes first, so that a cost that was printed is on disk.
void Report::take_solution(const Solution& solution) {
  const std::string line = "o " + to_string(solution.cost, decimals_) + '\n';
  best_.model = Assignment(solution.model);
  best_.cost = solution.cost;
  if (solution_file_) {
    try {
      solution_file_->replace([&](std::ostream& out) { io::write_model(out << line, solution.model, format_); });
      solution_file_failed_ = false;
    } catch (const std::exception& error) {
      if (!std::exchange(solution_file_failed_, true)) complain(error.what());
    }
  }
  out_.stream() << line;
}

void Report::raise_lower_bound(Cost bound) {
  const std::scoped_lock lock(mutex_);
  if (exit_code_ || bound <= best_.lower_bound) return;
  best_.lower_bound = bound;
  if (arguments_.quiet || !is_finite(bound)) return;
  out_.stream() << "c LB " + to_string(bound, decimals_) + '\n';
  print_progress();
  out_.flush();
}

void Report::print_progress() {
  const double seconds = stopwatch_.seconds();
  if (arguments_.quiet || seconds < next_progress_) return;
  next_progress_ = std::max(seconds * kProgressGrowth, seconds + kLeastProgressSeconds);
  const auto cell = [&](Cost cost) { return is_finite(cost) ? to_string(cost, decimals_) : "-"; };
  std::string gap = "-";
  if (is_finite(best_.lower_bound) && is_finite(best_.cost)) {
    const auto lower = static_cast<double>(best_.lower_bound);
    const auto upper = static_cast<double>(best_.cost);
    gap = fmt::format("{:.1f}%", 100 * (upper - lower) / std::max({std::abs(lower), std::abs(upper), 1.0}));
  }
  out_.stream() << fmt::format("c | {:8.2f} {:>20} {:>20} {:>7}\n", seconds, cell(best_.lower_bound), cell(best_.cost),
                               gap);
}

void Report::add_cut(const Inequality& cut) {
  const std::optional<Clause> clause = clause_of(cut);
  const std::scoped_lock lock(mutex_);
  if (clause) cuts_.add(*clause);
}

void Report::trace(const CutRound& round) {
  const std::scoped_lock lock(mutex_);
  if (exit_code_ || !trace_file_) return;
  io::write_round(trace_file_->stream(), round, decimals_);
  if (!attempt([&] { trace_file_->flush(); })) trace_file_.reset();
}

bool Report::list(const Solution& solution) {
  const std::scoped_lock lock(mutex_);
  if (exit_code_) return false;
  const std::string cost = to_string(solution.cost, decimals_);
  std::ostream& out = out_.stream();
  if (listed_++ == 0) {
    best_.lower_bound = solution.cost;
    out << "s " << status_name(Status::kOptimum) << '\n';
  }
  io::write_model(out << "c solution " << listed_ << " cost " << cost << '\n', solution.model, format_);
  return static_cast<bool>(out.flush());
}

int Report::conclude(const Result& result, bool listed_all) noexcept {
  const std::scoped_lock lock(mutex_);
  if (!exit_code_) exit_code_ = finish(result, true, listed_all);
  return *exit_code_;
}

int Report::conclude() noexcept {
  const std::scoped_lock lock(mutex_);
  if (exit_code_) return *exit_code_;
  best_.status = status_of(best_);
  exit_code_ = finish(best_, false, false);
  return *exit_code_;
}

int Report::finish(const Result& result, bool counted, bool listed_all) {
  std::ostream& out = out_.stream();
  const bool answered = attempt([&] {
    // Only a lack of memory can have kept a solution from improve().
    if (result.cost < best_.cost) out << "o " << to_string(result.cost, decimals_) << '\n';
    write_files(result, counted);
    next_progress_ = 0;
    attempt([&] { print_progress(); });
    if (counted) attempt([&] { print_summary(result.statistics); });
    if (listed_ > 0) {
      out << "c solutions listed: " << listed_
          << (listed_all ? ", and there are no more\n" : ", and there may be more\n");
    } else {
      out << "s " << status_name(result.status) << '\n';
      if (result.has_solution()) io::write_model(out, result.model, format_);
    }
    out_.flush();
  });
  return answered ? static_cast<int>(result.status) : kErrorExit;
}

void Report::print_summary(const Statistics& statistics) {
  if (arguments_.quiet) return;
  out_.stream() << fmt::format("c {} nodes, {} cuts, {} cores, {} conflicts, {} LP iterations\n", statistics.nodes,
                               statistics.cuts, statistics.cores, statistics.conflicts, statistics.lp_iterations);
}

void Report::write_files(const Result& result, bool counted) {
  const auto write = [](std::optional<OutputFile>& file, auto contents) {
    if (!file) return;
    attempt([&] {
      contents(file->stream());
      file->flush();
    });
  };
  write(stats_file_,
        [&](std::ostream& out) { io::write_statistics(out, result, stopwatch_.seconds(), decimals_, counted); });
  write(cuts_file_, [&](std::ostream& out) { io::write_cnf(out, cuts_, variables_); });
}

}  // namespace clausecut::cli
