#include <gtest/gtest.h>

#include <functional>
#include <memory>

#include "api/driver.h"
#include "engines/branch_and_cut/branch_and_cut.h"
#include "engines/clause_cuts/clause_cut_engine.h"
#include "engines/cores/core_search.h"
#include "engines/special/lookahead/lookahead.h"
#include "presolve/encodings/recover.h"
#include "presolve/presolve.h"
#include "proof/checker.h"
#include "proof/problems.h"
#include "schedule/optimize.h"
#include "schedule/parallel/workers.h"
#include "schedule/pieces.h"
#include "schedule/portfolio.h"
#include "support/spellings.h"

namespace clausecut::testing {
namespace {

CoreSide leading(Work shortest) {
  CoreSide side(shortest);
  side.lead();
  return side;
}

class Proofs : public ProofTest {
 protected:
  using Maker = std::function<std::unique_ptr<Engine>(const Search&)>;

  /// CLAUSECUT_PROOF_SEEDS multiplies the number of problems, for a longer hunt.
  static std::uint64_t scaled(std::uint64_t seeds) {
    const char* const factor = std::getenv("CLAUSECUT_PROOF_SEEDS");
    return factor == nullptr ? seeds : seeds * std::stoul(factor);
  }

  /// Returns how many were left open.
  int check(std::uint64_t seeds, const std::function<Options(Random&)>& choose, const Optimizer& optimizer = optimize,
            std::uint64_t first = 0) {
    int open = 0;
    for (std::uint64_t seed = first; seed < first + scaled(seeds) && !HasFailure(); ++seed) {
      Random random(~seed);
      Solver solver(std::make_unique<Driver>(problem_for_proof(seed), optimizer));
      solver.options() = proving(choose(random));
      // An effort that repeats, where a time limit would not.
      solver.callbacks().should_stop = [polls = 0]() mutable { return ++polls > 600; };
      const Result result = solver.solve();
      EXPECT_EQ(result.proof_error, "") << "seed " << seed;
      EXPECT_EQ(verdict(), bounds_of(result)) << "seed " << seed << ", " << solver.options().proof;
      open += result.lower_bound < result.upper_bound ? 1 : 0;
    }
    return open;
  }

