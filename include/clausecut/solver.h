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

struct IntegerTerm {
  std::int64_t coefficient = 0;
  Integer integer;
};

/// How a file has declared an integer.
struct IntegerName {
  std::string name;
  /// Its value counts units of 10^-`decimals`. That is 0 but for some continuous columns.
  int decimals = 0;
};

/// Any member may be empty. What one throws ends the solve and reaches its caller. With several threads they may be
/// called from any of them: `should_stop` at any time, the others one at a time.
struct Callbacks {
  /// Gets each solution that is better than those before it in this solve.
  std::function<void(const Solution& solution)> on_solution;
  /// Gets the proven lower bound whenever it rises.
  std::function<void(Cost bound)> on_lower_bound;
  /// Asked about once a millisecond.
  std::function<bool()> should_stop;
  /// Takes the place of on_lower_bound if Solver::maximizes(): gets the proven upper bound whenever it falls.
  std::function<void(Cost bound)> on_upper_bound = nullptr;
  /// Constraints that are too many to add in advance. It gets each candidate, with a value for every declared variable,
  /// and returns constraints that this violates, over Literal::from_dimacs. None makes it a solution.
  std::function<std::vector<Inequality>(const Solution& candidate)> lazy_constraints = nullptr;
};

/// Which solutions Solver::enumerate lists.
struct Enumeration {
  /// Only the optima, or all solutions from the best on.
  bool only_optima = true;
  std::size_t limit = std::numeric_limits<std::size_t>::max();
  /// Solutions that agree on these variables count as one. Empty: on all. A variable that occurs in no clause and no
  /// constraint never tells solutions apart.
  std::vector<int> distinct_on;
  /// The integers among them.
  std::vector<Integer> distinct_on_integers = {};
};

struct EnumerationResult {
  /// What a solve would have returned, but with the statistics of the whole enumeration.
  Result best;
  /// The solutions that were listed.
  std::size_t count = 0;
  /// Whether it is proven that there are no more.
  bool complete = false;
};

/// The numbers of some soft clauses. Its cost is the weight of those that are falsified.
using Objective = std::vector<std::size_t>;

/// The best solution by several objectives. `cost` counts all soft clauses, as Solver::evaluate does.
struct LexicographicResult : Solution {
  /// kOptimum if it is proven best by all of them.
  Status status = Status::kUnknown;
  /// By objective. Empty with no solution.
  std::vector<Cost> costs;
  std::vector<std::string> exact_costs;
  /// So many of them, from the first on, are proven optimal.
  std::size_t proven = 0;
  /// These three are as in Result.
  std::vector<std::size_t> falsified;
  Statistics statistics;
  bool out_of_memory = false;
};

/// Assumptions that cannot all hold, in the order in which they were given. Empty: there is no solution at all.
struct FailedAssumptions {
  std::vector<int> literals;
  /// Whether it is proven that there is a solution if any one of them is left out.
  bool minimal = false;
};

/// A problem as plain data. Variables past the user's are the solver's own, for products and the like.
struct ProblemData {
  int variable_count = 0;
  std::vector<std::vector<int>> hard;
  /// Over Literal::from_dimacs. An equation is two of them.
  std::vector<Inequality> rows;
  std::vector<std::vector<int>> soft;
  /// By soft clause, exactly, in decimal notation.
  std::vector<std::string> weights;
};

struct FileOptions {
  /// Read the clauses of a `p cnf` file as hard, not as soft with weight 1.
  bool hard_cnf = false;
  /// Gets "FILE:LINE: cause" for what is suspect but has only one reading.
  std::function<void(const std::string& message)> on_warning;
};

