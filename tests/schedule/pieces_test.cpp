#include "schedule/pieces.h"

#include <gtest/gtest.h>

#include "schedule/optimize.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

/// The parts side by side, with their variables mixed.
CnfOpt disjoint_union(const std::vector<CnfOpt>& parts, Random& random) {
  CnfOpt whole;
  std::vector<Variable> places;
  for (const CnfOpt& part : parts) {
    for (Variable variable = 0; variable < part.variable_count(); ++variable)
      places.push_back(whole.add_variable(static_cast<int>(places.size()) + 1));
  }
  random.shuffle(places);
  Variable first = 0;
  for (const CnfOpt& part : parts) {
    const auto moved = [&](Literal literal) { return Literal(places[first + literal.variable()], literal.positive()); };
    for (std::uint32_t index = 0; index < part.weights.size(); ++index)
      whole.weights[moved(Literal::from_index(index)).index()] = part.weights[index];
    for (const ClauseView given : part.clauses) {
      Clause literals(given.size());
      std::ranges::transform(given, literals.begin(), moved);
      whole.clauses.add(literals);
    }
    whole.offset += part.offset;
    first += part.variable_count();
  }
  return whole;
}

/// Too wide for tables, and too hard for a first look.
CnfOpt hard_piece(Random& random) {
  constexpr Variable kVariables = 70;
  CnfOpt problem;
  for (Variable variable = 0; variable < kVariables; ++variable)
    problem.weights[Literal(problem.add_variable(1), random.coin()).index()] = 1 + random.below(20);
  while (problem.clauses.size() < 230) problem.clauses.add(random_clause(random, kVariables, 3));
  return problem;
}

TEST(Pieces, AgreeWithBruteForce) {
  Random random(21);
  int split = 0;
  for (int round = 0; round < 1000; ++round) {
    std::vector<CnfOpt> parts(2 + random.below(4));
    Cost optimum = 0;
    for (CnfOpt& part : parts) {
      part = random_cnfopt(random, 7);
      for (Weight& weight : part.weights) weight = std::min(weight, ~Weight{0} / 64);
      if (random.below(50) == 0) part.clauses.add(Clause());
      if (part.clauses.size() > 1 && random.below(4) != 0) part.clauses.truncate(part.clauses.size() / 2);
      optimum += brute_force_optimum(part);
    }
    if (optimum > kInfiniteCost / 2) optimum = kInfiniteCost;
    SearchRig rig(disjoint_union(parts, random));
    if (random.coin()) rig.options.without.insert("elimination");
    const Assignment start(rig.problem.variable_count(), true);
    if (rig.problem.is_model(start)) rig.bounds.offer(start);
    if (!try_pieces(rig.search, optimize, 1 + random.below(4))) continue;
    ++split;
    ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == optimum) << round;
  }
  EXPECT_GT(split, 400);
}

TEST(Pieces, HardOnesGetMoreEffortInEachPass) {
  Random random(22);
  const std::vector parts{hard_piece(random), hard_piece(random), hard_piece(random)};
  Cost optimum = 0;
  for (const CnfOpt& part : parts) {
    SearchRig rig(part);
    optimize(rig.search);
    optimum += rig.bounds.upper();
  }
  for (const int threads : {1, 2}) {
    SearchRig rig(disjoint_union(parts, random));
    rig.options.threads = threads;
    std::vector<Work> efforts;
    const auto reluctant = [&](const Search& piece) {
      efforts.push_back(piece.effort);
      EXPECT_TRUE(rig.bounds.lower() <= optimum && rig.bounds.upper() < kInfiniteCost);
      if (efforts.size() > parts.size()) optimize(piece);
    };
    ASSERT_TRUE(try_pieces(rig.search, reluctant, 1));
    EXPECT_TRUE(rig.bounds.closed() && rig.bounds.upper() == optimum);
    ASSERT_GT(efforts.size(), parts.size());
    EXPECT_GT(efforts.back(), efforts.front());
  }
}

TEST(Pieces, EndWithTrueBoundsIfNoSearchFinishes) {
  Random random(23);
  SearchRig rig(disjoint_union({hard_piece(random), hard_piece(random)}, random));
  const Optimizer idle = [](const Search&) {};
  ASSERT_TRUE(try_pieces(rig.search, idle, 1));
  EXPECT_TRUE(0 < rig.bounds.lower() && rig.bounds.lower() < rig.bounds.upper() && rig.bounds.upper() < kInfiniteCost);
}

TEST(Pieces, APieceStopsOnceTheWholeIsClosed) {
  Random random(25);
  SearchRig rig(disjoint_union({hard_piece(random), hard_piece(random)}, random));
  std::vector<bool> over;
  const auto close_whole = [&](const Search& piece) {
    over.push_back(piece.over());
    rig.bounds.raise_lower(rig.bounds.upper());
    over.push_back(piece.over());
  };
  ASSERT_TRUE(try_pieces(rig.search, close_whole, 1));
  EXPECT_EQ(over, (std::vector{false, true}));
}

TEST(Pieces, TheFirstLookUsesOnlyWhatTheOptionsAllow) {
  const auto look = [](Method method, const std::set<std::string>& without) {
    CnfOpt part;
    for (const int name : {1, 2, 3}) part.weights[Literal(part.add_variable(name), true).index()] = name;
    part.clauses.add(clause({1, 2, 3}));
    Random random(26);
    SearchRig rig(disjoint_union({part, part}, random));
    rig.options.method = method;
    rig.options.without.insert(without.begin(), without.end());
    try_pieces(
        rig.search, [](const Search&) {}, 1);
    return std::pair(rig.bounds.closed(), rig.statistics.cores > 0);
  };
  EXPECT_EQ(look(Method::kAuto, {}), std::pair(true, false));
  EXPECT_EQ(look(Method::kCore, {}), std::pair(true, true));
  EXPECT_EQ(look(Method::kAuto, {"cores", "elimination"}), std::pair(false, false));
}

TEST(Pieces, ASearchGivesUpAfterItsEffort) {
  Random random(24);
  SearchRig rig(hard_piece(random));
  rig.search.effort = 1;
  optimize(rig.search);
  EXPECT_FALSE(rig.bounds.closed());
}

}  // namespace
}  // namespace clausecut::testing
