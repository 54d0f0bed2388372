#include "cli/report.h"

#include <fmt/format.h>
#include <unistd.h>

#include <exception>
#include <utility>

#include "api/user_view.h"
#include "base/status.h"
#include "cli/commands.h"
#include "cuts/cut.h"
#include "io/json.h"
#include "io/paths.h"
#include "io/solution.h"
#include "io/write.h"

namespace clausecut::cli {
namespace {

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
    io::OutputFile file(path);
    const std::scoped_lock lock(mutex_);
    member = std::move(file);
  };
  if (const std::string& path = arguments_.solution; !path.empty()) {
    if (path == "-" || io::is_special_file(path) || io::is_open_as(path, STDOUT_FILENO)) {
      throw std::invalid_argument(path + ": only a regular file of its own can be replaced atomically");
    }
    const io::OutputFile trial(path, true);
  }
  open(stats_file_, arguments_.stats);
  open(cuts_file_, arguments_.cuts);
  open(trace_file_, arguments_.trace);
}

void Report::comment(std::string_view text) {
  const std::scoped_lock lock(mutex_);
  if (exit_code_ || arguments_.quiet) return;
  out_.stream() << "c " << text << '\n';
  out_.flush();
}

void Report::describe(const io::Input& input, io::Notation notation) {
  const Problem& problem = input.problem;
  std::string text = fmt::format("{} variables, {} hard clauses, {} soft clauses", problem.user_variable_count(),
                                 problem.hard().size(), problem.soft().size());
  if (!problem.constraints().empty()) text += fmt::format(", {} inequalities", problem.constraints().size());
  if (input.has_columns())
    text = fmt::format("{} columns, {} rows", problem.integers().columns.size(), problem.integers().rows.size());
  comment(fmt::format("{}; read in {:.2f} s", text, stopwatch_.seconds()));
  if (arguments_.enumeration) {
    const std::size_t unused = problem.user_variable_count() - problem.used_variables().size();
    if (unused > 0) comment(fmt::format("unused variables: {}; they are free, and tell no solutions apart", unused));
  }
  const ProgressTable table(problem.maximizes(), problem.decimals());
  comment(table.header());
  std::optional<io::Input> copy = arguments_.falsified ? std::optional(input) : std::nullopt;
  const std::scoped_lock lock(mutex_);
  notation_ = std::move(notation);
  input_ = std::move(copy);
  table_ = table;
  maximizes_ = problem.maximizes();
  has_objective_ = input.has_objective;
  scale_ = input.scale;
  decimals_ = problem.decimals();
  variables_ = problem.variable_count();
}

void Report::improve(const Solution& solution) {
  const std::scoped_lock lock(mutex_);
  if (exit_code_) return;
  take_solution(solution);
  if (!arguments_.quiet) {
    out_.stream() << "c " + table_.solution_row(stopwatch_.seconds(), best_.lower_bound, best_.cost) + '\n';
  }
  out_.flush();
}

/// The file comes first, so that a cost that was printed is on disk.
void Report::take_solution(const Solution& solution) {
  const std::string line = "o " + solution.exact_cost + '\n';
  static_cast<Solution&>(best_) = Solution(solution);
  best_.cost = turned(solution.cost);
  if (!arguments_.solution.empty()) {
    try {
      io::OutputFile file(arguments_.solution, true);
      io::write_model(file.stream() << line, solution, notation_);
      file.commit();
      solution_file_failed_ = false;
    } catch (const std::exception& error) {
      if (!std::exchange(solution_file_failed_, true)) complain(error.what());
    }
  }
  if (has_objective_) out_.stream() << line;
}

void Report::tighten_bound(Cost bound) {
  const std::scoped_lock lock(mutex_);
  if (exit_code_ || turned(bound) <= best_.lower_bound) return;
  best_.lower_bound = turned(bound);
  if (arguments_.quiet || !is_finite(bound)) return;
  out_.stream() << (maximizes_ ? "c UB " : "c LB ") + to_string(bound, decimals_) + '\n';
  print_progress();
  out_.flush();
}

void Report::keep_printing() {
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (!lock || exit_code_ || listed_ > 0 || arguments_.quiet || !table_.is_due(stopwatch_.seconds())) return;
  print_progress();
  out_.flush();
}

void Report::print_progress(bool last) {
  const double seconds = stopwatch_.seconds();
  if (arguments_.quiet || !(last || table_.is_due(seconds))) return;
  out_.stream() << "c " + table_.row(seconds, best_.lower_bound, best_.cost) + '\n';
}

void Report::add_cut(const Inequality& cut) {
  const std::optional<Clause> clause = clause_of(cut);
  const std::scoped_lock lock(mutex_);
  if (clause) cuts_.add(*clause);
}

