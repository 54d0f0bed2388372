#include "presolve/encodings/thresholds.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "clausecut/simplex.h"
#include "presolve/encodings/measure_weights.h"

namespace clausecut {
namespace {

using State = Automaton::State;
using Amounts = std::vector<std::int64_t>;
constexpr State kUnreached = ~State{0};

/// Calls `visit(left state, right state, joint state)` for the whole table.
template <typename Visit>
void for_each_transition(const Automaton& automaton, const Automaton::Node& node, Visit visit) {
  auto joint = node.table.begin();
  for (State left = 0; left < automaton.nodes[node.left].states; ++left) {
    for (State right = 0; right < automaton.nodes[node.right].states; ++right) visit(left, right, *joint++);
  }
}

/// Replaces each entry but kUnreached by the place of its score among the distinct scores. Returns their number.
State rank_by(const Amounts& scores, std::vector<State>& ranks) {
  Amounts distinct;
  for (std::size_t state = 0; state < scores.size(); ++state) {
    if (ranks[state] != kUnreached) distinct.push_back(scores[state]);
  }
  std::ranges::sort(distinct);
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  for (std::size_t state = 0; state < scores.size(); ++state) {
    if (ranks[state] != kUnreached)
      ranks[state] = static_cast<State>(std::ranges::lower_bound(distinct, scores[state]) - distinct.begin());
  }
  return static_cast<State>(distinct.size());
}

/// By node and state: kUnreached if no input leads there, and else 0.
std::vector<std::vector<State>> reachable_states(const Automaton& automaton) {
  std::vector<std::vector<State>> marks;
  for (const Automaton::Node& node : automaton.nodes) {
    std::vector<State> own(node.states, node.is_leaf() ? 0 : kUnreached);
    if (!node.is_leaf()) {
      for_each_transition(automaton, node, [&](State left, State right, State joint) {
        if (marks[node.left][left] == 0 && marks[node.right][right] == 0) own[joint] = 0;
      });
    }
    marks.push_back(std::move(own));
  }
  return marks;
}

/// The same function with the fewest states, numbered so that a higher one is nearer to acceptance whatever the other
/// inputs are. An inequality has such an order: that of its partial sums.
std::optional<Automaton> ranked(const Automaton& automaton) {
  std::vector<std::vector<State>> ranks = reachable_states(automaton);
  if (ranks.back() != std::vector<State>{0, 0}) return std::nullopt;
  ranks.back() = {0, 1};
  Automaton result{std::vector<Automaton::Node>(automaton.nodes.size())};
  for (std::size_t at = automaton.nodes.size(); at-- > 0;) {
    const Automaton::Node& node = automaton.nodes[at];
    Automaton::Node& image = result.nodes[at];
    if (node.is_leaf()) {
      image.input = ranks[at][0] == 0 ? node.input : ~node.input;
      continue;
    }
    const auto for_each_reachable = [&](auto visit) {
      for_each_transition(automaton, node, [&](State left, State right, State joint) {
        if (ranks[node.left][left] != kUnreached && ranks[node.right][right] != kUnreached)
          visit(left, right, ranks[at][joint]);
      });
    };
    Amounts left_scores(ranks[node.left].size());
    Amounts right_scores(ranks[node.right].size());
    for_each_reachable([&](State left, State right, State rank) {
      left_scores[left] += rank;
      right_scores[right] += rank;
    });
    const std::size_t height = result.nodes[image.left = node.left].states = rank_by(left_scores, ranks[node.left]);
    const std::size_t width = result.nodes[image.right = node.right].states = rank_by(right_scores, ranks[node.right]);
    image.table.assign(height * width, kUnreached);
    bool ordered = true;
    for_each_reachable([&](State left, State right, State rank) {
      const State before = std::exchange(image.table[ranks[node.left][left] * width + ranks[node.right][right]], rank);
      ordered = ordered && (before == kUnreached || before == rank);
    });
    for (std::size_t cell = 0; cell < image.table.size(); ++cell) {
      ordered = ordered && (cell % width == 0 || image.table[cell - 1] <= image.table[cell]) &&
                (cell < width || image.table[cell - width] <= image.table[cell]);
    }
    if (!ordered) return std::nullopt;
  }
  return result;
}

/// The least and the greatest weight of the true inputs that lead to each state of a ranked automaton.
class Spans {
 public:
  explicit Spans(const Automaton& automaton) : automaton_(automaton) {
    for (const Automaton::Node& node : automaton.nodes) {
      columns_.push_back(node.is_leaf() && node.states == 2 ? static_cast<int>(inputs_.size()) : -1);
      if (columns_.back() >= 0) inputs_.push_back(node.input);
    }
  }

