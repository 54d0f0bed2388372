// Checks the simplex against Clp's dual simplex on the LP relaxations of MaxSAT instances, and compares their CPU
// times.

#include <fmt/core.h>
#include <ClpSimplex.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>
#include <exception>
#include <string>

#include "base/random.h"
#include "io/read.h"
#include "model/encoding.h"
#include "search/relaxation/relaxation.h"

namespace clausecut {
namespace {

constexpr int kCuts = 20;
constexpr std::size_t kCutLength = 3;

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// One solver on one LP.
class Contender {
 public:
  virtual ~Contender() = default;
  virtual void add(ClauseView clause) = 0;
  /// kStopped after `cap` seconds.
  virtual LpStatus solve(double cap) = 0;
  virtual double objective() const = 0;
  virtual Point point() const = 0;
};

/// The coefficients of a clause's row. Returns its right-hand side.
int clause_row(ClauseView clause, std::vector<LpEntry>& entries) {
  entries.clear();
  for (const Literal literal : clause)
    entries.push_back({static_cast<int>(literal.variable()), literal.positive() ? 1 : -1});
  return 1 - static_cast<int>(std::ranges::count(clause, false, &Literal::positive));
}

std::vector<LpColumn> columns_of(const CnfOpt& problem) {
  std::vector<LpColumn> columns;
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    columns.push_back({Cost{problem.weight({variable, true})} - problem.weight({variable, false})});
  }
  return columns;
}

double constant_of(const CnfOpt& problem) {
  return static_cast<double>(problem.cost(Assignment(problem.variable_count())));
}

template <typename Solver>
LpStatus solve_within(Solver& solver, double cap) {
  const StopToken stop(HUGE_VAL, [end = cpu_seconds() + cap] { return cpu_seconds() > end; });
  return solver.solve({.stop = &stop});
}

class ClpRows : public Contender {
 public:
  explicit ClpRows(const CnfOpt& problem) : constant_(constant_of(problem)) {
    std::vector<double> costs;
    for (const LpColumn& column : columns_of(problem)) costs.push_back(static_cast<double>(column.cost));
    const std::vector<double> ones(costs.size(), 1);
    const std::vector<CoinBigIndex> starts(costs.size() + 1);
    clp_.setLogLevel(0);
    clp_.loadProblem(static_cast<int>(costs.size()), 0, starts.data(), nullptr, nullptr, nullptr, ones.data(),
                     costs.data(), nullptr, nullptr);
    clp_.setPerturbation(50);  // Perturbs from the start, as the clp command does.
    add_all(problem.clauses);
  }

  void add(ClauseView clause) override { add_all(std::array{clause}); }
  LpStatus solve(double cap) override {
    clp_.setMaximumSeconds(cap);
    clp_.dual();
    if (clp_.isProvenOptimal()) return LpStatus::kOptimal;
    return clp_.isProvenPrimalInfeasible() ? LpStatus::kInfeasible : LpStatus::kStopped;
  }
  double objective() const override { return constant_ + clp_.objectiveValue(); }
  Point point() const override { return {clp_.getColSolution(), static_cast<std::size_t>(clp_.getNumCols())}; }

 private:
  template <typename Clauses>
  void add_all(const Clauses& clauses) {
    std::vector<CoinBigIndex> starts{0};
    std::vector<int> columns;
    std::vector<double> coefficients;
    std::vector<double> bounds;
    std::vector<LpEntry> entries;
    for (const ClauseView clause : clauses) {
      bounds.push_back(clause_row(clause, entries));
      for (const LpEntry& entry : entries) {
        columns.push_back(entry.column);
        coefficients.push_back(static_cast<double>(entry.coefficient));
      }
      starts.push_back(static_cast<CoinBigIndex>(columns.size()));
    }
    clp_.addRows(static_cast<int>(bounds.size()), bounds.data(), nullptr, starts.data(), columns.data(),
                 coefficients.data());
  }

  ClpSimplex clp_;
  double constant_;
};

/// Our simplex with every row from the start, as Clp has them.
class AllRows : public Contender {
 public:
  explicit AllRows(const CnfOpt& problem) : simplex_(columns_of(problem)), constant_(constant_of(problem)) {
    for (const ClauseView clause : problem.clauses) AllRows::add(clause);
  }

  void add(ClauseView clause) override {
    const int at_least = clause_row(clause, entries_);
    simplex_.add_row(entries_, at_least);
  }
  LpStatus solve(double cap) override { return solve_within(simplex_, cap); }
  double objective() const override { return constant_ + simplex_.objective(); }
  Point point() const override { return simplex_.point(); }

 private:
  Simplex simplex_;
  double constant_;
  std::vector<LpEntry> entries_;
};

/// Our simplex as the search uses it.
class LazyRows : public Contender {
 public:
  explicit LazyRows(const CnfOpt& problem) : relaxation_(problem) {}

  void add(ClauseView clause) override { relaxation_.add(clause); }
  LpStatus solve(double cap) override { return solve_within(relaxation_, cap); }
  double objective() const override { return relaxation_.objective(); }
  Point point() const override { return relaxation_.point(); }