  /// One engine alone, after presolve and on each piece unless the options say otherwise, for at most `effort`.
  static Optimizer alone(const Maker& make, Work effort) {
    const Optimizer run = [=](const Search& search) {
      const std::unique_ptr<Engine> engine = make(search);
      for (Work left = std::min(effort, search.effort); left > 0 && !search.over();) {
        left -= std::max<Work>(engine->run(20'000), 20'000);
      }
      engine->prove_bound();
    };
    return [run](const Search& search) {
      run_presolved(search, [&](const Search& presolved) { run_in_pieces(presolved, run); });
    };
  }

  void check_engine(const Maker& make, const std::vector<std::string>& optional) {
    const auto choose = [&](Random& random) {
      Options options;
      options.without = {"cores", "elimination"};
      if (random.coin()) options.without.insert("presolve");
      for (const std::string& name : optional) {
        if (random.below(4) == 0) options.without.insert(name);
      }
      return options;
    };
    EXPECT_LT(check(70, choose, alone(make, 30'000'000)), scaled(25));
    // Here a piece is presolved again, under units that cost more than its incumbent.
    check(1, choose, alone(make, 30'000'000), 273);
    EXPECT_GT(check(30, choose, alone(make, 100'000)), 0);
  }
};

TEST_F(Proofs, OfTheDefaultAreAccepted) {
  EXPECT_LT(check(140,
                  [](Random& random) {
                    Options options{.seed = random.below(3), .without = {}};
                    if (random.coin()) options.parameters = {{"delay", 0}, {"restart-gain", 0}};
                    if (random.below(8) == 0) options.parameters["huge-size"] = 10;
                    for (const std::string_view name : kTechniqueNames) {
                      if (random.below(8) == 0) options.without.emplace(name);
                    }
                    return options;
                  }),
            scaled(10));
}

TEST_F(Proofs, OfTheOtherMethodsAreAccepted) {
  EXPECT_LT(
      check(140,
            [](Random& random) {
              Options options;
              options.method = std::array{Method::kCore, Method::kLcca, Method::kIcca, Method::kMilp}[random.below(4)];
              if (options.method == Method::kCore) return options;
              options.tree_cuts = random.below(4) == 0;
              options.max_cuts = random.coin() ? 150 : 3;
              return options;
            }),
      scaled(50));
}

TEST_F(Proofs, OfCoresWithTheirLpAndDescentAreAccepted) {
  check_engine(
      [](const Search& search) {
        return std::make_unique<CoreSearch>(search, 0, CoreExtras{.lp = CoreSide(), .descent = leading(50'000)});
      },
      {"hardening", "at-most-one"});
}

TEST_F(Proofs, OfBranchAndCutAreAccepted) {
  check_engine([](const Search& search) { return std::make_unique<BranchAndCut>(search); },
               {"lp-learning", "cliques", "covers", "mir", "gomory", "zero-half", "clause-cuts"});
}

TEST_F(Proofs, OfEquationsAndTheirResiduesAreAccepted) {
  for (std::uint64_t seed = 0; seed < scaled(120) && !HasFailure(); ++seed) {
    Random random(seed);
    Problem problem;
    append(problem, equation_problem(random, 30), 0);
    Solver solver(std::make_unique<Driver>(std::move(problem)));
    solver.options() = proving({.without = {"tree", "cores", "elimination", "cutting-planes"}});
    if (seed % 3 == 0) solver.options().without.insert("presolve");
    const Result result = solver.solve();
    EXPECT_EQ(verdict(), bounds_of(result)) << "seed " << seed << ", " << result.proof_error;
  }
}

TEST_F(Proofs, OfRowsBehindClausesAreAccepted) {
  std::vector<int> recoveries(kSpellings.size());
  for (std::uint64_t seed = 0; seed < scaled(135) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::size_t kind = seed % kSpellings.size();
    const bool in_pieces = random.below(4) == 0;
    Problem problem;
    for (int piece = 0; piece < (in_pieces ? 2 : 1); ++piece) {
      CnfOpt form = with_inputs(random, 9, random.coin());
      for (auto count = 1 + random.below(2); count > 0; --count) add_encoding(random, kSpellings[kind], 9, 7, form);
      for (auto count = random.below(3); count > 0; --count) form.clauses.add(random_clause(random, 9, count));
      if (random.below(3) == 0) damage(random, form);
      append(problem, form, 0);
    }
    const auto counting = [&](const Search& search) {
      Work work = 0;
      if (!in_pieces && recover_rows(search.problem, Recovery::kThorough, search.stop, work, search.proof))
        ++recoveries[kind];
      optimize(search);
    };
    Solver solver(std::make_unique<Driver>(std::move(problem), counting));
    solver.options() = proving({.without = {}});
    solver.options().parameters = {{"delay", 0}, {"huge-size", in_pieces ? 10 : 1e6}};
    const Result result = solver.solve();
    EXPECT_EQ(verdict(), bounds_of(result)) << "seed " << seed << ", " << result.proof_error;
  }
  for (const int count : recoveries) EXPECT_GE(count, 4);
}

// Each `both` is the conjunction of an input and a false constant, but only a case split shows that it is false.
TEST_F(Proofs, OfRowsFollowGatesThatAreWrittenAsWholeTruthTables) {
  Random random(1);
  CnfOpt form = with_inputs(random, 9, true);
  const Literal constant(8, true);
  const Literal other(7, true);
  form.clauses.add({~constant});
  Clause counted = random_clause(random, 7, 7);
  counted.insert(counted.begin(), Literal(counted[0]));
  for (Literal& literal : counted) {
    const Literal both = new_wire(form);
    const Literal either = new_wire(form);
    form.clauses.add({~constant, ~other, both});
    form.clauses.add({constant, other, ~both});
    form.clauses.add({constant, ~other, ~both});
    form.clauses.add({~constant, other, ~both});
    form.clauses.add({both, literal, ~either});
    form.clauses.add({~both, either});
    form.clauses.add({~literal, either});
    literal = ~either;
  }
  forbid_above(totalizer(counted, form), 3, form);
  Problem problem;
  append(problem, form, 0);
  Solver solver(std::make_unique<Driver>(std::move(problem), [](const Search& search) {
    Work work = 0;
    const auto recovered = recover_rows(search.problem, Recovery::kThorough, search.stop, work, search.proof);
    EXPECT_EQ(recovered ? recovered->variables.size() : 0, 9);
    optimize(search);
  }));
  solver.options() = proving();
  const Result result = solver.solve();
  EXPECT_EQ(verdict(), bounds_of(result));
}

TEST_F(Proofs, OfClauseCutsAndTheirRestartsAreAccepted) {
  int restarts = 0;
  for (std::uint64_t seed = 0; seed < scaled(20) && !HasFailure(); ++seed) {
    Random random(seed);
    Problem problem;
    append(problem, rules_and_projects(random, 40 + 4 * static_cast<Variable>(seed % 12), 25), 0);
    const auto counting = [&](const Search& search) {
      optimize_with(search, [&](const Search& piece) {
        const Work run = 0;
        for (ClauseCutEngine engine(piece, run); engine.run(kLongTurn) > 0;) continue;
        run_workers(piece, run_portfolio);
        restarts += piece.store.wants_restart() ? 1 : 0;
      });
    };
    Solver solver(std::make_unique<Driver>(std::move(problem), counting));
    solver.options() = proving({.without = {"tree", "lp", "elimination", "cutting-planes"},
                                .parameters = {{"delay", 0}, {"restart-gain", 0}}});
    const Result result = solver.solve();
    EXPECT_EQ(verdict(), bounds_of(result)) << "seed " << seed << ", " << result.proof_error;
  }
  EXPECT_GT(restarts, 0);
}

TEST_F(Proofs, OfCuttingPlanesAreAccepted) {
  check_engine(
      [](const Search& search) {
        return std::make_unique<LearningSearch>(search, LearningSearch::Guide::kActivity, 0);
      },
      {});
}

TEST_F(Proofs, OfTheLookAheadsAreAccepted) {
  check_engine(make_lookahead_search, {"lookahead", "dual-ascent", "colouring"});
}

// As on a huge problem: pieces are presolved, and fall into pieces again.
TEST_F(Proofs, OfNestedPiecesAreAccepted) {
  const auto split_for = [](const Optimizer& run) -> Optimizer {
    return [run](const Search& search) {
      if (!try_pieces(search, run, 2)) run(search);
    };
  };
  const Optimizer inner = split_for([](const Search& search) { run_workers(search, run_portfolio); });
  const Optimizer nested = split_for([&](const Search& search) { run_presolved(search, inner); });
  for (std::uint64_t seed = 0; seed < scaled(30) && !HasFailure(); ++seed) {
    Solver solver(std::make_unique<Driver>(problem_for_proof(7 * seed), nested));
    solver.options() = proving({.without = {"cores", "elimination", seed % 2 == 0 ? "tree" : "lp"}});
    const Result result = solver.solve();
    EXPECT_EQ(verdict(), bounds_of(result)) << "seed " << seed << ", " << result.proof_error;
  }
}

// Hints, vivification, deletion and the case split begin only after many conflicts.
TEST_F(Proofs, OfLongSearchesAreAccepted) {
  const Maker descending = [](const Search& search) {
    return std::make_unique<CoreSearch>(search, 0, CoreExtras{.descent = leading(1'000'000)});
  };
  const Maker planes = [](const Search& search) {
    return std::make_unique<LearningSearch>(search, LearningSearch::Guide::kActivity, 0);
  };
  const std::array<Optimizer, 3> optimizers{alone(descending, 200'000'000), alone(planes, 200'000'000), optimize};
  for (std::uint64_t seed = 0; seed < scaled(3) && !HasFailure(); ++seed) {
    Random random(seed);
    CnfOpt form;
    while (form.variable_count() < 200) new_literal(form, random.below(20));
    while (form.clauses.size() < 835) form.clauses.add(random_clause(random, 200, 3));
    while (form.rows.size() < 3) form.add_constraint(at_most_one(random_clause(random, 200, 3)));
    Problem problem;
    append(problem, form, 0);
    Solver solver(std::make_unique<Driver>(std::move(problem), optimizers[seed % 3]));
    solver.options() = proving({.method = seed % 3 == 2 ? Method::kLcca : Method::kAuto, .without = {}});
    const Result result = solver.solve();
    EXPECT_GT(result.statistics.conflicts, 1500) << "seed " << seed;
    EXPECT_EQ(verdict(), bounds_of(result)) << "seed " << seed << ", " << result.proof_error;
  }
}

TEST_F(Proofs, WithARaisedBoundAreRejected) {
  int open = 0;
  const Maker cores = [](const Search& search) { return std::make_unique<CoreSearch>(search, 0); };
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Solver solver(std::make_unique<Driver>(problem_for_proof(seed), alone(cores, 100'000)));
    solver.options() = proving();
    const Result result = solver.solve();
    if (result.lower_bound == kInfiniteCost) continue;
    open += result.lower_bound < result.upper_bound ? 1 : 0;
    std::string text = proof_text();
    const std::string claim = "BOUNDS " + to_string(result.lower_bound);
    text.replace(text.rfind(claim), claim.size(), "BOUNDS " + to_string(result.lower_bound + 1));
    replace_proof(text);
    EXPECT_TRUE(verdict().starts_with("rejected")) << "seed " << seed;
  }
  EXPECT_GT(open, 3);
}

// A step that says nothing takes its place, so that the later ones keep their numbers. Not every step is needed.
TEST_F(Proofs, WithoutAStepAreRejected) {
  Problem problem;
  append(problem, pigeons(4, false), 0);
  Solver solver(std::make_unique<Driver>(std::move(problem)));
  solver.options() = proving({.method = Method::kCore, .without = {"presolve"}});
  ASSERT_EQ(solver.solve().status, Status::kUnsatisfiable);
  const std::string text = proof_text();
  int steps = 0;
  int rejected = 0;
  for (std::size_t at = text.find("\nrup"); at != std::string::npos; at = text.find("\nrup", at + 1), ++steps) {
    replace_proof(std::string(text).replace(at, text.find(';', at) - at, "\nrup >= 0"));
    rejected += verdict().starts_with("rejected") ? 1 : 0;
  }
  EXPECT_GE(rejected, 5) << "of " << steps;
}

// Hints and sums name a clause by its number, so one that merely implies it will not do.
TEST_F(Proofs, KnowEachPresolvedClauseByItsOwnNumber) {
  const auto restate = [](const Search& search) {
    const auto presolved = presolve(search.problem, search.stop, {}, Derivations::kDominance, search.proof);
    if (!presolved) return;
    proof::Log& log = presolved->goal->log();
    for (const ClauseView clause : presolved->problem.clauses) {
      if (clause.size() > 1) log.state(clause, std::array{log.id_of(clause)});
    }
  };
  check(
      150, [](Random&) { return Options(); }, restate);
}

}  // namespace
}  // namespace clausecut::testing