  const Clause& inputs() const { return inputs_; }

  /// The inequality with these weights, by input, if the automaton is one.
  std::optional<Inequality> weigh(const Amounts& weights, Allowance& allowance) {
    spans_.resize(automaton_.nodes.size());
    for (std::size_t at = 0; at < spans_.size(); ++at) {
      const Automaton::Node& node = automaton_.nodes[at];
      std::vector<Span>& own = spans_[at];
      own.assign(node.states, node.is_leaf() ? Span{{0}, {0}} : Span{});
      if (columns_[at] >= 0) own[1] = {{weights[columns_[at]]}, {weights[columns_[at]]}};
      if (!node.is_leaf()) combine(at, allowance);
    }
    if (overlap(spans_.size() - 1, 0) >= 0) return std::nullopt;
    Inequality row{{}, spans_.back()[1].least.sum};
    for (std::size_t at = 0; at < inputs_.size(); ++at) row.terms.push_back({weights[at], inputs_[at]});
    return row;
  }

  /// The same with weights under which one state of a node's left child is worth as much as one of its right child.
  /// That is so where the bits of the coefficients are counted in unary, and each count is carried into the next.
  std::optional<Inequality> weigh_by_steps(Allowance& allowance) {
    constexpr std::int64_t kMostSum = std::int64_t{1} << 61;
    std::vector<std::int64_t> factors(automaton_.nodes.size(), 1);
    spans_.resize(automaton_.nodes.size());
    for (std::size_t at = 0; at < spans_.size(); ++at) {
      const Automaton::Node& node = automaton_.nodes[at];
      spans_[at].assign(node.states, node.is_leaf() ? Span{{0}, {0}} : Span{});
      if (columns_[at] >= 0) spans_[at][1] = {{1}, {1}};
      if (node.is_leaf()) continue;
      const std::int64_t left = step_of(node.left);
      const std::int64_t right = step_of(node.right);
      if (std::min(left, right) <= 0) return std::nullopt;
      for (const auto& [child, other] : {std::pair(node.left, right), std::pair(node.right, left)}) {
        const std::int64_t factor = factors[child] = other / std::gcd(left, right);
        for (Span& span : spans_[child]) {
          if (span.most.sum > kMostSum / factor) return std::nullopt;
          span.least.sum *= factor;
          span.most.sum *= factor;
        }
      }
      combine(at, allowance);
    }
    Amounts weights(inputs_.size());
    for (std::size_t at = spans_.size(); at-- > 0;) {
      const Automaton::Node& node = automaton_.nodes[at];
      if (columns_[at] >= 0) weights[columns_[at]] = factors[at];
      if (node.is_leaf()) continue;
      for (const std::size_t child : {node.left, node.right})
        factors[child] = spans_[child].size() > 1 ? factors[child] * factors[at] : 0;
    }
    return weigh(weights, allowance);
  }

  /// Whatever leads to a state must outweigh whatever leads to the state below. For each node where the last weights
  /// fail in that by more than `tolerance`, the worst pair, as a row on the weights.
  std::vector<std::vector<LpEntry>> violations(std::int64_t tolerance) const {
    std::vector<std::vector<LpEntry>> rows;
    for (std::size_t at = 0; at < spans_.size(); ++at) {
      State worst = 0;
      for (State state = 1; state + 1 < spans_[at].size(); ++state)
        worst = overlap(at, state) > overlap(at, worst) ? state : worst;
      if (spans_[at].size() < 2 || overlap(at, worst) <= tolerance) continue;
      Amounts difference(inputs_.size());
      trace(at, worst + 1, &Span::least, 1, difference);
      trace(at, worst, &Span::most, -1, difference);
      rows.emplace_back();
      for (std::size_t column = 0; column < difference.size(); ++column) {
        if (difference[column] != 0) rows.back().push_back({static_cast<int>(column), difference[column]});
      }
    }
    return rows;
  }

 private:
  struct Extreme {
    std::int64_t sum = 0;
    State left = 0;
    State right = 0;
  };
  struct Span {
    Extreme least{std::numeric_limits<std::int64_t>::max()};
    Extreme most{-1};
  };

