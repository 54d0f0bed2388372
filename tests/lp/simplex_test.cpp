#include "clausecut/simplex.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "base/random.h"

namespace clausecut {
namespace {

/// A Simplex beside a plain copy of its LP, against which answers are checked by duality.
class CheckedLp {
 public:
  CheckedLp(Random& random, int columns, Cost scale)
      : random_(random), declared_(random_columns(random, columns, scale)), columns_(declared_), simplex_(declared_) {}

  Simplex& simplex() { return simplex_; }

  void add_row(int width) {
    Row row{{}, 1};
    const bool clause = random_.below(4) != 0;
    for (int column = 0; column < std::ssize(columns_); ++column) {
      if (random_.below(columns_.size()) >= static_cast<std::uint64_t>(width)) continue;
      const int coefficient = clause ? (random_.coin() ? 1 : -1) : between(random_, -9, 9);
      row.entries.push_back({column, coefficient});
      row.at_least += std::min(coefficient, 0);
    }
    if (row.entries.size() < 2 && random_.below(20) != 0) return;
    EXPECT_EQ(simplex_.add_row(row.entries, row.at_least), std::ssize(rows_));
    rows_.push_back(row);
  }

  void change(int width) {
    const auto kind = random_.below(4);
    if (kind == 0) return add_row(width);
    if (kind == 1 && !rows_.empty()) {
      const int row = static_cast<int>(random_.below(rows_.size()));
      simplex_.remove_rows({&row, 1});
      rows_.erase(rows_.begin() + row);
      return;
    }
    const auto index = random_.below(columns_.size());
    LpColumn& column = columns_[index] = declared_[index];
    if (kind == 2) column.lower = column.upper = between(random_, column.lower, column.upper);
    simplex_.set_bounds(static_cast<int>(index), column.lower, column.upper);
  }

  void check(LpStatus status) {
    if (status == LpStatus::kInfeasible) {
      EXPECT_GT(dual_value(0), 0);
      EXPECT_EQ(simplex_.lower_bound(), kInfiniteCost);
      return;
    }
    ASSERT_EQ(status, LpStatus::kOptimal);
    const auto point = simplex_.point();
    double tolerance = 1e-5;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      EXPECT_NEAR(point[i], std::clamp<double>(point[i], columns_[i].lower, columns_[i].upper), 1e-6);
      tolerance += 1e-10 * std::abs(static_cast<double>(columns_[i].cost));
    }
    for (const Row& row : rows_) {
      double activity = 0;
      for (const LpEntry& entry : row.entries) activity += static_cast<double>(entry.coefficient) * point[entry.column];
      EXPECT_GE(activity, static_cast<double>(row.at_least) - 1e-5);
    }
    EXPECT_NEAR(dual_value(1), simplex_.objective(), tolerance);
    EXPECT_GE(static_cast<double>(simplex_.lower_bound()), simplex_.objective() - tolerance);
    EXPECT_LE(static_cast<double>(simplex_.lower_bound()), std::ceil(simplex_.objective() + tolerance));
  }

 private:
  struct Row {
    std::vector<LpEntry> entries;
    std::int64_t at_least;
  };

  static int between(Random& random, int low, int high) { return low + static_cast<int>(random.below(high - low + 1)); }

  static std::vector<LpColumn> random_columns(Random& random, int count, Cost scale) {
    std::vector<LpColumn> columns(count);
    const int spread = random.coin() ? 1 : 20;
    for (LpColumn& column : columns) {
      column.cost = between(random, -spread, spread) * scale;
      if (random.below(8) == 0) column = {column.cost, between(random, -3, 0), between(random, 0, 4)};
    }
    return columns;
  }

  /// The Lagrangian bound of the duals, with the costs multiplied by `cost_factor`.
  double dual_value(double cost_factor) const {
    std::vector<double> reduced(columns_.size());
    double value = 0;
    for (int row = 0; row < std::ssize(rows_); ++row) {
      const double dual = simplex_.dual(row);
      EXPECT_GE(dual, 0);
      value += dual * static_cast<double>(rows_[row].at_least);
      for (const LpEntry& entry : rows_[row].entries)
        reduced[entry.column] -= dual * static_cast<double>(entry.coefficient);
    }
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      reduced[i] += cost_factor * static_cast<double>(columns_[i].cost);
      value += std::min(reduced[i] * columns_[i].lower, reduced[i] * columns_[i].upper);
    }
    return value;
  }

