#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "clausecut/separator.h"

namespace clausecut {

/// One call of one separator.
struct CutRound {
  /// Counts the points that were separated, from 1.
  std::int64_t round = 0;
  std::string_view separator;
  /// The objective value of the point.
  double bound = 0;
  /// The cuts that were added, and their literals in total before and after strengthening.
  std::int64_t cuts = 0;
  std::int64_t length_before = 0;
  std::int64_t length_after = 0;
  /// Calls of the SAT solver, those of strengthening included.
  std::int64_t sat_calls = 0;
  std::int64_t known_clauses = 0;
  /// The LP solve that gave the point. It is counted with the first separator of a round.
  double lp_seconds = 0;
  /// The whole call, and three parts of it.
  double seconds = 0;
  double sat_seconds = 0;
  double scan_seconds = 0;
  double strengthen_seconds = 0;
};

/// A node of the branch-and-bound tree whose LP was solved.
struct NodeReport {
  int depth = 0;
  double bound = 0;
  /// In the search's numbering; `names` gives each variable's DIMACS number in the input.
  Point point;
  std::span<const int> names;
};

/// A researcher's separators and observers. Any member may be empty. What they throw ends the solve and reaches its
/// caller. With several threads, an observer may be called from any of them.
struct Extensions {
  /// Called in this order in each round of cuts: your own, and any of built_in_separator(). Method::kLcca and kIcca put
  /// theirs first unless it is here. Method::kAuto puts its usual ones first unless a built-in one is here.
  std::vector<std::shared_ptr<Separator>> separators;
  /// For Method::kLcca, and for "lcca" under kIcca and kMilp: the position of the clause to strengthen among the
  /// `violated` known clauses, which are never none and come as from Oracle::violated_learned. Empty: position 0, the
  /// oldest of the shortest.
  std::function<std::size_t(std::span<const Clause> violated, const SeparationContext& context)> select_clause;

  /// Gets each cut of the cut loop or, under Method::kAuto, the Clause Cuts that are found for its LPs. The
  /// Literal::dimacs numbers are the input's.
  std::function<void(const Inequality& cut, std::string_view separator)> on_cut;
  std::function<void(const CutRound& round)> on_round;
  std::function<void(const NodeReport& node)> on_node;
};

}  // namespace clausecut
