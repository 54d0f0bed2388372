#pragma once

#include <cstddef>
#include <mutex>
#include <optional>
#include <string_view>

#include "api/conflict.h"
#include "api/progress_table.h"
#include "base/clause_list.h"
#include "base/stopwatch.h"
#include "clausecut/solver.h"
#include "cli/arguments.h"
#include "io/notation.h"
#include "io/output_file.h"
#include "io/read.h"

namespace clausecut::cli {

/// Everything that one run prints and writes. It keeps the best solution and bound, so that any thread can conclude
/// the run at any moment; whatever is reported after that is dropped. Costs and bounds come in the user's sense.
class Report {
 public:
  explicit Report(const SolveArguments& arguments) : arguments_(arguments) {}

  /// Prepares those that are not open yet. Throws if one cannot be written: better now than after the search.
  void open_files();
  void comment(std::string_view text);
  void describe(const io::Input& input, io::Notation notation);

  void improve(const Solution& solution);
  void tighten_bound(Cost bound);
  /// Prints a row of the progress table if one is due, so that a long run shows that it is alive.
  void keep_printing();
  void add_cut(const Inequality& cut);
  void trace(const CutRound& round);
  /// One solution of an enumeration. Returns false if nobody can read more.
  bool list(const Solution& solution);

  /// These two give the answer, unless it has been given, and return the exit code. The second is for a search that
  /// has not returned.
  int conclude(Result result, bool listed_all = false) noexcept;
  int conclude() noexcept;
  /// After the answer.
  void explain(const Conflict& conflict);

 private:
  /// From the sense of the user to that of best_, or back.
  Cost turned(Cost cost) const { return maximizes_ ? -cost : cost; }
  /// With no objective there is no optimum to speak of.
  Status shown(Status status) const {
    return status == Status::kOptimum && !has_objective_ ? Status::kSatisfiable : status;
  }
  void print_model(const Solution& solution);
  void take_solution(const Solution& solution);
  void print_progress(bool last = false);
  void print_summary(const Statistics& statistics);
  int finish(Result& result, bool counted, bool listed_all);
  void write_files(const Result& result, bool counted);

  const SolveArguments& arguments_;
  const Stopwatch stopwatch_;
  std::mutex mutex_;
  io::OutputFile out_{"-"};
  std::optional<io::OutputFile> stats_file_;
  std::optional<io::OutputFile> cuts_file_;
  std::optional<io::OutputFile> trace_file_;

  io::Notation notation_;
  /// A copy, for --falsified: the answer may come after the solver has gone.
  std::optional<io::Input> input_;
  bool maximizes_ = false;
  bool has_objective_ = true;
  std::optional<io::ObjectiveScale> scale_;
  int decimals_ = 0;
  Variable variables_ = 0;

  Result best_;  // as if minimising
  ClauseList cuts_;
  std::size_t listed_ = 0;
  ProgressTable table_;
  bool solution_file_failed_ = false;
  std::optional<int> exit_code_;
};

}  // namespace clausecut::cli
