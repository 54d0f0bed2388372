#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "base/random.h"
#include "clausecut/solver.h"

namespace clausecut::testing {

using Literals = std::vector<int>;

/// How many seeds a property test takes. CLAUSECUT_TEST_SCALE multiplies it, for a longer hunt, and
/// CLAUSECUT_TEST_SEED moves the first one.
struct Seeds {
  explicit Seeds(std::uint64_t usual)
      : first(from_environment("CLAUSECUT_TEST_SEED", 0)),
        end(first + usual * from_environment("CLAUSECUT_TEST_SCALE", 1)) {}

  static std::uint64_t from_environment(const char* name, std::uint64_t otherwise) {
    const char* text = std::getenv(name);
    return text == nullptr ? otherwise : std::stoull(text);
  }

  std::uint64_t first;
  std::uint64_t end;
};

/// A problem over at most 20 variables, solved by trying every assignment. It shares no code with the solver.
/// In an assignment, bit n - 1 is variable n.
class Reference {
 public:
  explicit Reference(int variables) : variables_(variables), feasible_(std::size_t{1} << variables, true) {}

  void add_hard(const Literals& clause) {
    const Masks masks = use(clause);
    keep_if([&](unsigned bits) { return masks.satisfied_by(bits); });
    note("h", clause);
  }

  void add_soft(const Literals& clause, std::int64_t weight) {
    softs_.push_back(use(clause));
    weights_.push_back(weight);
    note(std::to_string(weight), clause);
  }

  void set_weight(std::size_t soft, std::int64_t weight) {
    weights_[soft] = weight;
    note("c soft " + std::to_string(soft) + " now weighs " + std::to_string(weight), {});
  }

  void add_linear(const std::vector<LinearTerm>& terms, Relation relation, std::int64_t bound,
                  const Literals& conditions = {}) {
    const std::vector<bool> met = tabulate(terms, relation, bound);
    use(conditions);
    keep_if([&](unsigned bits) {
      return met[bits] || !std::ranges::all_of(conditions, [&](int literal) { return is_true(bits, literal); });
    });
    if (!conditions.empty()) note("c but only if", conditions);
  }

  void add_soft_linear(const std::vector<LinearTerm>& terms, Relation relation, std::int64_t bound,
                       std::int64_t weight) {
    softs_.push_back({0, 0, tabulate(terms, relation, bound)});
    weights_.push_back(weight);
    note("c but soft, with weight " + std::to_string(weight), {});
  }

  /// From now on all variables count as occurring.
  void use_all() { used_ = (1U << variables_) - 1; }

  void note(const std::string& what, const Literals& literals) {
    log_ += what;
    for (const int literal : literals) log_ += " " + std::to_string(literal);
    log_ += " 0\n";
  }

  /// All that was done, as WCNF where it can be.
  const std::string& log() const { return log_; }
  const std::vector<std::int64_t>& weights() const { return weights_; }
  /// The variables that occur in the problem.
  unsigned used() const { return used_; }

  static bool is_true(unsigned bits, int literal) {
    return (((bits >> (std::abs(literal) - 1)) & 1U) != 0) == (literal > 0);
  }

  static unsigned bits_of(const Assignment& model) {
    unsigned bits = 0;
    for (std::size_t at = 0; at < model.size(); ++at) bits |= model[at] ? 1U << at : 0U;
    return bits;
  }

  /// kInfiniteCost for what is no solution.
  Cost cost(unsigned bits, const Literals& assumptions = {}) const {
    if (!feasible_[bits] || !std::ranges::all_of(assumptions, [&](int literal) { return is_true(bits, literal); })) {
      return kInfiniteCost;
    }
    Cost total = 0;
    for (std::size_t soft = 0; soft < softs_.size(); ++soft)
      total += softs_[soft].satisfied_by(bits) ? 0 : weights_[soft];
    return total;
  }

  /// The best cost of each class of solutions that agree on the variables in `mask`, ascending.
  std::vector<Cost> ranking(const Literals& assumptions, unsigned mask) const {
    std::vector<Cost> best(mask + 1, kInfiniteCost);
    for (unsigned bits = 0; bits < 1U << variables_; ++bits) {
      best[bits & mask] = std::min(best[bits & mask], cost(bits, assumptions));
    }
    std::erase(best, kInfiniteCost);
    std::ranges::sort(best);
    return best;
  }

  Cost optimum(const Literals& assumptions = {}) const {
    const std::vector<Cost> best = ranking(assumptions, 0);
    return best.empty() ? kInfiniteCost : best.front();
  }

  std::vector<Cost> costs(unsigned bits, const std::vector<Objective>& objectives) const {
    std::vector<Cost> totals;
    for (const Objective& objective : objectives) {
      Cost& total = totals.emplace_back();
      for (std::size_t soft = 0; soft < softs_.size(); ++soft) {
        if (std::ranges::count(objective, soft) > 0 && !softs_[soft].satisfied_by(bits)) total += weights_[soft];
      }
    }
    return totals;
  }