  Random& random_;
  std::vector<LpColumn> declared_;
  std::vector<LpColumn> columns_;
  std::vector<Row> rows_;
  Simplex simplex_;
};

TEST(Simplex, EveryAnswerAfterRandomChangesHasADualProof) {
  for (int seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int columns = 1 + static_cast<int>(random.below(30));
    CheckedLp lp(random, columns, seed % 3 == 0 ? Cost{1} << 58 : 1);
    for (auto rows = random.below(3 * columns); rows > 0; --rows) lp.add_row(4);
    for (int round = 0; round < 20; ++round) {
      lp.check(lp.simplex().solve());
      for (auto changes = 1 + random.below(3); changes > 0; --changes) lp.change(4);
    }
  }
}

TEST(Simplex, SolvesLpsWithDenseBasesInSlices) {
  for (int seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    CheckedLp lp(random, 200, 1);
    for (int row = 0; row < 900; ++row) lp.add_row(5 + seed / 2);
    for (int round = 0; round < 10; ++round) {
      Cost interim = -kInfiniteCost;
      LpStatus status = LpStatus::kStopped;
      while ((status = lp.simplex().solve({.iterations = 7})) == LpStatus::kStopped) {
        interim = std::max(interim, lp.simplex().lower_bound());
      }
      lp.check(status);
      EXPECT_LE(interim, lp.simplex().lower_bound());
      for (int change = 0; change < 10; ++change) lp.change(5);
    }
  }
}

TEST(Simplex, StopsAtTheCutoffOnlyIfTheOptimumReachesIt) {
  // Three columns that cover the edges of a triangle: the optimum is 4.5.
  for (const Cost cutoff : {4, 5, 6}) {
    Simplex simplex(std::vector<LpColumn>(3, {3, 0, 1}));
    for (int edge = 0; edge < 3; ++edge) simplex.add_row(std::vector<LpEntry>{{edge, 1}, {(edge + 1) % 3, 1}}, 1);
    EXPECT_EQ(simplex.solve({.cutoff = cutoff}), cutoff <= 5 ? LpStatus::kCutoff : LpStatus::kOptimal);
    EXPECT_GE(simplex.lower_bound(), std::min<Cost>(cutoff, 5));
  }
}

TEST(Simplex, TheBoundHoldsWhereDoublesCannotTellTheCostsApart) {
  const Cost large = (Cost{1} << 63) - 1;
  Simplex simplex(std::vector<LpColumn>{{large, 0, 1}, {large - 1, 0, 1}});
  simplex.add_row(std::vector<LpEntry>{{0, 1}, {1, 1}}, 1);
  EXPECT_EQ(simplex.solve({.cutoff = large}), LpStatus::kOptimal);
  EXPECT_LE(simplex.lower_bound(), large - 1);
  EXPECT_GE(simplex.lower_bound(), large - 4096);
}

TEST(Simplex, SolvesAnLpWithoutColumns) {
  Simplex simplex({});
  EXPECT_EQ(simplex.solve(), LpStatus::kOptimal);
  simplex.add_row({}, 0);
  EXPECT_EQ(simplex.solve(), LpStatus::kOptimal);
  simplex.add_row({}, 1);
  EXPECT_EQ(simplex.solve(), LpStatus::kInfeasible);
}

TEST(Simplex, RefusesBadArgumentsAndStaysAsItWas) {
  EXPECT_THROW(Simplex(std::vector<LpColumn>{{0, 1, 0}}), std::invalid_argument);
  EXPECT_THROW(Simplex(std::vector<LpColumn>{{Cost{1} << 96, 0, 1}}), std::invalid_argument);
  Simplex simplex(std::vector<LpColumn>{{-1, 0, 2}});
  EXPECT_THROW(simplex.add_row(std::vector<LpEntry>{{1, 1}}, 0), std::invalid_argument);
  EXPECT_THROW(simplex.add_row(std::vector<LpEntry>{{0, 1}, {0, 1}}, 0), std::invalid_argument);
  EXPECT_THROW(simplex.remove_rows(std::vector{0}), std::invalid_argument);
  EXPECT_THROW(simplex.set_bounds(0, 0, 3), std::invalid_argument);
  EXPECT_THROW(simplex.set_bounds(0, 2, 1), std::invalid_argument);
  EXPECT_THROW(simplex.dual(-1), std::invalid_argument);
  EXPECT_EQ(simplex.solve(), LpStatus::kOptimal);
  EXPECT_EQ(simplex.lower_bound(), -2);
}

}  // namespace
}  // namespace clausecut