 private:
  Relaxation relaxation_;
};

/// A random clause that `point` violates, over fractional variables if there are any. It need not be implied.
Clause violated_clause(Point point, Random& random) {
  Clause candidates;
  for (Variable variable = 0; variable < point.size(); ++variable)
    candidates.emplace_back(variable, point[variable] <= 0.5);
  random.shuffle(candidates);
  std::stable_partition(candidates.begin(), candidates.end(),
                        [&](Literal literal) { return value_at(point, literal) > kIntegralityTolerance; });
  Clause clause;
  double sum = 0;
  for (const Literal literal : candidates) {
    if (clause.size() == kCutLength || sum + value_at(point, literal) > 0.9) continue;
    clause.push_back(literal);
    sum += value_at(point, literal);
  }
  return clause;
}

/// By contender: Clp, all rows, lazy rows.
using Seconds = std::array<double, 3>;

class Race {
 public:
  Race(const CnfOpt& problem, double cap) : cap_(cap) {
    root = run([&](std::size_t index) {
      if (index == 0) contenders_[index] = std::make_unique<ClpRows>(problem);
      if (index == 1) contenders_[index] = std::make_unique<AllRows>(problem);
      if (index == 2) contenders_[index] = std::make_unique<LazyRows>(problem);
    });
    Random random(0);
    // Optima are seldom unique, so the contenders take turns at having their point cut off.
    for (int cut = 0; cut < kCuts && all_optimal_ && std::ranges::max(cuts) < cap; ++cut) {
      const Clause clause = violated_clause(contenders_[cut % contenders_.size()]->point(), random);
      const Seconds seconds = run([&](std::size_t index) { contenders_[index]->add(clause); });
      for (std::size_t index = 0; index < cuts.size(); ++index) cuts[index] += seconds[index];
    }
  }

  Seconds root{};
  /// Zero unless all three solved the root.
  Seconds cuts{};
  bool agreed = true;

 private:
  template <typename Change>
  Seconds run(Change change) {
    Seconds seconds{};
    std::optional<double> reference;
    for (std::size_t index = 0; index < contenders_.size(); ++index) {
      const double start = cpu_seconds();
      change(index);
      const LpStatus status = contenders_[index]->solve(cap_);
      seconds[index] = std::clamp(cpu_seconds() - start, 1e-6, cap_);
      all_optimal_ = all_optimal_ && status == LpStatus::kOptimal;
      if (status == LpStatus::kStopped) {
        seconds[index] = cap_;
        continue;
      }
      const double value = status == LpStatus::kOptimal ? contenders_[index]->objective() : 1e40;
      reference = reference.value_or(value);
      agreed = agreed && status != LpStatus::kFailed && std::abs(value - *reference) <= 1e-4 + 1e-7 * std::abs(value);
    }
    return seconds;
  }

  double cap_;
  std::array<std::unique_ptr<Contender>, 3> contenders_;
  bool all_optimal_ = true;
};

/// Geometric means of our times over Clp's.
struct Ratios {
  void add(const Seconds& seconds) {
    all_rows += std::log(seconds[1] / seconds[0]);
    lazy_rows += std::log(seconds[2] / seconds[0]);
    ++count;
  }
  void print(const char* what) const {
    if (count == 0) return;
    fmt::print("{} on {} instances, time over Clp's: {:.2f} with all rows, {:.2f} with lazy rows\n", what, count,
               std::exp(all_rows / count), std::exp(lazy_rows / count));
  }

  double all_rows = 0;
  double lazy_rows = 0;
  int count = 0;
};

int run_lp_bench(double cap, std::span<char*> paths) {
  Ratios roots;
  Ratios cuts;
  int disagreements = 0;
  fmt::print("{:>26} {:>26}\n{:>8} {:>8} {:>8} {:>8} {:>8} {:>8}\n", "root LP, ms", "re-solves, ms", "Clp", "all",
             "lazy", "Clp", "all", "lazy");
  for (const char* path : paths) {
    const CnfOpt problem = to_cnfopt(io::read_problem(path)->problem);
    const Race race(problem, cap);
    for (const Seconds& part : {race.root, race.cuts}) {
      for (const double seconds : part) fmt::print("{:8.1f} ", 1000 * seconds);
    }
    fmt::print("{}{}\n", path, race.agreed ? "" : "  VALUES DIFFER");
    if (std::ranges::min(race.root) < cap) roots.add(race.root);
    if (race.cuts[0] > 0) cuts.add(race.cuts);
    disagreements += race.agreed ? 0 : 1;
  }
  roots.print("Root LPs");
  cuts.print("Re-solves");
  fmt::print("Values differ on {} instances\n", disagreements);
  return disagreements == 0 ? 0 : 1;
}

}  // namespace
}  // namespace clausecut

int main(int count, char** arguments) {
  char* end = nullptr;
  const double cap = count > 2 ? std::strtod(arguments[1], &end) : 0;
  if (!(cap >= 0.001) || *end != '\0') {
    std::fputs("usage: lp_bench CAP_SECONDS FILE...\n", stderr);
    return 1;
  }
  try {
    return clausecut::run_lp_bench(cap, std::span(arguments, count).subspan(2));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
