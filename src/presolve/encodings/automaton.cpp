#include "presolve/encodings/automaton.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include <boost/container_hash/hash.hpp>
#include <unordered_map>

#include "base/index.h"

namespace clausecut {
namespace {

using Lanes = std::uint64_t;
constexpr std::size_t kLanes = 64;

std::size_t words_for(std::size_t bits) { return (bits + kLanes - 1) / kLanes; }

/// Bit c of word r trades places with bit r of word c.
void transpose(std::array<Lanes, kLanes>& block) {
  Lanes low = 0xffffffff;
  for (std::size_t half = kLanes / 2; half > 0; half /= 2, low ^= low << half) {
    for (std::size_t row = 0; row < kLanes; row = (row + half + 1) & ~half) {
      const Lanes differing = ((block[row] >> half) ^ block[row + half]) & low;
      block[row] ^= differing << half;
      block[row + half] ^= differing;
    }
  }
}

class BitMatrix {
 public:
  BitMatrix(std::size_t rows, std::size_t columns) : rows_(rows), width_(words_for(columns)), words_(rows * width_) {}

  std::size_t rows() const { return rows_; }
  std::size_t width() const { return width_; }
  std::span<Lanes> operator[](std::size_t row) { return std::span(words_).subspan(row * width_, width_); }
  std::span<const Lanes> operator[](std::size_t row) const { return std::span(words_).subspan(row * width_, width_); }
  bool bit(std::size_t row, std::size_t column) const {
    return (((*this)[row][column / kLanes] >> (column % kLanes)) & 1) != 0;
  }
  void add_row(std::span<const Lanes> row) {
    words_.insert(words_.end(), row.begin(), row.end());
    ++rows_;
  }

  BitMatrix transposed(std::size_t columns) const {
    BitMatrix result(columns, rows_);
    std::array<Lanes, kLanes> block{};
    for (std::size_t top = 0; top < rows_; top += kLanes) {
      for (std::size_t word = 0; word < width_; ++word) {
        for (std::size_t at = 0; at < kLanes; ++at) block[at] = top + at < rows_ ? (*this)[top + at][word] : 0;
        transpose(block);
        for (std::size_t at = 0; at < kLanes && word * kLanes + at < columns; ++at)
          result[word * kLanes + at][top / kLanes] = block[at];
      }
    }
    return result;
  }

 private:
  std::size_t rows_;
  std::size_t width_;
  std::vector<Lanes> words_;
};

/// Joins clusters of inputs until one is left. A cluster also has every step (a gate or a constraint) that depends on
/// its inputs alone, and its states are the values of the wires that other steps still need. In state 0 of a joined
/// cluster a constraint has failed.
class ClusterJoiner {
 public:
  ClusterJoiner(const Circuit& circuit, bool for_proof, Allowance& allowance)
      : circuit_(circuit), for_proof_(for_proof), allowance_(allowance) {
    for (const Circuit::Gate& gate : circuit.gates) never_forced_[(~gate.output).index()] = gate.one_sided;
    std::vector<std::size_t> seen_in(circuit.variable_count, steps());
    for (std::size_t step = 0; step < steps(); ++step) {
      Clause operands;
      for_each_clause(step, [&](ClauseView clause) {
        for (const Literal literal : clause) {
          if (std::exchange(seen_in[literal.variable()], step) != step) operands.push_back(literal);
        }
      });
      for (const Literal operand : operands) ++open_uses_[operand.variable()];
      operands_.add(operands);
    }
    users_ = Index<std::uint32_t>(circuit.variable_count, [&](auto enter) {
      for (std::uint32_t step = 0; step < steps(); ++step) {
        for (const Literal operand : operands_[step]) enter(operand.variable(), step);
      }
    });
    allowance_.spend(10 * std::ssize(circuit.bodies.literals()) + 10 * std::ssize(circuit.constraints.literals()));
  }

  std::optional<Automaton> build() {
    for (const std::uint32_t step : from_the_top()) {
      while (!done_[step]) {
        std::vector<std::size_t> parts;
        for (const Literal operand : operands_[step]) parts.push_back(cluster_of(operand.variable()));
        allowance_.spend(10 * std::ssize(parts));
        if (parts.empty()) return std::nullopt;
        const auto other = std::ranges::find_if(parts, [&](std::size_t part) { return part != parts[0]; });
        if (!join(parts[0], other != parts.end() ? *other : add_constant())) return std::nullopt;
      }
    }
    for (std::size_t cluster = 0; cluster + 1 < clusters_.size(); ++cluster) {
      if (!clusters_[cluster].joined && !join(cluster, clusters_.size() - 1)) return std::nullopt;
    }
    if (clusters_.empty()) return std::nullopt;
    return std::move(automaton_);
  }

