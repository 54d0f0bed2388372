#pragma once

#include <array>
#include <string>
#include <string_view>

#include "clausecut/options.h"

namespace clausecut {

/// The parts of the search that Options::without can leave out.
enum class Technique {
  kComponents,
  kPresolve,
  kLocalSearch,
  kImprovement,
  kCores,
  kTree,
  kLookahead,
  kDualAscent,
  kSemidefinite,
  kColouring,
  kElimination,
  kLp,
  kCliques,
  kZeroHalf,
  kExchange,
  kHardening,
  kAtMostOne,
  kCaseSplit,
  kClauseCuts,
  kLpLearning,
  kCuttingPlanes,
  kCovers,
  kMir,
  kGomory,
  kNeighbourhoods,
  kDescent,
  kSymmetry,
};

inline constexpr auto kTechniqueNames = std::to_array<std::string_view>(
    {"components",  "presolve",     "local-search", "improvement",    "cores",       "tree",        "lookahead",
     "dual-ascent", "semidefinite", "colouring",    "elimination",    "lp",          "cliques",     "zero-half",
     "exchange",    "hardening",    "at-most-one",  "case-split",     "clause-cuts", "lp-learning", "cutting-planes",
     "covers",      "mir",          "gomory",       "neighbourhoods", "descent",     "symmetry"});

inline std::string_view name_of(Technique technique) { return kTechniqueNames[static_cast<std::size_t>(technique)]; }

/// A string look-up: ask once, outside any loop.
inline bool uses(const Options& options, Technique technique) {
  return !options.without.contains(std::string(name_of(technique)));
}

}  // namespace clausecut
