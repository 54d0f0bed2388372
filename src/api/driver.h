#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "api/carryover.h"
#include "api/listing.h"
#include "api/query.h"
#include "clausecut/solver.h"
#include "model/encoding.h"
#include "model/problem.h"
#include "schedule/optimize.h"

namespace clausecut {

class IntegerDriver;

/// Throws std::invalid_argument if no proof can be written for the problem.
void require_provable(const Problem& problem);

/// What is behind a Solver: the problem, its encoding, and what earlier solves have left. It takes literals and
/// assignments of the Problem, and gives solutions as the user sees them.
class Driver {
 public:
  explicit Driver(Problem problem = {}, Optimizer optimizer = optimize);
  ~Driver();

  const Problem& problem() const { return problem_; }
  /// Throws std::logic_error during a solve, as do the others up to interrupt().
  Problem& change_problem();
  /// Takes the user's assignment, as auxiliaries may be added before it is used.
  void set_start(const Assignment& assignment, const std::vector<std::int64_t>& integers = {});
  Result solve(const Clause& assumptions);
  /// Takes the user's assumptions, for the same reason.
  LexicographicResult solve_lexicographic(const std::vector<Objective>& objectives,
                                          const std::vector<int>& assumptions);
  FailedAssumptions failed_assumptions(bool minimal);
  /// In these two, `distinct_on` stands in for the member of `which`.
  EnumerationResult enumerate(const Enumeration& which, const Clause& distinct_on,
                              const std::function<bool(const Solution&)>& visit, const Clause& assumptions);
  void start_enumeration(const Enumeration& which, const Clause& distinct_on, const Clause& assumptions);
  Result next_solution();
  void interrupt() noexcept { interrupted_ = true; }

  Options& options() { return settings_.options; }
  Extensions& extensions() { return settings_.extensions; }
  /// The file that a proof is about, where the problem was read from one that the checker can read too.
  void set_statement(io::Statement statement) { settings_.statement = std::move(statement); }
  Callbacks& callbacks() { return callbacks_; }

 private:
  void require_idle() const;
  Result prove_with_top_lowered();
  /// Runs one call under its limits. False if memory ran out.
  bool supervise(const std::function<void(Supervisor&)>& call);
  /// The same for a call that searches for `result`, which it then puts in the user's terms.
  void run(Result& result, const std::function<void(Supervisor&)>& search);
  /// The same for a question about integers, which `ask` puts to integers_.
  template <typename Answer>
  Answer ask_about_integers(const std::function<Answer()>& ask);
  void remember(const Result& result);
  /// Ends what the last question has left open.
  void begin_question(const Clause& assumptions);
  void note_answer(Status status, const Statistics& statistics);
  std::optional<Assignment> take_start();

  Problem problem_;
  Settings settings_;
  Callbacks callbacks_;
  std::optional<Assignment> start_;
  /// With integers: where the next question starts, and the last question.
  std::optional<Solution> integer_start_;
  std::unique_ptr<IntegerDriver> integers_;
  struct Derived {
    Encoding encoding;
    Carryover carryover;
  };
  Derived& derived() { return derived_ ? *derived_ : derived_.emplace(); }
  std::optional<Derived> derived_;        // dropped if an exception may have left it half changed
  std::unique_ptr<Listing> listing_;      // of start_enumeration; it refers to derived_
  std::vector<int> assumed_;              // by the user, in the last question
  std::optional<Statistics> refutation_;  // of the search that found no solution under them
  std::atomic<bool> solving_ = false;
  std::atomic<bool> interrupted_ = false;
};

}  // namespace clausecut