  /// Empty if there is no solution.
  std::vector<Cost> lexicographic_optimum(const std::vector<Objective>& objectives, const Literals& assumptions) const {
    std::vector<Cost> best;
    for (unsigned bits = 0; bits < 1U << variables_; ++bits) {
      if (cost(bits, assumptions) == kInfiniteCost) continue;
      if (best.empty() || costs(bits, objectives) < best) best = costs(bits, objectives);
    }
    return best;
  }

  /// Whether all that `result` says is true, and whether it is proven unless the solve `may_have_stopped`.
  ::testing::AssertionResult confirms(const Result& result, const Literals& assumptions, bool may_have_stopped) const {
    const Cost best = optimum(assumptions);
    const auto failure = [&](const char* what) {
      return ::testing::AssertionFailure()
             << what << ": status " << static_cast<int>(result.status) << ", cost " << to_string(result.cost)
             << ", lower bound " << to_string(result.lower_bound) << ", optimum " << to_string(best) << "\n"
             << log_;
    };
    const bool proven = result.status == Status::kOptimum || result.status == Status::kUnsatisfiable;
    if (!proven && !may_have_stopped) return failure("no proof");
    if (result.lower_bound > best) return failure("a false lower bound");
    if (proven && (result.cost != best || result.lower_bound != best)) return failure("a wrong answer");
    if (result.has_solution() != (result.cost < kInfiniteCost)) return failure("the status belies the cost");
    if (!result.has_solution()) return ::testing::AssertionSuccess();
    const unsigned bits = bits_of(result.model);
    if ((used_ >> result.model.size()) != 0) return failure("the model is too short");
    if (cost(bits, assumptions) != result.cost) return failure("the model belies the cost");
    std::vector<std::size_t> falsified;
    for (std::size_t soft = 0; soft < softs_.size(); ++soft) {
      if (!softs_[soft].satisfied_by(bits)) falsified.push_back(soft);
    }
    return falsified == result.falsified ? ::testing::AssertionSuccess() : failure("wrong falsified clauses");
  }

 private:
  struct Masks {
    unsigned positive = 0;
    unsigned negative = 0;
    std::vector<bool> table;  // of a linear constraint, in place of the masks
    bool satisfied_by(unsigned bits) const {
      return table.empty() ? ((bits & positive) | (~bits & negative)) != 0 : table[bits];
    }
  };

  std::vector<bool> tabulate(const std::vector<LinearTerm>& terms, Relation relation, std::int64_t bound) {
    std::string text = "c";
    for (const LinearTerm& term : terms) {
      use({term.literal});
      text += " " + std::to_string(term.coefficient) + "*x" + std::to_string(term.literal);
    }
    const char* sign = relation == Relation::kEqual ? " = " : relation == Relation::kAtMost ? " <= " : " >= ";
    note(text + sign + std::to_string(bound), {});
    std::vector<bool> met(feasible_.size());
    for (unsigned bits = 0; bits < met.size(); ++bits) {
      Cost sum = 0;
      for (const LinearTerm& term : terms) sum += is_true(bits, term.literal) ? term.coefficient : 0;
      met[bits] = (relation == Relation::kAtMost || sum >= bound) && (relation == Relation::kAtLeast || sum <= bound);
    }
    return met;
  }

  Masks use(const Literals& clause) {
    Masks masks;
    for (const int literal : clause) (literal > 0 ? masks.positive : masks.negative) |= 1U << (std::abs(literal) - 1);
    used_ |= masks.positive | masks.negative;
    return masks;
  }

  template <typename Predicate>
  void keep_if(Predicate keep) {
    for (unsigned bits = 0; bits < feasible_.size(); ++bits) feasible_[bits] = feasible_[bits] && keep(bits);
  }

  int variables_;
  std::vector<bool> feasible_;
  std::vector<Masks> softs_;
  std::vector<std::int64_t> weights_;
  unsigned used_ = 0;
  std::string log_;
};

/// Makes the same random changes to a Solver and a Reference.
class Twins {
 public:
  Twins(std::uint64_t seed, int max_variables)
      : random(seed),
        variables(1 + below(max_variables)),
        reference(variables),
        scale_(below(4)),
        covering_(below(3) == 0) {}

  int below(int bound) { return static_cast<int>(random.below(bound)); }
  int literal() { return (1 + below(variables)) * (random.coin() ? 1 : -1); }

  /// It may repeat a variable.
  Literals literals(int size) {
    Literals clause(size);
    std::ranges::generate(clause, [&] { return literal(); });
    return clause;
  }

  void add_hard() {
    Literals clause = literals(below(400) == 0 ? 0 : below(30) == 0 ? 1 : 2 + below(3));
    if (covering_ && below(8) != 0) std::ranges::transform(clause, clause.begin(), [](int n) { return std::abs(n); });
    solver.add_hard(clause);
    reference.add_hard(clause);
  }

