#include <atomic>
#include <set>

#include "api/driver.h"
#include "api/expectation.h"
#include "api/reference.h"
#include "base/parameter.h"
#include "base/technique.h"
#include "model/snapshot.h"
#include "schedule/optimize.h"
#include "search/relaxation/separators.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

struct Abandoned {};

// One random sequence of changes and questions, each answer checked by brute force.
class Sequence : private Twins {
 public:
  Sequence(std::uint64_t seed, bool lazy) : Twins(seed, 9), lazy_(lazy) {
    adopt({});
    if (lazy) {
      solver.declare_variables(variables);
      reference.use_all();
      change_options();
    }
    if (random.coin()) fill();
  }

  void step() {
    switch (below(19)) {
      case 0:
      case 1:
        return lazy_ && below(4) != 0 ? add_lazy() : add_hard();
      case 2:
      case 3:
      case 4:
        return add_soft();
      case 5:
      case 6:
        return reweight();
      case 7:
        return boost();
      case 8:
        return random.coin() ? add_linear() : change_options();
      case 9:
        return random.coin() ? start_somewhere() : make_refused_change();
      case 10:
        return random.coin() ? enumerate() : abandon_solve();
      case 11:
        return random.coin() ? add_soft_linear() : add_linear_if();
      case 12:
        return random.coin() ? solve_lexicographic() : enumerate_lazily();
      case 13:
        return below(4) == 0 ? go_on_with_a_copy() : solve();
      case 14:
        return solve_within_limits();
      default:
        return solve();
    }
  }

 private:
  void adopt(Problem problem) {
    auto driver = std::make_unique<Driver>(std::move(problem));
    driver_ = driver.get();
    solver = Solver(std::move(driver));
  }

  void go_on_with_a_copy() { adopt(restore_snapshot(take_snapshot(driver_->problem()))); }

  void boost() {
    for (std::size_t count = reference.weights().size(); count > 0; --count) reweight();
    solve();
  }

  void change_options() {
    Options& options = solver.options() = {};
    if (random.coin()) options.method = static_cast<Method>(below(5));
    if (below(lazy_ ? 4 : 16) == 0) options.threads = 2;
    std::vector<std::shared_ptr<Separator>>& separators = solver.extensions().separators = {};
    while (options.method != Method::kCore && below(3) == 0) {
      separators.push_back(below(8) == 0 ? make_short_clause_separator()
                                         : built_in_separator(kSeparatorNames[random.below(kSeparatorNames.size())]));
    }
    options.check_cuts = random.coin();
    options.tree_cuts = !separators.empty() && random.coin();
    const auto applies = [&](unsigned methods) { return (methods & family_of(options.method)) != 0; };
    for (std::size_t at = 0; at < kTechniqueNames.size(); ++at) {
      const auto technique = static_cast<Technique>(at);
      const bool spared = !separators.empty() && technique > Technique::kElimination;
      if (below(3) == 0 && applies(methods_with(technique)) && !spared) options.without.emplace(name_of(technique));
    }
    for (const ParameterLine& line : kParameters) {
      // The larger end of a share or a delay only makes the search slow.
      const double value = random.coin() ? line.least : std::min(line.most, 4 * line.standard);
      if (below(8) == 0 && applies(line.methods)) options.parameters[std::string(line.name)] = value;
    }
  }

  void start_somewhere() {
    Assignment start(solver.variable_count());
    std::generate(start.begin(), start.end(), [&] { return random.coin(); });
    EXPECT_TRUE(lazy_ || solver.evaluate(start).value_or(kInfiniteCost) == reference.cost(Reference::bits_of(start)));
    solver.set_start(start);
  }

  void make_refused_change() {
    constexpr auto kLargest = std::numeric_limits<std::int64_t>::max();
    EXPECT_THROW(solver.add_hard({literal(), 0}), std::invalid_argument);
    EXPECT_THROW(solver.add_soft({variables + 1, 0}), std::invalid_argument);
    EXPECT_THROW(solver.add_linear({{kLargest, literal()}, {1, variables + 1}}, Relation::kEqual, 1),
                 std::overflow_error);
    EXPECT_THROW(solver.add_soft_linear({{2, literal()}, {3, variables + 1}, {4, 0}}, Relation::kEqual, 5),
                 std::invalid_argument);
    EXPECT_THROW(solver.add_linear_if({variables + 1}, {{1, 0}}, Relation::kEqual, 1), std::invalid_argument);
    EXPECT_THROW(solver.solve_lexicographic({{reference.weights().size()}}), std::out_of_range);
    EXPECT_LE(solver.variable_count(), variables);
  }

