#include "search/cut_reporter.h"

#include <stdexcept>
#include <string>

#include "base/stopwatch.h"
#include "cuts/cut.h"
#include "model/problem.h"

namespace clausecut {

bool CutReporter::report(const Inequality& cut, std::string_view separator) {
  const SatResult violation = find_violation(cut);
  if (violation == SatResult::kUnknown) return false;
  if (violation == SatResult::kSatisfiable) {
    throw std::runtime_error("separator '" + std::string(separator) +
                             "' made an invalid cut: a model of the hard clauses violates " +
                             describe_cut(in_input_numbering(cut, search_.problem.names)));
  }
  count(cut);
  if (search_.extensions.on_cut) search_.extensions.on_cut(in_input_numbering(cut, search_.problem.names), separator);
  return true;
}

void CutReporter::count(const Inequality& cut) {
  if (!clause_of(cut)) return;
  ++search_.statistics.cuts;
  search_.statistics.cut_literals += std::ssize(cut.terms);
}

void CutReporter::begin_round(double bound, double lp_seconds) {
  round_ = {.round = round_.round + 1, .separator = {}, .bound = bound, .lp_seconds = lp_seconds};
}

CutRound CutReporter::measure(std::string_view separator, const SatOracle* oracle, const std::function<void()>& call) {
  CutRound measured = round_;
  round_.lp_seconds = 0;
  measured.separator = separator;
  const OracleEffort before = oracle != nullptr ? oracle->effort() : OracleEffort();
  const Stopwatch watch;
  call();
  measured.seconds = watch.seconds();
  if (oracle == nullptr) return measured;
  const OracleEffort after = oracle->effort();
  measured.length_before = after.knocked_out - before.knocked_out;
  measured.sat_calls = after.sat.calls - before.sat.calls;
  measured.known_clauses = static_cast<std::int64_t>(oracle->pool().size());
  measured.sat_seconds = after.sat_seconds - before.sat_seconds;
  measured.scan_seconds = after.scan_seconds - before.scan_seconds;
  measured.strengthen_seconds = after.strengthen_seconds - before.strengthen_seconds;
  return measured;
}

void CutReporter::end_call(CutRound call) {
  call.length_before += call.length_after;
  const std::size_t position = account_of(search_.statistics.separators, call.separator);
  SeparatorStatistics& account = search_.statistics.separators[position];
  ++account.calls;
  account.cuts += call.cuts;
  account.seconds += call.seconds;
  if (call.cuts > 0) uncredited_[position] += static_cast<double>(call.cuts);
  if (search_.extensions.on_round) search_.extensions.on_round(call);
}

void CutReporter::credit(double bound) {
  double total = 0;
  for (const auto& [position, cuts] : uncredited_) total += cuts;
  for (const auto& [position, cuts] : std::exchange(uncredited_, {})) {
    search_.statistics.separators[position].bound_gain += std::max(bound - round_.bound, 0.0) * cuts / total;
  }
}

SatResult CutReporter::find_violation(const Inequality& cut) {
  const std::optional<Assignment> incumbent = search_.bounds.incumbent();
  if (incumbent && !satisfies(*incumbent, cut)) return SatResult::kSatisfiable;
  if (!search_.options.check_cuts) return SatResult::kUnsatisfiable;
  if (!checker_) checker_.emplace(search_.problem, search_.stop);
  return checker_->find_violating_model(cut);
}

}  // namespace clausecut
