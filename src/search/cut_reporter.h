#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string_view>

#include "cuts/cut_checker.h"
#include "cuts/sat_oracle.h"
#include "search/search.h"

namespace clausecut {

/// Checks and counts the cuts that one engine adds to its LP and the calls that find them, and shows both to the user.
class CutReporter {
 public:
  explicit CutReporter(const Search& search) : search_(search) {}

  /// For a cut that the hard clauses should imply. Throws an error that names the separator if the incumbent violates
  /// it or, under Options::check_cuts, if any model does. False, with nothing reported, if that check was stopped.
  bool report(const Inequality& cut, std::string_view separator);
  /// For a cut that may rest on the incumbent, and so is shown to nobody.
  void count(const Inequality& cut);

  /// The calls from now on are for an LP point of this value, which took so long to find.
  void begin_round(double bound, double lp_seconds = 0);
  /// Times one `call` of a separator, whose name must outlive the result. `oracle` may be null.
  CutRound measure(std::string_view separator, const SatOracle* oracle, const std::function<void()>& call);
  /// Once the call has its number of cuts and their length.
  void end_call(CutRound call);
  /// Shares the rise to this value at the root among the separators that have added cuts since the last time.
  void credit(double bound);

 private:
  SatResult find_violation(const Inequality& cut);

  Search search_;
  std::optional<CutChecker> checker_;
  CutRound round_;
  /// The positions in Statistics::separators that wait for credit, with their cuts.
  std::map<std::size_t, double> uncredited_;
};

}  // namespace clausecut