 private:
  using State = Automaton::State;
  static constexpr std::size_t kNoCluster = ~std::size_t{0};

  struct Cluster {
    std::vector<Variable> wires;
    /// By wire and state.
    BitMatrix values;
    bool can_fail = false;
    bool joined = false;
  };

  std::size_t steps() const { return circuit_.gates.size() + circuit_.constraints.size(); }
  bool is_gate(std::size_t step) const { return step < circuit_.gates.size(); }
  template <typename Visit>
  void for_each_clause(std::size_t step, Visit visit) const {
    if (!is_gate(step)) return visit(circuit_.constraints[step - circuit_.gates.size()]);
    for (const ClauseView body : circuit_.bodies_of(circuit_.gates[step])) visit(body);
  }

  /// By the longest path to a constraint. A diagram is then read level by level, even where its edges skip levels.
  std::vector<std::uint32_t> from_the_top() const {
    std::vector<std::uint32_t> heights(steps());
    for (std::size_t gate = circuit_.gates.size(); gate-- > 0;) {
      for (const std::uint32_t user : users_[circuit_.gates[gate].output.variable()])
        heights[gate] = std::max(heights[gate], heights[user] + 1);
    }
    std::vector<std::uint32_t> order(steps());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::uint32_t step) { return heights[step]; });
    return order;
  }

  std::size_t add(Cluster cluster, Automaton::Node node) {
    for (const Variable wire : cluster.wires) owner_[wire] = clusters_.size();
    clusters_.push_back(std::move(cluster));
    automaton_.nodes.push_back(std::move(node));
    return clusters_.size() - 1;
  }
  std::size_t add_constant() { return add({{}, {0, 1}}, {.states = 1}); }
  std::size_t cluster_of(Variable variable) {
    if (owner_[variable] != kNoCluster) return owner_[variable];
    BitMatrix values(1, 2);
    values[0][0] = 2;
    return add({{variable}, std::move(values)}, {.input = Literal(variable, true)});
  }

  /// The steps that need no more than `wires`, in order. `wires` gains their outputs.
  std::vector<std::uint32_t> close(std::vector<Variable>& wires) {
    std::vector<std::uint32_t> closure;
    for (std::size_t at = 0; at < wires.size(); ++at) {
      slot_[wires[at]] = at;
      allowance_.spend(3 * std::ssize(users_[wires[at]]));
      for (const std::uint32_t step : users_[wires[at]]) {
        if (done_[step]) continue;
        if (std::exchange(counted_in_[step], clusters_.size()) != clusters_.size()) present_[step] = 0;
        if (++present_[step] < operands_[step].size()) continue;
        done_[step] = true;
        closure.push_back(step);
        for (const Literal operand : operands_[step]) --open_uses_[operand.variable()];
        if (is_gate(step)) wires.push_back(circuit_.gates[step].output.variable());
      }
    }
    return closure;
  }

  /// Sets the outputs of `closure` in `lanes`, which is by slot. Returns the lanes in which a constraint fails.
  Lanes evaluate(const std::vector<std::uint32_t>& closure, std::vector<Lanes>& lanes) {
    const auto flip = [](Literal literal) { return literal.positive() ? Lanes{0} : ~Lanes{0}; };
    Lanes failed = 0;
    for (const std::uint32_t step : closure) {
      Lanes needed = 0;
      for_each_clause(step, [&](ClauseView clause) {
        Lanes met = 0;
        for (const Literal literal : clause) met |= lanes[slot_[literal.variable()]] ^ flip(literal);
        needed |= ~met;
        allowance_.spend(std::ssize(clause));
      });
      if (is_gate(step)) {
        const Literal output = circuit_.gates[step].output;
        lanes[slot_[output.variable()]] = needed ^ flip(output);
      } else {
        failed |= needed;
      }
    }
    return failed;
  }

