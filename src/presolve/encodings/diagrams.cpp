#include "presolve/encodings/diagrams.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "model/clause_index.h"
#include "presolve/encodings/thresholds.h"

namespace clausecut {
namespace {

/// Reduced ordered binary decision diagrams, with the lowest variable on top. Equal functions are equal numbers, and
/// the lowest bit negates. Once it is overdrawn, all results are meaningless.
class Diagrams {
 public:
  using Function = std::uint32_t;
  static constexpr Function kFalse = 0;
  static constexpr Function kTrue = 1;

  explicit Diagrams(Allowance& allowance) : allowance_(allowance) { allowance.spend(2 * kCacheSize); }

  /// Lets the operations take this much more, within the allowance.
  void grant(Work work) { granted_ += work; }
  bool overdrawn() { return overdrawn_ = overdrawn_ || granted_ < 0 || allowance_.left() <= 0; }

  Variable top(Function function) const { return nodes_[function / 2][0].index(); }
  /// With this literal true. No variable of the function may be lower.
  Function given(Function function, Literal literal) const {
    if (top(function) != literal.variable()) return function;
    return nodes_[function / 2][literal.positive() ? 2 : 1].index() ^ (function & 1);
  }
  bool holds(Function function, const Assignment& inputs) const {
    while (function > kTrue) function = given(function, {top(function), inputs[top(function)]});
    return function == kTrue;
  }

  Function choice(Variable variable, Function low, Function high) {
    if (low == high) return low;
    const Node node{Literal::from_index(variable), Literal::from_index(low & ~1U),
                    Literal::from_index(high ^ (low & 1))};
    const auto fresh = static_cast<std::uint32_t>(nodes_.size());
    const std::uint32_t number = numbers_.enter(node, fresh, [&](std::uint32_t earlier) { return nodes_[earlier]; });
    if (number == fresh) nodes_.push_back(node);
    return 2 * number + (low & 1);
  }

  // The depth of the recursion is the number of inputs, which the caller limits.
  Function both(Function one, Function other) {  // NOLINT(misc-no-recursion)
    if (one > other) std::swap(one, other);
    if (one == kFalse || one == (other ^ 1) || overdrawn()) return kFalse;
    if (one == kTrue || one == other) return other;
    Result& cached = cache_[(one * std::size_t{0x9e3779b1} + other) % kCacheSize];
    if (cached.one == one && cached.other == other) return cached.both;
    allowance_.spend(kStepWork);
    granted_ -= kStepWork;
    const Literal first(std::min(top(one), top(other)), true);
    const Function low = both(given(one, ~first), given(other, ~first));
    const Function high = both(given(one, first), given(other, first));
    cached = {one, other, choice(first.variable(), low, high)};
    return cached.both;
  }

 private:
  /// The variable and its two branches, in the form that a ClauseIndex takes.
  using Node = std::array<Literal, 3>;

  struct Result {
    Function one = kFalse;
    Function other = kFalse;
    Function both = kFalse;
  };
  static constexpr Work kStepWork = 50;
  static constexpr std::size_t kCacheSize = 8191;