  void combine(std::size_t at, Allowance& allowance) {
    const Automaton::Node& node = automaton_.nodes[at];
    std::vector<Span>& own = spans_[at];
    allowance.spend(3 * std::ssize(node.table) + 50);
    for_each_transition(automaton_, node, [&](State left, State right, State joint) {
      const Span& one = spans_[node.left][left];
      const Span& other = spans_[node.right][right];
      if (const auto sum = one.least.sum + other.least.sum; sum < own[joint].least.sum)
        own[joint].least = {sum, left, right};
      if (const auto sum = one.most.sum + other.most.sum; sum > own[joint].most.sum)
        own[joint].most = {sum, left, right};
    });
  }

  /// The weight between two states. The first and the last may be cut short.
  std::int64_t step_of(std::size_t node) const {
    const std::vector<Span>& own = spans_[node];
    if (own.size() != 2) return own.size() < 2 ? 1 : own[2].least.sum - own[1].least.sum;
    const std::int64_t wider = std::max(own[1].least.sum, own[1].most.sum - own[1].least.sum + 1);
    return static_cast<std::int64_t>(std::bit_ceil(static_cast<std::uint64_t>(wider)));
  }

  std::int64_t overlap(std::size_t node, State lower) const {
    return spans_[node][lower].most.sum - spans_[node][lower + 1].least.sum;
  }

  void trace(std::size_t top, State state, Extreme Span::*side, int sign, Amounts& counts) const {
    for (std::vector<std::pair<std::size_t, State>> open{{top, state}}; !open.empty();) {
      const auto [at, reached] = open.back();
      open.pop_back();
      const Automaton::Node& node = automaton_.nodes[at];
      if (columns_[at] >= 0) counts[columns_[at]] += sign * static_cast<int>(reached);
      if (node.is_leaf()) continue;
      open.emplace_back(node.left, (spans_[at][reached].*side).left);
      open.emplace_back(node.right, (spans_[at][reached].*side).right);
    }
  }

  const Automaton& automaton_;
  Clause inputs_;
  std::vector<int> columns_;  // by node: its place in `inputs_`, or -1
  std::vector<std::vector<Span>> spans_;
};

/// The least weights that keep all states apart by 1, by a cutting-plane loop.
std::optional<Inequality> weigh_by_lp(Spans& spans, Allowance& allowance) {
  constexpr int kHeaviest = 1 << 24;
  constexpr std::int64_t kFine = 1 << 16;
  constexpr std::int64_t kMostMultiple = 12;
  const std::size_t count = spans.inputs().size();
  Simplex lp(std::vector<LpColumn>(count, {1, 1, kHeaviest}));
  const auto weigh = [&](std::int64_t multiple) {
    Amounts weights(count);
    for (std::size_t at = 0; at < count; ++at)
      weights[at] = std::max(std::llround(lp.point()[at] * static_cast<double>(multiple)), 0LL);
    return spans.weigh(weights, allowance);
  };
  while (allowance.left() > 0) {
    const Work before = lp.work();
    const LpStatus status = lp.solve({.work = allowance.left(), .stop = &allowance.stop()});
    allowance.spend(lp.work() - before);
    if (status != LpStatus::kOptimal) break;
    std::optional<Inequality> fine = weigh(kFine);
    const std::vector<std::vector<LpEntry>> rows = spans.violations(-kFine * 9 / 10);
    if (rows.empty()) {
      for (std::int64_t multiple = 1; multiple < kFine; multiple += multiple < kMostMultiple ? 1 : multiple) {
        if (auto row = weigh(multiple)) return row;
      }
      return fine;
    }
    std::vector<int> slack;
    for (int row = 0; row < lp.row_count(); ++row) {
      if (lp.dual(row) == 0 && std::cmp_less(row + 2 * count, lp.row_count())) slack.push_back(row);
    }
    lp.remove_rows(slack);
    for (const std::vector<LpEntry>& row : rows) lp.add_row(row, 1);
    allowance.spend(10 * std::ssize(rows) * static_cast<Work>(count));
  }
  return std::nullopt;
}

}  // namespace

std::optional<Inequality> threshold_of(const Automaton& automaton, Allowance& allowance) {
  for (const Automaton::Node& node : automaton.nodes) allowance.spend(10 * std::ssize(node.table) + 200);
  const std::optional<Automaton> ordered = ranked(automaton);
  if (!ordered) return std::nullopt;
  Spans spans(*ordered);
  if (auto count = spans.weigh(Amounts(spans.inputs().size(), 1), allowance)) return count;
  if (auto carried = spans.weigh_by_steps(allowance)) return carried;
  if (auto measured = spans.weigh(measure_weights(*ordered, allowance), allowance)) return measured;
  return weigh_by_lp(spans, allowance);
}

}  // namespace clausecut