  void add_soft() {
    if (below(8) != 0) last_soft_ = literals(below(40) == 0 ? 0 : random.coin() ? 1 : 2 + below(2));
    if (covering_ && last_soft_.size() == 1) last_soft_[0] = -std::abs(last_soft_[0]);
    const std::int64_t amount = weight();
    const bool as_term = last_soft_.size() == 1 && random.coin();
    EXPECT_EQ(as_term ? solver.add_objective_term(-last_soft_[0], amount) : solver.add_soft(last_soft_, amount),
              reference.weights().size());
    reference.add_soft(last_soft_, amount);
  }

  void reweight() {
    if (reference.weights().empty()) return;
    const std::size_t soft = random.below(reference.weights().size());
    const std::int64_t amount = weight();
    solver.set_weight(soft, amount);
    reference.set_weight(soft, amount);
  }

  void add_linear() {
    const auto [terms, relation, bound] = constraint(57);
    solver.add_linear(terms, relation, bound);
    reference.add_linear(terms, relation, bound);
  }

  /// In these two, the coefficients may sum past 2^63.
  void add_linear_if() {
    const auto [terms, relation, bound] = constraint(60);
    const Literals conditions = literals(below(3));
    solver.add_linear_if(conditions, terms, relation, bound);
    reference.add_linear(terms, relation, bound, conditions);
  }

  void add_soft_linear() {
    const auto [terms, relation, bound] = constraint(60);
    const std::int64_t amount = weight();
    EXPECT_EQ(solver.add_soft_linear(terms, relation, bound, amount), reference.weights().size());
    reference.add_soft_linear(terms, relation, bound, amount);
  }

  /// Only the function that `lazy_constraints` returns knows of it. All variables must be declared.
  void add_lazy() {
    auto [terms, relation, bound] = constraint(57);
    if (random.coin()) bound -= 2;
    reference.add_linear(terms, Relation::kAtLeast, bound);
    Inequality& row = hidden_.emplace_back(Inequality{{}, bound});
    for (const LinearTerm& term : terms) row.terms.push_back({term.coefficient, Literal::from_dimacs(term.literal)});
  }

  /// It gives the first constraint that is violated, or for some candidates all of them, violated or not.
  auto lazy_constraints() const {
    return [this](const Solution& candidate) {
      if (Reference::bits_of(candidate.model) % 5 == 0) return hidden_;
      const auto violated = std::ranges::find_if(hidden_, [&](const Inequality& row) {
        Cost sum = 0;
        for (const Term& term : row.terms) sum += candidate.value(term.literal.dimacs()) ? term.coefficient : 0;
        return sum < row.at_least;
      });
      return violated == hidden_.end() ? std::vector<Inequality>() : std::vector{*violated};
    };
  }

  /// From loose to unsatisfiable.
  void fill() {
    for (int count = below(4 * variables); count > 0; --count) add_hard();
    for (int count = below(4 * variables); count > 0; --count) add_soft();
    while (below(4) == 0) add_linear();
  }

  Random random;
  int variables;
  Reference reference;
  Solver solver;

 private:
  // Its bound is near the sum of a random subset, so it is seldom trivial. A third have coefficients of `bits` and
  // more.
  std::tuple<std::vector<LinearTerm>, Relation, std::int64_t> constraint(int bits) {
    std::vector<LinearTerm> terms(below(9));
    const int kind = below(3);
    const std::int64_t unit = kind == 2 ? (std::int64_t{1} << bits) : 1;
    Cost bound = below(3) - 1;
    for (LinearTerm& term : terms) {
      term = {kind == 0 ? 1 : (below(12) - 4) * unit + below(2), literal()};
      if (random.coin()) bound += term.coefficient;
    }
    const Relation relation = below(6) == 0 ? Relation::kEqual : random.coin() ? Relation::kAtLeast : Relation::kAtMost;
    constexpr Cost kLargest = std::numeric_limits<std::int64_t>::max();
    return {terms, relation, static_cast<std::int64_t>(std::clamp(bound, -kLargest, kLargest))};
  }

  // 1, small, many that differ only past the precision of a double, or a few near 2^63: as the limit on the sum allows.
  std::int64_t weight() {
    if (scale_ == 0) return 1;
    Cost room = (Cost{1} << 64) - 1024;
    for (const std::int64_t other : reference.weights()) room -= std::abs(other);
    const std::int64_t huge = std::numeric_limits<std::int64_t>::max() / (scale_ == 2 ? 2 * variables : 1 + below(3));
    const bool is_huge = scale_ >= 2 && huge < room && below(4) != 0;
    return (is_huge ? huge - below(4) : below(room > 0 ? 10 : 2)) * (below(8) == 0 ? -1 : 1);
  }

  int scale_;
  bool covering_;
  Literals last_soft_;
  std::vector<Inequality> hidden_;
};

}  // namespace clausecut::testing
