#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <string>

namespace clausecut {

enum class Method {
  kAuto,  ///< Every technique, each given effort as it earns it.
  kCore,  ///< Core-guided search alone.
  kLcca,  ///< Learned-clause cuts at the root, then LP-based branch-and-bound.
  kIcca,  ///< Integral-assignment cuts at the root, then LP-based branch-and-bound.
  kMilp,  ///< LP-based branch-and-bound with no Clause Cuts.
};

/// A solve throws std::invalid_argument if it is given an option that does not apply to its method.
struct Options {
  Method method = Method::kAuto;
  /// Seconds on the clock for one solve.
  double time_limit = std::numeric_limits<double>::infinity();
  /// 0 takes every core.
  int threads = 1;
  std::uint64_t seed = 0;

  /// The root loop of kLcca and kIcca ends after this many cuts, or after this many seconds. Without seconds it
  /// ends after about a minute's work, which is the same in every run.
  int max_cuts = 150;
  double cut_seconds = std::numeric_limits<double>::infinity();
  /// Separate at the nodes of the tree too.
  bool tree_cuts = false;
  /// Prove every added Clause Cut with a fresh SAT solver, and name the separator of one that is invalid.
  bool check_cuts = false;
  /// Count the nodes whose integral LP values extend to a model. This costs a SAT call at each node.
  bool count_feasible_nodes = false;

  /// Names of techniques to leave out, for ablations.
  std::set<std::string> without;

  /// Unless it is empty, solve() writes a VeriPB proof of its bounds to this file, and uses one thread. A name that
  /// ends as an archive's does is compressed. Enumerations and lexicographic solves refuse it, and so does a problem
  /// whose weights do not fit in 64 bits.
  std::string proof = {};
  /// Where the problem that the proof is about goes, as linear OPB with the assumptions. Its objective is minimised,
  /// in units of 10^-Solver::decimals().
  std::string proof_problem = {};
  /// Constants of the search that are worth an experiment, by name. The names may change from release to release.
  std::map<std::string, double> parameters = {};
  /// solve() ends once (cost - bound) / max(1, |cost|) is at most this, and does not look for smaller gains.
  double gap = 0;
  /// solve() ends after this many nodes, of which the root is the first. It then uses one thread.
  std::optional<std::int64_t> node_limit = {};
};

}  // namespace clausecut