/// An exact, incremental solver for weighted partial MaxSAT and integer programs. Literals are DIMACS numbers: n or -n
/// for variable n.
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

  /// Reads WCNF, CNF, OPB, WBO, LP or MPS, plain or compressed; "-" is standard input. Throws std::system_error if the
  /// file cannot be opened, and std::invalid_argument, as "FILE:LINE: cause", if it is broken.
  static Solver from_file(const std::string& path, const FileOptions& options = {});

  /// Whether the file says `max:`. Costs are then summed from the weights as ever, but the largest is the best.
  bool maximizes() const;
  /// Position n - 1 holds the file's name for variable n. Empty if the file numbers its variables from 1.
  const std::vector<std::string>& variable_names() const;
  /// By Integer::index. Each column of an LP or MPS file is an integer.
  std::vector<IntegerName> integer_names() const;

  /// The largest variable that was declared or used.
  int variable_count() const;
  /// Declares the variable after that one, and returns it.
  int new_variable();
  /// Makes variable_count() at least `count`.
  void declare_variables(int count);
  /// Weights and costs count units of 10^-decimals(). It starts at 0, or at what a file's weights need.
  int decimals() const;
  /// Moves to another unit, of at most 400 places, and scales the weights so far to match. None may lose a digit.
  void set_decimals(int decimals);

  void add_hard(const std::vector<int>& clause);
  /// Falsifying the clause costs `weight`, so a negative one is a reward. Returns the clause's number: 0, 1, 2 and so
  /// on.
  std::size_t add_soft(const std::vector<int>& clause, std::int64_t weight = 1);
  /// Adds `coefficient` to the cost if `literal` holds. This is the soft clause {-literal}.
  std::size_t add_objective_term(int literal, std::int64_t coefficient);
  /// Throws std::out_of_range if there is no such soft clause.
  void set_weight(std::size_t soft, std::int64_t weight);
  /// Bounds the number of true literals.
  void add_cardinality(const std::vector<int>& literals, Relation relation, std::int64_t bound);
  /// Bounds the sum of the coefficients of the true literals. Ignoring signs, they sum to less than 2^63.
  void add_linear(const std::vector<LinearTerm>& terms, Relation relation, std::int64_t bound);
  /// The same, but only in the solutions in which all of `conditions` hold. The coefficients may have any sum.
  void add_linear_if(const std::vector<int>& conditions, const std::vector<LinearTerm>& terms, Relation relation,
                     std::int64_t bound);
  /// The same as a soft clause: violating it costs `weight`. Returns its number. It needs no variable of the user's.
  std::size_t add_soft_linear(const std::vector<LinearTerm>& terms, Relation relation, std::int64_t bound,
                              std::int64_t weight = 1);

  /// Ignoring signs, the bounds are below 2^62. A search derives one that is missing, and throws std::invalid_argument
  /// if it cannot.
  Integer new_integer(std::optional<std::int64_t> lower, std::optional<std::int64_t> upper);
  /// Bounds a sum of integers and `literals`, in the solutions in which all of `conditions` hold. These two throw
  /// std::out_of_range if there is no such integer.
  void add_integer_linear(const std::vector<IntegerTerm>& terms, Relation relation, std::int64_t bound,
                          const std::vector<LinearTerm>& literals = {}, const std::vector<int>& conditions = {});
  /// Adds `coefficient` times the integer to the cost. The term is numbered among the soft clauses.
  std::size_t add_integer_objective_term(Integer integer, std::int64_t coefficient);

  /// A copy of what was read and added, with integers in binary. Constraints that a unit clause has retired may be
  /// missing.
  ProblemData problem() const;
  /// The cost of an assignment, or nothing if it is no solution. Variables past its end are false, and integers 0.
  std::optional<Cost> evaluate(const Assignment& assignment, const std::vector<std::int64_t>& integers = {}) const;
  /// The next solve starts from this assignment, or from a repair of it. Variables past its end are false.
  void set_start(const Assignment& assignment, const std::vector<std::int64_t>& integers = {});

  /// A solve reads these three as it starts.
  Options& options();
  Callbacks& callbacks();
  Extensions& extensions();

  /// Minimises the cost over the solutions in which the assumptions hold. They last for this call.
  Result solve(const std::vector<int>& assumptions = {});
  /// Minimises the first objective, among its optima the second, and so on. Soft clauses in none of them play no part.
  /// The time limit is for the whole call; the callbacks follow each objective in turn. The problem stays as it is.
  LexicographicResult solve_lexicographic(const std::vector<Objective>& objectives,
                                          const std::vector<int>& assumptions = {});
  /// Explains the last solve, and throws std::logic_error unless that ended with kUnsatisfiable. This is a search of
  /// its own: a short one, or for a `minimal` set one that only a stop ends early. A further call goes on from its
  /// result.
  FailedAssumptions failed_assumptions(bool minimal = false);
  /// Hands solutions to `visit` in order of cost, each once its rank is proven, until it returns false. The time limit
  /// is for the whole call; on_solution and on_lower_bound follow the search for the first. The problem stays as it is.
  EnumerationResult enumerate(const Enumeration& which, const std::function<bool(const Solution&)>& visit,
                              const std::vector<int>& assumptions = {});
  /// Opens the same enumeration for next_solution(). A change of the problem, or any other search, ends it.
  void start_enumeration(const Enumeration& which, const std::vector<int>& assumptions = {});
  /// kOptimum with the next solution, kUnsatisfiable if no more are to be listed, or kUnknown after a stop, from which
  /// a further call goes on. The time limit is for each call. Throws std::logic_error if no enumeration is open.
  Result next_solution();
  /// Stops the solve that is running, or else the next one. Safe from any thread and from a signal handler.
  void interrupt() noexcept;

 private:
  std::unique_ptr<Driver> driver_;
};

}  // namespace clausecut
