#include <atomic>
#include <set>

#include "api/driver.h"
#include "api/reference.h"
#include "base/technique.h"

namespace clausecut::testing {
namespace {

struct Abandoned {};

// One random sequence of changes and questions, each answer checked by brute force.
class Sequence : private Twins {
 public:
  explicit Sequence(std::uint64_t seed) : Twins(seed, 9) {
    if (random.coin()) fill();
  }

  void step() {
    switch (below(16)) {
      case 0:
      case 1:
        return add_hard();
      case 2:
      case 3:
      case 4:
        return add_soft();
      case 5:
      case 6:
      case 7:
        return reweight();
      case 8:
        return random.coin() ? add_linear() : change_options();
      case 9:
        return random.coin() ? start_somewhere() : make_refused_change();
      case 10:
        return random.coin() ? enumerate() : abandon_solve();
      default:
        return solve();
    }
  }

 private:
  void change_options() {
    Options& options = solver.options() = {};
    if (random.coin()) options.method = static_cast<Method>(below(5));
    if (below(16) == 0) options.threads = 2;
    for (const std::string_view name : kTechniqueNames) {
      if (below(3) == 0) options.without.emplace(name);
    }
  }

  void start_somewhere() {
    Assignment start(solver.variable_count());
    std::generate(start.begin(), start.end(), [&] { return random.coin(); });
    EXPECT_TRUE(solver.evaluate(start).value_or(kInfiniteCost) == reference.cost(Reference::bits_of(start)));
    solver.set_start(start);
  }

  void make_refused_change() {
    constexpr auto kLargest = std::numeric_limits<std::int64_t>::max();
    EXPECT_THROW(solver.add_hard({literal(), 0}), std::invalid_argument);
    EXPECT_THROW(solver.add_soft({variables + 1}, -kLargest - 1), std::overflow_error);
    EXPECT_THROW(solver.add_linear({{kLargest, literal()}, {1, variables + 1}}, Relation::kEqual, 1),
                 std::overflow_error);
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

  // Says whether the next call may stop early.
  bool arrange_stop() {
    Callbacks& callbacks = solver.callbacks() = {};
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
    EXPECT_TRUE(reference.confirms(solver.solve(assumptions), assumptions, may_stop));
  }

  void abandon_solve() {
    bool thrown = false;
    solver.callbacks() = {};
    solver.callbacks().on_solution = [&](const Solution&) {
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
    Enumeration which{random.coin(), random.below(12), {}};
    unsigned mask = 0;
    for (const int number : literals(below(4))) {
      which.distinct_on.push_back(std::abs(number));
      mask |= 1U << (std::abs(number) - 1);
    }
    mask = reference.used() & (mask == 0 ? ~0U : mask);
    std::vector<Cost> expected = reference.ranking(assumptions, mask);
    if (which.only_optima)
      std::erase_if(expected, [best = reference.optimum(assumptions)](Cost c) { return c > best; });

    std::set<unsigned> seen;
    const auto visit = [&](const Solution& solution) {
      const unsigned bits = Reference::bits_of(solution.model);
      EXPECT_TRUE(seen.size() < expected.size() && solution.cost == expected[seen.size()]) << reference.log();
      EXPECT_TRUE(solution.cost == reference.cost(bits, assumptions) && seen.insert(bits & mask).second);
      return true;
    };
    const EnumerationResult outcome = solver.enumerate(which, visit, assumptions);
    EXPECT_TRUE(reference.confirms(outcome.best, assumptions, may_stop));
    EXPECT_EQ(outcome.count, seen.size());
    EXPECT_TRUE(!outcome.complete || outcome.count == expected.size()) << reference.log();
    if (may_stop) return;
    EXPECT_EQ(outcome.count, std::min(which.limit, expected.size())) << reference.log();
    EXPECT_TRUE(outcome.complete || outcome.count == which.limit);
  }

  Literals assumptions_;
  std::atomic<int> polls_left_ = 0;
};

TEST(Incremental, EveryStepOfRandomSequencesAgreesWithBruteForce) {
  const Seeds seeds(2000);
  for (std::uint64_t seed = seeds.first; seed < seeds.end; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Sequence sequence(seed);
    for (int step = 0; step < 30 && !HasFailure(); ++step) ASSERT_NO_THROW(sequence.step());
    if (HasFailure()) return;
  }
}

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
