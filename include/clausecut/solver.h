#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "clausecut/extensions.h"
#include "clausecut/options.h"
#include "clausecut/relation.h"
#include "clausecut/result.h"

namespace clausecut {

class Driver;

/// As in "0.1.0".
std::string_view version();

struct LinearTerm {
  std::int64_t coefficient = 0;
  int literal = 0;
};

/// Any member may be empty. What one throws ends the solve and reaches its caller. With several threads they may be
/// called from any of them: the first two one at a time, `should_stop` at any time.
struct Callbacks {
  /// Gets each solution that is better than those before it in this solve.
  std::function<void(const Solution& solution)> on_solution;
  /// Gets the proven lower bound whenever it rises.
  std::function<void(Cost bound)> on_lower_bound;
  /// Asked about once a millisecond.
  std::function<bool()> should_stop;
};

/// Which solutions Solver::enumerate lists.
struct Enumeration {
  /// Only the optima, or all solutions from the best on.
  bool only_optima = true;
  std::size_t limit = std::numeric_limits<std::size_t>::max();
  /// Solutions that agree on these variables count as one. Empty: on all. A variable that occurs in no clause and no
  /// constraint never tells solutions apart.
  std::vector<int> distinct_on;
};

struct EnumerationResult {
  /// What a solve would have returned, but with the statistics of the whole enumeration.
  Result best;
  /// The solutions that were listed.
  std::size_t count = 0;
  /// Whether it is proven that there are no more.
  bool complete = false;
};

struct FileOptions {
  /// Read the clauses of a `p cnf` file as hard, not as soft with weight 1.
  bool hard_cnf = false;
  /// Gets "FILE:LINE: cause" for what is suspect but has only one reading.
  std::function<void(const std::string& message)> on_warning;
};

/// An exact, incremental solver for weighted partial MaxSAT. Literals are DIMACS numbers: n or -n for variable n.
///
/// A call that throws leaves the problem as it was. Literal 0 or a variable past kMaxVariables gives
/// std::invalid_argument, a number past its limit std::overflow_error, and changing or starting a solver that is
/// solving std::logic_error. One thread at a time may use a solver, save for interrupt(); solvers share nothing.
class Solver {
 public:
  explicit Solver(Options options = {});
  /// For the front ends that are built with the library.
  explicit Solver(std::unique_ptr<Driver> driver);
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  /// Reads WCNF, CNF or OPB, plain or compressed; "-" is standard input. Throws std::system_error if the file cannot
  /// be opened, and std::invalid_argument, as "FILE:LINE: cause", if it is broken.
  static Solver from_file(const std::string& path, const FileOptions& options = {});

  /// The largest variable that was declared or used.
  int variable_count() const;
  /// Declares the variable after that one, and returns it.
  int new_variable();
  /// Makes variable_count() at least `count`.
  void declare_variables(int count);
  /// Weights and costs count units of 10^-decimals(). It starts at 0, or at what a file's weights need.
  int decimals() const;
  /// Moves to another unit, of at most 18 places, and scales the weights so far to match. None may lose a digit.
  void set_decimals(int decimals);

  void add_hard(const std::vector<int>& clause);
  /// Falsifying the clause costs `weight`, so a negative one is a reward. Ignoring signs, each weight is below 2^63 and
  /// their sum below 2^64. Returns the clause's number: 0, 1, 2 and so on.
  std::size_t add_soft(const std::vector<int>& clause, std::int64_t weight = 1);
  /// Adds `coefficient` to the cost if `literal` holds. This is the soft clause {-literal}.
  std::size_t add_objective_term(int literal, std::int64_t coefficient);
  /// Throws std::out_of_range if there is no such soft clause.
  void set_weight(std::size_t soft, std::int64_t weight);
  /// Bounds the number of true literals.
  void add_cardinality(const std::vector<int>& literals, Relation relation, std::int64_t bound);
  /// Bounds the sum of the coefficients of the true literals. Ignoring signs, they sum to less than 2^63.
  void add_linear(const std::vector<LinearTerm>& terms, Relation relation, std::int64_t bound);

  /// The cost of an assignment, or nothing if it is no solution. Variables past its end are false.
  std::optional<Cost> evaluate(const Assignment& assignment) const;
  /// The next solve starts from this assignment, or from a repair of it. Variables past its end are false.
  void set_start(const Assignment& assignment);

  /// A solve reads these three as it starts.
  Options& options();
  Callbacks& callbacks();
  Extensions& extensions();

  /// Minimises the cost over the solutions in which the assumptions hold. They last for this call.
  Result solve(const std::vector<int>& assumptions = {});
  /// Hands solutions to `visit` in order of cost, each once its rank is proven, until it returns false. The time limit
  /// is for the whole call; on_solution and on_lower_bound follow the search for the first. The problem stays as it is.
  EnumerationResult enumerate(const Enumeration& which, const std::function<bool(const Solution&)>& visit,
                              const std::vector<int>& assumptions = {});
  /// Stops the solve that is running, or else the next one. Safe from any thread and from a signal handler.
  void interrupt() noexcept;

 private:
  std::unique_ptr<Driver> driver_;
};

}  // namespace clausecut
