#pragma once

#include <array>
#include <string>
#include <string_view>

#include "clausecut/options.h"

namespace clausecut {

/// Sets of methods, as bits. The paper's are kLcca, kIcca and kMilp.
inline constexpr unsigned kInAuto = 1;
inline constexpr unsigned kInCore = 2;
inline constexpr unsigned kInPaper = 4;
inline unsigned family_of(Method method) {
  return method == Method::kAuto ? kInAuto : method == Method::kCore ? kInCore : kInPaper;
}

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
  kIntegerLp,
  kIntegerLearning,
  kIntegerMoves,
  kPaths,
  kRows,
  kParity,
};

inline constexpr auto kTechniqueNames = std::to_array<std::string_view>(
    {"components",     "presolve",    "local-search", "improvement",      "cores",
     "tree",           "lookahead",   "dual-ascent",  "semidefinite",     "colouring",
     "elimination",    "lp",          "cliques",      "zero-half",        "exchange",
     "hardening",      "at-most-one", "case-split",   "clause-cuts",      "lp-learning",
     "cutting-planes", "covers",      "mir",          "gomory",           "neighbourhoods",
     "descent",        "symmetry",    "integer-lp",   "integer-learning", "integer-moves",
     "paths",          "rows",        "parity"});

/// The methods that have it, and can do without it.
inline unsigned methods_with(Technique technique) {
  switch (technique) {
    case Technique::kComponents:
    case Technique::kPresolve:
    case Technique::kExchange:
    case Technique::kHardening:
    case Technique::kAtMostOne:
    case Technique::kSymmetry:
      return kInAuto | kInCore;
    case Technique::kLookahead:
    case Technique::kCaseSplit:
      return kInAuto | kInPaper;
    default:
      return kInAuto;
  }
}

inline std::string_view name_of(Technique technique) { return kTechniqueNames[static_cast<std::size_t>(technique)]; }

/// A string look-up: ask once, outside any loop.
inline bool uses(const Options& options, Technique technique) {
  return !options.without.contains(std::string(name_of(technique)));
}

}  // namespace clausecut
