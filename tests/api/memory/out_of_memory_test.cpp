// A program of its own, because it replaces the allocator with one that fails on request.
#include <atomic>
#include <cstdlib>
#include <new>

#include "api/reference.h"

namespace {

// The allocation that takes this from 1 to 0 fails.
std::atomic<std::int64_t> allocations_until_failure = 0;

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return allocations_until_failure-- == 1 ? nullptr : std::malloc(std::max<std::size_t>(size, 1));
}
void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { operator delete(memory); }

namespace clausecut::testing {
namespace {

// Says whether `action` threw std::bad_alloc.
template <typename Action>
bool fail_allocation(std::int64_t number, Action action) {
  bool thrown = false;
  allocations_until_failure = number;
  try {
    action();
  } catch (const std::bad_alloc&) {
    thrown = true;
  }
  allocations_until_failure = 0;
  return thrown;
}

TEST(OutOfMemory, ASolveReportsOnlyWhatIsTrueAndTheNextOneSucceeds) {
  const Seeds seeds(1500);
  int cut_short = 0;
  for (std::uint64_t seed = seeds.first; seed < seeds.end; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Twins twins(seed, 10);
    twins.fill();
    if (twins.random.coin()) twins.solver.options().method = static_cast<Method>(twins.below(5));
    if (twins.below(8) == 0) twins.solver.options().threads = 2;
    Result result;
    if (!fail_allocation(1 + twins.below(twins.random.coin() ? 400 : 1500), [&] { result = twins.solver.solve(); })) {
      ASSERT_TRUE(twins.reference.confirms(result, {}, result.out_of_memory));
    }
    cut_short += result.out_of_memory && result.has_solution() ? 1 : 0;
    ASSERT_TRUE(twins.reference.confirms(twins.solver.solve(), {}, false));
  }
  EXPECT_GT(cut_short, 0);
}

TEST(OutOfMemory, AChangeThatFailsLeavesNoTrace) {
  const std::vector<std::function<void(Solver&)>> changes{
      [](Solver& solver) {
        solver.add_hard({-1, -1});
      },
      [](Solver& solver) {
        solver.add_soft({-1, -1}, 1);
      },
      [](Solver& solver) {
        solver.add_cardinality({1, 2}, Relation::kEqual, 2);
      },
      [](Solver& solver) {
        solver.add_linear_if({1}, {{1, 2}, {1, 3}}, Relation::kEqual, 1);
      },
      [](Solver& solver) {
        solver.add_soft_linear({{2, 1}, {3, 2}, {4, 3}}, Relation::kEqual, 5, 1);
      },
  };
  for (const auto& change : changes) {
    for (int number = 1;; ++number) {
      Solver solver;
      solver.add_soft({1}, 5);
      if (!fail_allocation(number, [&] { change(solver); })) break;
      solver.add_hard({1, 1});
      EXPECT_EQ(solver.add_soft({1}, 7), 1U);
      const Result result = solver.solve();
      EXPECT_TRUE(result.cost == 0 && result.model == Assignment{true});
    }
  }
}

}  // namespace
}  // namespace clausecut::testing
