#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "base/technique.h"

namespace clausecut {

/// A constant of the search that Options::parameters can set. Counts are rounded down.
struct ParameterLine {
  std::string_view name;
  unsigned methods;
  double standard;
  double least;
  double most;
  std::string_view help;
};

inline constexpr auto kParameters = std::to_array<ParameterLine>({
    // The schedule
    {"delay", kInAuto | kInCore, 1, 0, 1000,
     "multiplies the work for which each technique waits before its first turn"},
    {"huge-size", kInAuto | kInCore, 1'500'000, 0, 1e15,
     "the literals from which a problem is huge, and waits longer for most engines"},
    {"tree-share", kInAuto, 6, 0, 100, "the share of a tree with a second's work left; the best bound's engine has 1"},
    {"finder-share", kInAuto, 0.15, 0, 100, "the share of a heuristic that keeps finding better solutions"},
    {"clause-cut-reward", kInAuto, 20, 0, 1000,
     "the share of Clause Cuts, over the part of the problem that they settle"},
    {"integer-part", kInAuto, 0.1, 1e-9, 1e9,
     "the part of the terms from which integers lead, and their own engines with them"},
    // Clause Cuts
    {"restart-gain", kInAuto, 0.1, 0, 10,
     "the part of the variables or of the gap after which Clause Cuts ask for a presolve"},
    {"split-per-question", kInAuto, 64, 0, 1e4,
     "the work of the case split, over that of the question that waits for it"},
    {"longest-clause-cut", kInAuto, 60, 1, 1e6,
     "the literals from which a clause is not worth its row in the default's LP"},
    {"cut-loop-work", kInPaper, 6e10, 0, 1e18, "the work after which the root loop of lcca, icca or milp ends"},
    {"node-cut-rounds", kInPaper, 10, 0, 1000,
     "rounds of separation at one node of lcca, icca or milp under tree cuts"},
    // The cuts of the default's LP
    {"root-cuts", kInAuto, 500, 1, 1e6, "cuts in one round at the root"},
    {"node-cuts", kInAuto, 10, 0, 1e6, "cuts in one round at a node"},
    {"root-cut-share", kInAuto, 0.25, 1e-3, 100,
     "the part of the LP's work for a separator that always succeeds at the root"},
    {"node-cut-share", kInAuto, 0.1, 1e-3, 100, "the same in the tree"},
    {"node-cut-depth", kInAuto, 0.02, 0, 1, "the least distance by which a cut at a node must pass the point"},
    {"cut-cosine", kInAuto, 0.9, 0, 1, "of two cuts whose normals have a larger cosine, only the deeper is taken"},
    {"cut-room", kInAuto, 0.05, 0, 100,
     "the terms of one round's cuts, over the problem's: depth against the LP's speed"},
    {"cut-effort", kInAuto, 2, 0, 1e6, "the work for cutting the root, over that of its first LP"},
    {"cut-stall", kInAuto, 0.05, 0, 1, "cutting ends when three rounds have closed less than this part of the gap"},
    {"cut-worth", kInAuto, 0.1, 0, 1, "the part of the gap that the root's cuts must close to be kept in a large tree"},
    // Branching
    {"reliability", kInAuto | kInPaper, 4, 0, 1000,
     "the observations after which a pseudo-cost replaces strong branching"},
    {"strong-iterations", kInAuto | kInPaper, 25, 1, 1e6, "simplex iterations for one side of strong branching"},
    {"strong-share", kInAuto | kInPaper, 0.5, 0, 1, "the part of the LP's work that strong branching may take"},
    {"activity-weight", kInAuto, 3, 0, 1000,
     "how much a variable's part in recent conflicts adds to its branching score"},
    {"represolve-share", kInAuto, 0.35, 0, 1,
     "the part of the variables that branch-and-cut fixes before it presolves again"},
    {"plunge-depth", kInAuto, 0.5, 0, 1, "a plunge ends once its bound has gone this part of the way across the gap"},
    {"plunge-conflicts", kInAuto, 50, 1, 1e9, "and not before it has had so many conflicts"},
    {"queue-megabytes", kInAuto, 256, 0, 1e6, "the memory for open nodes, past which the search is depth-first"},
    {"dive-share", kInAuto, 0.2, 1e-3, 100, "the part of the LP's work for dives in the tree, if each were a success"},
    // The look-ahead. More passes give fewer nodes, and dearer ones.
    {"dual-passes", kInAuto, 2, 1, 100, "passes of dual ascent at a node of the look-ahead"},
    {"score-passes", kInAuto | kInPaper, 3, 1, 100, "passes that score its literals"},
    {"probe-sweeps", kInAuto | kInPaper, 8, 2, 100, "passes that propagate its probes"},
    // Cores and solutions
    {"stratum-ratio", kInAuto | kInCore, 3, 2, 1e9,
     "the heaviest weight of a stratum over the lightest: more cores, but lighter ones"},
    {"cores-per-round", kInAuto, 4, 1, 1000, "cores between two solves of the LP over cores"},
    {"fresh-start", kInAuto, 0.75, 0, 1,
     "the chance that a local search without hard clauses starts anew after a vain round"},
    {"lp-moves", kInAuto, 15, 1, 1e6, "an LP neighbourhood gets one part in this many of their work so far"},
    {"core-moves", kInAuto, 200, 1, 1e6, "the same for a neighbourhood that is solved by cores"},
});

/// The line of a name, found while compiling.
struct Parameter {
  consteval Parameter(const char* name)  // NOLINT(google-explicit-constructor)
      : line(*std::ranges::find(kParameters, name, &ParameterLine::name)) {}

  ParameterLine line;
};

template <typename Number = double>
Number parameter(const Options& options, const Parameter& which) {
  const auto& given = options.parameters;
  const auto found = given.empty() ? given.end() : given.find(std::string(which.line.name));
  return static_cast<Number>(found == given.end() ? which.line.standard : found->second);
}

/// Throws std::invalid_argument unless the parameter exists and can have this value.
void check_parameter(const std::string& name, double value);

}  // namespace clausecut