void Report::trace(const CutRound& round) {
  const std::scoped_lock lock(mutex_);
  if (exit_code_ || !trace_file_) return;
  CutRound shown = round;
  if (maximizes_) shown.bound = 0 - round.bound;
  io::write_round(trace_file_->stream(), shown, decimals_);
  if (!attempt([&] { trace_file_->publish(); })) trace_file_.reset();
}

bool Report::list(const Solution& solution) {
  const std::scoped_lock lock(mutex_);
  if (exit_code_) return false;
  std::ostream& out = out_.stream();
  if (listed_++ == 0) {
    best_.lower_bound = turned(solution.cost);
    out << "s " << status_name(shown(Status::kOptimum)) << '\n';
  }
  out << "c solution " << listed_ << " cost " << solution.exact_cost << '\n';
  print_model(solution);
  return static_cast<bool>(out.flush());
}

void Report::print_model(const Solution& solution) {
  std::ostream& out = out_.stream();
  io::write_model(out, solution, notation_);
  if (!input_) return;
  const Problem& problem = input_->problem;
  for (const std::size_t soft : problem.falsified_soft(from_user(problem, solution.model))) {
    out << "c falsified " << soft + 1 << " line " << input_->soft_lines[soft] << " weight "
        << problem.in_user_sense(problem.weights()[soft]).text() << '\n';
  }
}

int Report::conclude(Result result, bool listed_all) noexcept {
  const std::scoped_lock lock(mutex_);
  if (!exit_code_) exit_code_ = finish(result, true, listed_all);
  return *exit_code_;
}

int Report::conclude() noexcept {
  const std::scoped_lock lock(mutex_);
  if (exit_code_) return *exit_code_;
  // Memory may have run out, so the model is moved. The progress table needs only the numbers.
  Result result;
  result.model = std::move(best_.model);
  result.integers = std::move(best_.integers);
  result.exact_cost = std::move(best_.exact_cost);
  result.cost = best_.cost;
  result.lower_bound = best_.lower_bound;
  result.status = status_of(best_);
  put_in_user_sense(result, maximizes_);
  exit_code_ = finish(result, false, false);
  return *exit_code_;
}

void Report::explain(const Conflict& conflict) {
  const std::scoped_lock lock(mutex_);
  if (!conflict.minimal) out_.stream() << "c the search was stopped, so this conflict may not be minimal\n";
  for (const std::int64_t line : conflict.lines) out_.stream() << "c conflict line " << line << '\n';
  out_.flush();
}

int Report::finish(Result& result, bool counted, bool listed_all) {
  result.status = shown(result.status);
  std::ostream& out = out_.stream();
  const bool answered = attempt([&] {
    // Only a lack of memory can have kept a solution from improve().
    if (counted && has_objective_ && result.exact_cost != best_.exact_cost && result.has_solution()) {
      out << "o " << result.exact_cost << '\n';
    }
    if (scale_ && result.has_solution()) {
      attempt([&] {
        complain(fmt::format("{}: warning: the cost {} is {} in the model from which SCIP wrote this file",
                             arguments_.input, result.exact_cost,
                             scale_->original(io::parse_decimal(result.exact_cost).value()).text()));
      });
    }
    write_files(result, counted);
    attempt([&] { print_progress(true); });
    if (counted) attempt([&] { print_summary(result.statistics); });
    if (listed_ > 0) {
      out << "c solutions listed: " << listed_
          << (listed_all ? ", and there are no more\n" : ", and there may be more\n");
    } else {
      out << "s " << status_name(result.status) << '\n';
      if (result.has_solution()) print_model(result);
    }
    out_.flush();
  });
  // A search that has not returned has left its proof unfinished.
  const bool proved = arguments_.options.proof.empty() || (counted && result.proof_error.empty());
  if (!proved) complain(counted ? std::string_view(result.proof_error) : "clausecut: the proof is incomplete");
  return answered && proved ? static_cast<int>(result.status) : kErrorExit;
}

void Report::print_summary(const Statistics& statistics) {
  if (arguments_.quiet) return;
  for (const std::string& line : table_.summary(statistics)) out_.stream() << "c " << line << '\n';
  out_.stream() << fmt::format("c {} nodes, {} cuts, {} cores, {} conflicts, {} LP iterations\n", statistics.nodes,
                               statistics.cuts, statistics.cores, statistics.conflicts, statistics.lp_iterations);
}

void Report::write_files(const Result& result, bool counted) {
  const auto write = [](std::optional<io::OutputFile>& file, auto contents) {
    if (!file) return;
    attempt([&] {
      contents(file->stream());
      file->commit();
    });
  };
  write(stats_file_, [&](std::ostream& out) {
    io::write_statistics(out, result, exact_bounds(result, maximizes_, decimals_), stopwatch_.seconds(), decimals_,
                         counted);
  });
  write(cuts_file_, [&](std::ostream& out) { io::write_cnf(out, cuts_, variables_); });
  write(trace_file_, [](std::ostream&) {});
}

}  // namespace clausecut::cli