  Allowance& allowance_;
  Work granted_ = 0;
  bool overdrawn_ = false;
  std::vector<Node> nodes_{{Literal::from_index(kMaxVariables)}};
  ClauseIndex numbers_;
  std::vector<Result> cache_ = std::vector<Result>(kCacheSize);
};

using Function = Diagrams::Function;

/// Its leaves are the variables that the function depends on.
Automaton chain_for(const Diagrams& diagrams, Function function) {
  Automaton chain{{{.states = 1}}};
  for (std::vector<Function> states{function}; states.back() > Diagrams::kTrue;) {
    Variable next = kMaxVariables;
    for (const Function state : states) next = std::min(next, diagrams.top(state));
    std::vector<Function> targets;
    for (const Function state : states) {
      for (const bool value : {false, true}) targets.push_back(diagrams.given(state, {next, value}));
    }
    states = targets;
    std::ranges::sort(states);
    states.erase(std::unique(states.begin(), states.end()), states.end());
    for (Function& target : targets)
      target = static_cast<Function>(std::ranges::lower_bound(states, target) - states.begin());
    const std::size_t before = chain.nodes.size() - 1;
    chain.nodes.push_back({.input = Literal(next, true)});
    chain.nodes.push_back({static_cast<Automaton::State>(states.size()), {}, before, before + 1, std::move(targets)});
  }
  return chain;
}

/// Adds two rows if the function says that a certain number of some literals hold. From one of its models, a change of
/// two inputs leads to another just if one literal becomes true and the other false.
bool add_exact_count(Diagrams& diagrams, Function function, const Automaton& chain, std::vector<FoundRow>& rows) {
  Clause literals;
  for (const Automaton::Node& node : chain.nodes) {
    if (node.is_leaf() && node.states == 2) literals.push_back(node.input);
  }
  Assignment model(literals.back().variable() + 1);
  for (Function rest = function; rest > Diagrams::kTrue;) {
    const Variable variable = diagrams.top(rest);
    model[variable] = diagrams.given(rest, {variable, false}) == Diagrams::kFalse;
    rest = diagrams.given(rest, {variable, model[variable]});
  }
  std::int64_t count = 0;
  for (Literal& literal : literals) {
    Assignment changed = model;
    changed[literals[0].variable()].flip();
    changed[literal.variable()].flip();
    const bool is_true = literal != literals[0] && diagrams.holds(function, changed);
    literal = Literal(literal.variable(), model[literal.variable()] == is_true);
    count += is_true ? 1 : 0;
  }
  std::vector<Function> exactly(count + 1, Diagrams::kFalse);  // by the number among the later literals
  exactly[0] = Diagrams::kTrue;
  for (std::size_t at = literals.size(); at-- > 0;) {
    const Literal literal = literals[at];
    for (std::size_t number = exactly.size(); number-- > 0;) {
      const Function with = number > 0 ? exactly[number - 1] : Diagrams::kFalse;
      exactly[number] = literal.positive() ? diagrams.choice(literal.variable(), exactly[number], with)
                                           : diagrams.choice(literal.variable(), with, exactly[number]);
    }
  }
  if (exactly.back() != function) return false;
  for (const std::int64_t sign : {1, -1}) {
    Inequality& side = rows.emplace_back(FoundRow{{{}, sign * count}}).row;
    for (const Literal literal : literals) side.terms.push_back({sign, literal});
  }
  return true;
}

/// In this order, inputs that meet early are neighbours, which keeps the diagrams small.
std::vector<Variable> inputs_depth_first(const Circuit& circuit) {
  std::vector<const Circuit::Gate*> gate_of(circuit.variable_count);
  for (const Circuit::Gate& gate : circuit.gates) gate_of[gate.output.variable()] = &gate;
  std::vector<bool> seen(circuit.variable_count);
  std::vector<Variable> inputs;
  for (Clause open(circuit.constraints.literals().begin(), circuit.constraints.literals().end()); !open.empty();) {
    const Variable variable = open.back().variable();
    open.pop_back();
    if (seen[variable]) continue;
    seen[variable] = true;
    if (gate_of[variable] == nullptr) {
      inputs.push_back(variable);
      continue;
    }
    for (const ClauseView body : circuit.bodies_of(*gate_of[variable]))
      open.insert(open.end(), body.begin(), body.end());
  }
  return inputs;
}

}  // namespace

std::optional<std::vector<FoundRow>> rows_by_diagram(const Circuit& circuit, Allowance& allowance) {
  constexpr std::size_t kMostInputs = 500;
  Diagrams diagrams(allowance);
  std::vector<Function> values(circuit.variable_count);
  const std::vector<Variable> inputs = inputs_depth_first(circuit);
  if (inputs.size() > kMostInputs) return std::nullopt;
  for (Variable level = 0; level < inputs.size(); ++level)
    values[inputs[level]] = diagrams.choice(level, Diagrams::kFalse, Diagrams::kTrue);
  const auto meets = [&](ClauseView clause) {
    Function falsified = Diagrams::kTrue;
    for (const Literal literal : clause)
      falsified = diagrams.both(falsified, values[literal.variable()] ^ (literal.positive() ? 1 : 0));
    return falsified ^ 1;
  };
  // The gates of a sorter stay below this on average, while those of a multiplier soon pass it.
  constexpr Work kWorkPerGate = 200'000;
  diagrams.grant(5 * kWorkPerGate);
  for (const Circuit::Gate& gate : circuit.gates) {
    if (diagrams.overdrawn()) return std::nullopt;
    diagrams.grant(kWorkPerGate);
    Function idle = Diagrams::kTrue;
    for (const ClauseView body : circuit.bodies_of(gate)) idle = diagrams.both(idle, meets(body));
    values[gate.output.variable()] = idle ^ (gate.output.positive() ? 1 : 0);
  }
  std::vector<Function> parts;
  Function whole = Diagrams::kTrue;
  for (const ClauseView clause : circuit.constraints) whole = diagrams.both(whole, parts.emplace_back(meets(clause)));

  std::vector<FoundRow> rows;
  const auto add_rows = [&](Function function) {
    if (diagrams.overdrawn() || function == Diagrams::kFalse) return false;
    if (function == Diagrams::kTrue) return true;
    const Automaton chain = chain_for(diagrams, function);
    if (std::optional<Inequality> row = threshold_of(chain, allowance)) {
      rows.push_back({*std::move(row)});
      return true;
    }
    return add_exact_count(diagrams, function, chain, rows);
  };
  const bool found = add_rows(whole) || (parts.size() > 1 && std::ranges::all_of(parts, add_rows));
  for (FoundRow& each : rows) each.row = renamed(std::move(each.row), inputs);
  return found ? std::optional(std::move(rows)) : std::nullopt;
}

}  // namespace clausecut
