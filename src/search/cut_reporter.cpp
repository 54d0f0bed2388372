#include "search/cut_reporter.h"

#include <stdexcept>
#include <string>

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

SatResult CutReporter::find_violation(const Inequality& cut) {
  const std::optional<Assignment> incumbent = search_.bounds.incumbent();
  if (incumbent && !satisfies(*incumbent, cut)) return SatResult::kSatisfiable;
  if (!search_.options.check_cuts) return SatResult::kUnsatisfiable;
  if (!checker_) checker_.emplace(search_.problem, search_.stop);
  return checker_->find_violating_model(cut);
}

}  // namespace clausecut
