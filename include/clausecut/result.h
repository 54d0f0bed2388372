#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "clausecut/cost.h"
#include "clausecut/literal.h"
#include "clausecut/statistics.h"

namespace clausecut {

/// The values are the exit codes of the command, which follow the MaxSAT Evaluations.
enum class Status {
  kUnknown = 0,         ///< Stopped with no solution.
  kSatisfiable = 10,    ///< Stopped with a solution.
  kUnsatisfiable = 20,  ///< There is no solution under the assumptions.
  kOptimum = 30,        ///< No solution under the assumptions is better.
  kUnbounded = 40,      ///< Integers without bounds make solutions better without end. None is given.
};

/// An integer variable of a Solver. They count from 0, apart from the Boolean variables.
struct Integer {
  std::size_t index = 0;
};

/// An assignment that was checked against the problem as it was given.
struct Solution {
  /// In units of 10^-Solver::decimals(). If Solver::maximizes(), it is the value that is maximised. It is exact, unless
  /// a file's weights together span some 30 digits or more, which no Cost holds: then it is within one unit.
  Cost cost = kInfiniteCost;
  /// Position n - 1 holds variable n, for every variable up to the largest that was declared, used or assumed.
  Assignment model;
  /// The cost in decimal notation, always exactly. Empty with no solution.
  std::string exact_cost = {};
  /// By Integer::index.
  std::vector<std::int64_t> integers = {};

  /// Whether a DIMACS literal holds. Throws std::out_of_range if the model does not have its variable.
  bool value(int literal) const;
  std::int64_t value(Integer integer) const { return integers.at(integer.index); }
};

/// The best solution of a solve, and what is known about it. With no solution, the cost is kInfiniteCost.
struct Result : Solution {
  Status status = Status::kUnknown;
  /// No solution under the assumptions costs less. If Solver::maximizes(), the optimum is at least this: the cost.
  Cost lower_bound = -kInfiniteCost;
  /// The soft clauses that the model falsifies, by the numbers that add_soft returned, ascending.
  std::vector<std::size_t> falsified;
  Statistics statistics;
  /// Whether the solve stopped because memory ran out. All else in the result is still true.
  bool out_of_memory = false;
  /// The optimum is at most this: the cost. If Solver::maximizes(), it is the proven bound.
  Cost upper_bound = kInfiniteCost;
  /// Why the files of Options::proof could not be written. Empty if they were, or were not asked for.
  std::string proof_error = {};

  bool has_solution() const { return status == Status::kSatisfiable || status == Status::kOptimum; }
};

}  // namespace clausecut