  // Half the time they are the last ones, with some more or one fewer.
  const Literals& next_assumptions() {
    if (random.coin()) assumptions_.clear();
    if (!assumptions_.empty() && random.coin()) assumptions_.erase(assumptions_.begin());
    while (below(3) == 0) assumptions_.push_back(literal());
    reference.note("c solve under", assumptions_);
    return assumptions_;
  }

  Callbacks& plain_callbacks() {
    Callbacks& callbacks = solver.callbacks() = {};
    if (lazy_) callbacks.lazy_constraints = lazy_constraints();
    return callbacks;
  }

  // Says whether the next call may stop early.
  bool arrange_stop() {
    Callbacks& callbacks = plain_callbacks();
    polls_left_ = below(12);
    switch (below(12)) {
      case 0:
        solver.interrupt();
        return true;
      case 1:
        callbacks.on_solution = [this](const Solution&) { solver.interrupt(); };
        return true;
      case 2:
        callbacks.on_lower_bound = [this](Cost) { solver.interrupt(); };
        return true;
      case 3:
        callbacks.should_stop = [this] { return --polls_left_ < 0; };
        return true;
      default:
        return false;
    }
  }

  void solve() {
    const bool may_stop = arrange_stop();
    const Literals& assumptions = next_assumptions();
    const Result result = solver.solve(assumptions);
    EXPECT_TRUE(reference.confirms(result, assumptions, may_stop));
    explain(result.status);
  }

  void solve_within_limits() {
    plain_callbacks();
    Options& options = solver.options();
    const bool by_nodes = options.method != Method::kCore && random.coin();
    if (by_nodes) options.node_limit = 1 + below(4);
    options.gap = by_nodes ? 0 : below(12) / 8.0;
    const Result result = solver.solve(next_assumptions());
    EXPECT_TRUE(reference.confirms(result, assumptions_, true));
    EXPECT_LE(result.statistics.nodes, options.node_limit.value_or(result.statistics.nodes));
    const auto size = std::max(1.0, std::abs(static_cast<double>(result.cost)));
    EXPECT_TRUE(by_nodes || static_cast<double>(result.cost - result.lower_bound) <= options.gap * size);
    options.gap = 0;
    options.node_limit.reset();
  }

  void explain(Status status) {
    if (status != Status::kUnsatisfiable) {
      EXPECT_THROW(solver.failed_assumptions(), std::logic_error);
      return;
    }
    if (below(4) == 0) add_soft_linear();
    const bool may_stop = arrange_stop();
    const bool minimal = random.coin();
    const FailedAssumptions failed = solver.failed_assumptions(minimal);
    EXPECT_TRUE(reference.optimum(failed.literals) == kInfiniteCost) << reference.log();
    EXPECT_TRUE(failed.minimal || !minimal || may_stop);
    for (const int literal : failed.literals) {
      EXPECT_GT(std::ranges::count(assumptions_, literal), 0);
      Literals rest = failed.literals;
      EXPECT_EQ(std::erase(rest, literal), 1U);
      EXPECT_TRUE(!failed.minimal || reference.optimum(rest) < kInfiniteCost) << reference.log();
    }
  }

