#include "search/announce_cut.h"

#include <stdexcept>
#include <string>

#include "cuts/cut.h"
#include "cuts/cut_checker.h"

namespace clausecut {

void announce_cut(const Search& search, ClauseView cut, std::string_view separator) {
  const Inequality row = Inequality::of_clause(cut);
  if (search.options.check_cuts &&
      CutChecker(search.problem, search.stop).find_violating_model(row) == SatResult::kSatisfiable) {
    reject_cut(search, row, separator);
  }
  ++search.statistics.cuts;
  search.statistics.cut_literals += std::ssize(cut);
  if (search.extensions.on_cut) search.extensions.on_cut(in_input_numbering(row, search.problem.names), separator);
}

void reject_cut(const Search& search, const Inequality& cut, std::string_view separator) {
  throw std::runtime_error("separator '" + std::string(separator) +
                           "' made an invalid cut: a model of the hard clauses violates " +
                           describe_cut(in_input_numbering(cut, search.problem.names)));
}

}  // namespace clausecut
