#include "sat/watches.h"

#include <gtest/gtest.h>

#include "base/random.h"

namespace clausecut::testing {
namespace {

TEST(Watches, BehaveAsSeparateVectors) {
  constexpr Variable kCount = 20;
  Random random(1);
  sat::Watches watches;
  watches.grow(kCount);
  std::vector<std::vector<sat::ClauseRef>> expected(watches.size());
  for (sat::ClauseRef ref = 0; ref < 20'000; ++ref) {
    // The first literals come most often, so they leave outgrown blocks to the others.
    const Literal literal(static_cast<Variable>(random.below(1 + random.below(kCount))), random.coin());
    std::vector<sat::ClauseRef>& refs = expected[literal.index()];
    if (random.below(200) == 0) {
      refs.resize(refs.size() / 2);
      watches.truncate(literal, watches[literal].data() + refs.size());
    }
    refs.push_back(ref);
    watches.add(literal, {literal, ref});
  }
  for (std::uint32_t index = 0; index < expected.size(); ++index) {
    EXPECT_TRUE(std::ranges::equal(watches[Literal::from_index(index)], expected[index], {}, &sat::Watch::ref));
  }
}

}  // namespace
}  // namespace clausecut::testing