  void solve_lexicographic() {
    std::vector<Objective> objectives(1 + below(3));
    for (std::size_t count = reference.weights().size(), step = 0; step < count; ++step) {
      objectives[random.below(objectives.size())].push_back(random.below(count));
    }
    const bool may_stop = arrange_stop();
    const Literals& assumptions = next_assumptions();
    const std::vector<Cost> best = reference.lexicographic_optimum(objectives, assumptions);
    const LexicographicResult result = solver.solve_lexicographic(objectives, assumptions);
    const Status proven = best.empty() ? Status::kUnsatisfiable : Status::kOptimum;
    const Status stopped = result.costs.empty() ? Status::kUnknown : Status::kSatisfiable;
    ASSERT_TRUE(result.status == proven || (may_stop && result.status == stopped)) << reference.log();
    EXPECT_EQ(result.proven == objectives.size(), result.status == Status::kOptimum);
    if (!result.costs.empty()) {
      const unsigned bits = Reference::bits_of(result.model);
      ASSERT_TRUE(result.cost < kInfiniteCost && result.cost == reference.cost(bits, assumptions)) << reference.log();
      EXPECT_TRUE(result.costs == reference.costs(bits, objectives));
      EXPECT_TRUE(std::equal(best.begin(), best.begin() + result.proven, result.costs.begin())) << reference.log();
    }
    explain(result.status);
  }

  void abandon_solve() {
    bool thrown = false;
    plain_callbacks().on_solution = [&](const Solution&) {
      thrown = true;
      throw Abandoned();
    };
    try {
      solver.solve(next_assumptions());
      EXPECT_FALSE(thrown);
    } catch (const Abandoned&) {
      EXPECT_TRUE(thrown);
    }
  }

  void enumerate() {
    const bool may_stop = arrange_stop();
    const Literals& assumptions = next_assumptions();
    Expectation expected(*this, assumptions, random.below(12));
    const auto visit = [&](const Solution& solution) { return expected.check(solution); };
    const Enumeration& which = expected.which;
    const EnumerationResult outcome = solver.enumerate(which, visit, assumptions);
    EXPECT_TRUE(reference.confirms(outcome.best, assumptions, may_stop));
    EXPECT_EQ(outcome.count, expected.seen.size());
    EXPECT_TRUE(!outcome.complete || outcome.count == expected.costs.size()) << reference.log();
    if (may_stop) return;
    EXPECT_EQ(outcome.count, std::min(which.limit, expected.costs.size())) << reference.log();
    EXPECT_TRUE(outcome.complete || outcome.count == which.limit);
  }

  // It goes on after each stop.
  void enumerate_lazily() {
    const Literals& assumptions = next_assumptions();
    Expectation expected(*this, assumptions, random.below(30));
    plain_callbacks();
    solver.start_enumeration(expected.which, assumptions);
    for (Status status = Status::kUnknown; status != Status::kUnsatisfiable && !::testing::Test::HasFailure();) {
      const bool may_stop = arrange_stop();
      const Result result = solver.next_solution();
      status = result.status;
      EXPECT_TRUE(status == Status::kUnknown ? may_stop : status == Status::kUnsatisfiable || expected.check(result));
      if (below(30) == 0) return;
    }
    EXPECT_EQ(expected.seen.size(), std::min(expected.which.limit, expected.costs.size())) << reference.log();
    add_soft();
    EXPECT_THROW(solver.next_solution(), std::logic_error);
  }

  bool lazy_;
  const Driver* driver_ = nullptr;
  Literals assumptions_;
  std::atomic<int> polls_left_ = 0;
};

void check_sequences(std::uint64_t count, bool lazy) {
  const Seeds seeds(count);
  for (std::uint64_t seed = seeds.first; seed < seeds.end && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Sequence sequence(seed, lazy);
    for (int step = 0; step < 30 && !::testing::Test::HasFailure(); ++step) ASSERT_NO_THROW(sequence.step());
  }
}

TEST(Incremental, EveryStepOfRandomSequencesAgreesWithBruteForce) { check_sequences(1500, false); }
TEST(Incremental, AgreesWithBruteForceUnderLazyConstraints) { check_sequences(600, true); }

// x1 or x2, at costs 1 and 3, with a search that can be watched.
class WatchedSolver : public ::testing::Test {
 protected:
  WatchedSolver() {
    solver.add_hard({1, 2});
    solver.add_objective_term(1, 1);
    solver.add_objective_term(2, 3);
  }

  std::function<void(const Search&)> before_search = [](const Search&) {};
  int searches = 0;
  Solver solver{std::make_unique<Driver>(Problem(), [this](const Search& search) {
    ++searches;
    before_search(search);
    optimize(search);
  })};
};