  /// Each state of the `left` cluster meets 64 states of the `right` one at a time.
  bool join(std::size_t left, std::size_t right) {
    if (automaton_.nodes[left].states > automaton_.nodes[right].states) std::swap(left, right);
    const State left_states = automaton_.nodes[left].states;
    const State right_states = automaton_.nodes[right].states;
    const Cluster few = std::exchange(clusters_[left], {{}, {0, 0}, false, true});
    const Cluster many = std::exchange(clusters_[right], {{}, {0, 0}, false, true});
    std::vector<Variable> wires = few.wires;
    wires.insert(wires.end(), many.wires.begin(), many.wires.end());
    const std::vector<std::uint32_t> closure = close(wires);
    std::vector<Lanes> lanes(wires.size());
    std::erase_if(wires, [&](Variable wire) { return open_uses_[wire] == 0; });
    if (10 * Work{left_states} * right_states > allowance_.left()) return false;

    Automaton::Node node{0, {}, left, right, std::vector<State>(std::size_t{left_states} * right_states)};
    BitMatrix states(1, wires.size());
    std::unordered_map<std::vector<Lanes>, State, boost::hash<std::vector<Lanes>>> numbers;
    std::vector<Lanes> key;
    BitMatrix outputs(wires.size(), kLanes);
    for (State state = few.can_fail ? 1 : 0; state < left_states; ++state) {
      for (std::size_t at = 0; at < few.wires.size(); ++at) lanes[at] = few.values.bit(at, state) ? ~Lanes{0} : 0;
      for (State first = 0; first < right_states; first += kLanes) {
        for (std::size_t at = 0; at < many.wires.size(); ++at)
          lanes[few.wires.size() + at] = many.values[at][first / kLanes];
        const Lanes failed = evaluate(closure, lanes) | (first == 0 && many.can_fail ? 1 : 0);
        for (std::size_t at = 0; at < wires.size(); ++at) outputs[at][0] = lanes[slot_[wires[at]]];
        const BitMatrix by_lane = outputs.transposed(kLanes);
        for (State lane = 0; lane < kLanes && first + lane < right_states; ++lane) {
          if (((failed >> lane) & 1) != 0) continue;
          key.assign(by_lane[lane].begin(), by_lane[lane].end());
          const auto [entry, fresh] = numbers.try_emplace(key, states.rows());
          if (fresh) states.add_row(key);
          node.table[std::size_t{state} * right_states + first + lane] = entry->second;
          allowance_.spend(10);
        }
        allowance_.spend(200 + 3 * std::ssize(lanes));
        if (allowance_.left() <= 0 || states.rows() > kStatesPerWire * wires.size() + kLanes) return false;
      }
    }
    node.states = static_cast<State>(states.rows());
    if (for_proof_) list_forced(wires, states, node);
    BitMatrix values = states.transposed(wires.size());
    add({std::move(wires), std::move(values), true}, std::move(node));
    return true;
  }

  void list_forced(const std::vector<Variable>& wires, const BitMatrix& states, Automaton::Node& node) {
    for (State state = 0; state < node.states; ++state) {
      Clause forced;
      for (std::size_t at = 0; at < wires.size() && state > 0; ++at) {
        const Literal value(wires[at], states.bit(state, at));
        if (!never_forced_[value.index()]) forced.push_back(value);
      }
      node.forced.add(forced);
    }
    allowance_.spend(kWorkPerForcedWire * std::ssize(node.forced.literals()) + kWorkPerStep * std::ssize(node.table));
  }

  static constexpr std::size_t kStatesPerWire = 8;
  /// What the proof will take.
  static constexpr Work kWorkPerForcedWire = 20;
  static constexpr Work kWorkPerStep = 500;

  const Circuit& circuit_;
  bool for_proof_;
  Allowance& allowance_;
  std::vector<bool> never_forced_ = std::vector<bool>(2 * std::size_t{circuit_.variable_count});  // by Literal::index
  ClauseList operands_;  // by step, with one literal for each variable
  Index<std::uint32_t> users_;
  std::vector<bool> done_ = std::vector<bool>(steps());
  /// By step: how many operands are in the cluster with the number `counted_in_`.
  std::vector<std::uint32_t> present_ = std::vector<std::uint32_t>(steps());
  std::vector<std::size_t> counted_in_ = std::vector<std::size_t>(steps());
  // By variable.
  std::vector<std::uint32_t> open_uses_ = std::vector<std::uint32_t>(circuit_.variable_count);
  std::vector<std::size_t> owner_ = std::vector<std::size_t>(circuit_.variable_count, kNoCluster);
  std::vector<std::size_t> slot_ = owner_;
  /// One for each node.
  std::vector<Cluster> clusters_;
  Automaton automaton_;
};

}  // namespace

std::optional<Automaton> automaton_of(const Circuit& circuit, bool for_proof, Allowance& allowance) {
  return ClusterJoiner(circuit, for_proof, allowance).build();
}

}  // namespace clausecut
