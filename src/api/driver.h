#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "api/carryover.h"
#include "api/query.h"
#include "clausecut/solver.h"
#include "model/encoding.h"
#include "model/problem.h"

namespace clausecut {

/// What is behind a Solver: the problem, its encoding, and what earlier solves have left.
class Driver {
 public:
  explicit Driver(Problem problem = {}, Optimizer optimizer = optimize);

  const Problem& problem() const { return problem_; }
  /// Throws std::logic_error during a solve, as do the next three.
  Problem& change_problem();
  void set_start(const Assignment& assignment);
  Result solve(const Clause& assumptions);
  /// `distinct_on` stands in for the member of `which`.
  EnumerationResult enumerate(const Enumeration& which, ClauseView distinct_on,
                              const std::function<bool(const Solution&)>& visit, const Clause& assumptions);
  void interrupt() noexcept { interrupted_ = true; }

  Options& options() { return settings_.options; }
  Extensions& extensions() { return settings_.extensions; }
  Callbacks& callbacks() { return callbacks_; }

 private:
  void require_idle() const;
  /// Finds the best solution into `result`, and then lets `go_on` search further.
  void run(const Clause& assumptions, Result& result, const std::function<void(Query&, Supervisor&)>& go_on);
  void conclude(Result& result) const;

  Problem problem_;
  Settings settings_;
  Callbacks callbacks_;
  std::optional<Assignment> start_;
  struct Derived {
    Encoding encoding;
    Carryover carryover;
  };
  std::optional<Derived> derived_;  // dropped if an exception may have left it half changed
  std::atomic<bool> solving_ = false;
  std::atomic<bool> interrupted_ = false;
};

}  // namespace clausecut