TEST_F(WatchedSolver, DoesNotSearchAgainAfterChangesThatSpareTheOptimum) {
  solver.solve();
  solver.add_hard({1, 3});
  solver.add_soft({-2, 4}, 5);
  solver.set_weight(1, 9);
  solver.set_weight(0, -2);
  const Result result = solver.solve({-2});
  EXPECT_TRUE(result.status == Status::kOptimum && result.cost == -2);
  EXPECT_EQ(searches, 1);
}

TEST_F(WatchedSolver, KeepsItsCoresWhileAllWeightsChange) {
  constexpr int kPairs = 10;
  for (int pair = 1; pair < kPairs; ++pair) {
    solver.add_hard({2 * pair + 1, 2 * pair + 2});
    for (const int variable : {2 * pair + 1, 2 * pair + 2}) solver.add_objective_term(variable, 1);
  }
  Random random(1);
  for (int round = 0; round < 10; ++round) {
    Cost optimum = 0;
    for (std::size_t pair = 0; pair < kPairs; ++pair) {
      const auto weights = {static_cast<int>(1 + random.below(99)), static_cast<int>(1 + random.below(99))};
      solver.set_weight(2 * pair, weights.begin()[0]);
      solver.set_weight(2 * pair + 1, weights.begin()[1]);
      optimum += std::min(weights);
    }
    const Result result = solver.solve();
    EXPECT_TRUE(result.status == Status::kOptimum && result.cost == optimum);
  }
  EXPECT_LE(searches, 2);
}

TEST_F(WatchedSolver, HandsASearchNoLongCoresOfQuiteOtherWeights) {
  solver.options().without.insert("cores");
  solver.add_hard({3, 4, 5});
  for (const int variable : {3, 4, 5}) solver.add_objective_term(variable, 1);
  before_search = [&](const Search& search) {
    search.store.add(clause({1, 2}), Validity::kImplied);
    search.store.add(clause({3, 4, 5}), Validity::kImplied);
  };
  solver.solve();
  std::set<Clause> inherited;
  before_search = [&](const Search& search) {
    std::size_t cursor = 0;
    for (const DerivedClause& known : search.store.read(cursor)) inherited.insert(known.literals);
  };
  for (const std::size_t soft : {2, 3, 4}) solver.set_weight(soft, 100);
  solver.solve();
  EXPECT_TRUE(inherited.contains(clause({1, 2})));
  EXPECT_FALSE(inherited.contains(clause({3, 4, 5})));
}

TEST_F(WatchedSolver, KeepsOnlyTheClausesThatAreImpliedWithoutAssumptions) {
  solver.add_hard({3, 4, 5});
  const auto marker = [](int number) {
    return Clause{Literal::from_dimacs(1), Literal::from_dimacs(2), Literal::from_dimacs(number)};
  };
  before_search = [&](const Search& search) {
    search.store.add(marker(3), Validity::kImplied);
    search.store.add(marker(4), Validity::kImproving);
  };
  solver.solve();
  before_search = [&](const Search& search) { search.store.add(marker(5), Validity::kImplied); };
  solver.solve({-1});
  std::set<Clause> inherited;
  before_search = [&](const Search& search) {
    std::size_t cursor = 0;
    for (const DerivedClause& clause : search.store.read(cursor)) inherited.insert(clause.literals);
  };
  solver.set_weight(0, 2);
  solver.solve();
  EXPECT_EQ(searches, 3);
  EXPECT_TRUE(inherited.contains(marker(3)));
  EXPECT_FALSE(inherited.contains(marker(4)) || inherited.contains(marker(5)));
}

TEST_F(WatchedSolver, ReportsTheBestSolutionWhenMemoryRunsOut) {
  before_search = [](const Search& search) {
    search.bounds.offer({false, true});
    throw std::bad_alloc();
  };
  const Result result = solver.solve();
  EXPECT_TRUE(result.out_of_memory && result.status == Status::kSatisfiable && result.cost == 3);
  EXPECT_EQ(result.falsified, std::vector<std::size_t>{1});
  before_search = [](const Search&) {};
  EXPECT_TRUE(solver.solve().cost == 1);
}

}  // namespace
}  // namespace clausecut::testing
