#include "engines/special/quadratic_rule.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/random.h"
#include "engines/special/density.h"

namespace clausecut {
namespace {

/// Past this a node takes milliseconds, and the tree is out of reach anyway.
constexpr std::size_t kMostSpins = 200;

constexpr int kMostMixingSweeps = 30;
/// A proof is tried once a sweep gains less than this part of the way that is left to the goal.
constexpr double kConverged = 0.03;
/// Down to this depth a node that cannot be pruned still proves what it can, for the reported lower bound.
constexpr std::size_t kReportingDepth = 4;
constexpr double kReportingSlack = 0.01;

}  // namespace

bool QuadraticRule::suits(const PairCosts& pairs) {
  const std::size_t spins = pairs.follows.size() - pairs.tables.size();
  // As many as there would be soft clauses.
  std::size_t costs = 0;
  for (const PairCosts::Table& table : pairs.tables)
    costs += table.costs.size() - std::ranges::count(table.costs, Weight{0});
  return spins <= kMostSpins && is_dense_in_pairs(costs, pairs.other_clauses, spins);
}

QuadraticRule::QuadraticRule(const CnfOpt& problem, const PairCosts& pairs, std::uint64_t seed)
    : problem_(problem), constant_(8 * problem.offset), complete_(problem.rows.empty() && pairs.other_clauses == 0) {
  std::vector<std::size_t> spins(problem.variable_count());
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    if (pairs.follows[variable]) continue;
    spins[variable] = variables_.size();
    variables_.push_back(variable);
  }
  couplings_.setZero(variables_.size(), variables_.size());
  for (std::size_t spin = 1; spin < variables_.size(); ++spin) {
    for (const bool value : {false, true})
      add_term(problem.weight({variables_[spin], value}), spin, value ? 1 : -1, 0, 1);
  }
  for (const auto& [first, second, costs] : pairs.tables) {
    for (unsigned cell = 0; cell < costs.size(); ++cell) {
      add_term(costs[cell], spins[first], (cell & 2U) != 0 ? 1 : -1, spins[second], (cell & 1U) != 0 ? 1 : -1);
    }
  }

  Random random(seed);
  directions_.resize(variables_.size());
  for (Semidefinite::Direction& direction : directions_) {
    for (float& coordinate : direction) coordinate = static_cast<float>(random.fraction() - 0.5);
    const float length = std::sqrt(Semidefinite::dot(direction, direction));
    for (float& coordinate : direction) coordinate /= length;
  }
}

// `weight` is paid if both spins have the given signs: 8 cost = 2 weight (1 + a s_i) (1 + b s_j).
void QuadraticRule::add_term(Weight weight, std::size_t first, int first_sign, std::size_t second, int second_sign) {
  const auto couple = [&](std::size_t i, std::size_t j, int sign) {
    (i == j ? constant_ : couplings_(j, i)) += sign * Cost{weight};
    (i == j ? constant_ : couplings_(i, j)) += sign * Cost{weight};
  };
  couple(0, 0, 1);
  couple(0, first, first_sign);
  couple(0, second, second_sign);
  couple(first, second, first_sign * second_sign);
}

Verdict QuadraticRule::visit(Node& node) {
  const Cost constant = restrict_to(node.trail());
  node.charge(static_cast<Work>(4 * variables_.size() * variables_.size()));
  if (free_.size() == 1) {
    // Propagation has set the variables that follow, where they have no choice.
    node.offer(node.trail().cheapest_extension());
    node.charge(static_cast<Work>(4 * problem_.clauses.literals().size()));
    return Verdict::prune();
  }
  bound(node, constant);
  return node.pruned() ? Verdict::prune() : choose_branch(node.trail());
}

// The assigned spins merge into spin 0. Returns the constant of what is left.
Cost QuadraticRule::restrict_to(const Trail& trail) {
  const std::size_t size = variables_.size();
  std::vector<Cost> fields(couplings_.data(), couplings_.data() + size);
  Cost constant = constant_;
  free_.assign(1, 0);
  for (std::size_t spin = 1; spin < size; ++spin) {
    if (trail.is_free(variables_[spin])) {
      free_.push_back(spin);
      continue;
    }
    const bool up = trail.is_true({variables_[spin], true});
    constant += (up ? 2 : -2) * fields[spin];
    for (std::size_t other = 1; other < size; ++other)
      fields[other] += up ? couplings_(other, spin) : -couplings_(other, spin);
  }
  free_couplings_.setZero(free_.size(), free_.size());
  for (std::size_t i = 1; i < free_.size(); ++i) {
    free_couplings_(i, 0) = free_couplings_(0, i) = fields[free_[i]];
    for (std::size_t j = 1; j < free_.size(); ++j) free_couplings_(j, i) = couplings_(free_[j], free_[i]);
  }
  return constant;
}

void QuadraticRule::bound(Node& node, Cost constant) {
  relaxation_.load(free_couplings_);
  free_directions_.clear();
  for (const std::size_t spin : free_) free_directions_.push_back(directions_[spin]);
  const auto prove = [&](double goal) {
    node.charge(relaxation_.certify_work());
    const std::optional<Cost> least = relaxation_.certify(goal);
    if (least) node.raise_bound((constant + *least + 7) >> 3);
  };
  const auto sweep = [&] {
    node.charge(relaxation_.sweep_work());
    return relaxation_.sweep(free_directions_);
  };

  // Costs are integers, so a little more than the next better cost is enough.
  const auto enough = static_cast<double>(8 * (node.upper() - 1) - constant);
  const double goal = enough + 0.5 + 1e-5 * std::abs(enough);
  double value = sweep();
  double patience = kConverged;
  for (int sweeps = 1; sweeps < kMostMixingSweeps && !node.pruned(); ++sweeps) {
    const double before = std::exchange(value, sweep());
    if (value <= goal) break;
    if (before - value > patience * (value - goal)) continue;
    prove(goal);
    patience /= 4;
  }
  if (!node.pruned() && node.depth() <= kReportingDepth) {
    for (int sweeps = 0; sweeps < kMostMixingSweeps; ++sweeps) value = sweep();
    prove(value - kReportingSlack * std::abs(value));
  }
  for (std::size_t i = 0; i < free_.size(); ++i) directions_[free_[i]] = free_directions_[i];
}

Verdict QuadraticRule::choose_branch(const Trail& trail) const {
  std::size_t best = 1;
  for (std::size_t i = 2; i < free_.size(); ++i) {
    if (relaxation_.strength(i) > relaxation_.strength(best)) best = i;
  }
  const Literal first(variables_[free_[best]], Semidefinite::dot(free_directions_[0], free_directions_[best]) > 0);
  Verdict verdict = Verdict::branch(first);
  // With no linear term, flipping all free spins keeps the cost: one child is the mirror image of the other.
  const Cost* const fields = free_couplings_.data();
  if (complete_ && trail.size() == 0 &&
      std::all_of(fields, fields + free_.size(), [](Cost field) { return field == 0; })) {
    verdict.second_bound = kInfiniteCost;
  }
  return verdict;
}

}  // namespace clausecut
