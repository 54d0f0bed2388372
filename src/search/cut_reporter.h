#pragma once

#include <optional>
#include <string_view>

#include "cuts/cut_checker.h"
#include "search/search.h"

namespace clausecut {

/// Checks and counts the cuts that one engine adds to its LP, and shows them to the user's observer.
class CutReporter {
 public:
  explicit CutReporter(const Search& search) : search_(search) {}

  /// For a cut that the hard clauses should imply. Throws an error that names the separator if the incumbent violates
  /// it or, under Options::check_cuts, if any model does. False, with nothing reported, if that check was stopped.
  bool report(const Inequality& cut, std::string_view separator);
  /// For a cut that may rest on the incumbent, and so is shown to nobody.
  void count(const Inequality& cut);

 private:
  SatResult find_violation(const Inequality& cut);

  Search search_;
  std::optional<CutChecker> checker_;
};

}  // namespace clausecut
