#include "presolve/encodings/row_proofs.h"

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <unordered_map>
#include <utility>

namespace clausecut {
namespace {

using proof::Constraint;
using proof::Lemma;
using proof::Log;

/// Returns what deletes the definition again.
std::array<Lemma, 2> define_for_now(Log& log, Literal literal, const Constraint& meaning) {
  log.define(literal, meaning);
  return {Lemma(log.writer(), log.meaning_of(literal)), Lemma(log.writer(), log.meaning_of(~literal))};
}

/// Propagation must prove `claim` under each assignment of `cases`.
Lemma prove_by_cases(Log& log, const Constraint& claim, Clause cases) {
  log.suppose_false(claim);
  for (; !cases.empty(); cases.pop_back()) {
    for (unsigned signs = 0; signs < 1U << (cases.size() - 1); ++signs) {
      Clause clause = cases;
      for (std::size_t at = 0; at < cases.size(); ++at) clause[at] = ((signs >> at) & 1) != 0 ? ~cases[at] : cases[at];
      log.state(clause).release();
    }
  }
  return log.conclude();
}

/// The operands, less twice the carry, are at least `least`.
Constraint remainder_of(const AdderBound& adder, Cost least) {
  Constraint remainder = Constraint::counting(adder.operands, least + (adder.carry ? 2 : 0));
  if (adder.carry) remainder.terms.push_back({2, ~*adder.carry});
  return remainder;
}

/// Shows for each node, from the leaves up, that one of its states holds. A state means that the wires which it forces
/// are true, and that the inputs below the node weigh at least as much as the lightest that lead there.
class StateProof {
 public:
  StateProof(Log& log, const Inequality& row, Variable unused) : log_(log), unused_(unused) {
    for (const Term& term : row.terms) terms_.emplace(term.literal.variable(), term);
  }

  Lemma prove(const Automaton& automaton, const StopToken& stop) {
    std::vector<Layer> layers;
    for (const Automaton::Node& node : automaton.nodes) {
      if (stop.requested()) return {};
      layers.push_back(node.is_leaf()
                           ? leaf(node)
                           : join(node, std::exchange(layers[node.left], {}), std::exchange(layers[node.right], {})));
    }
    const Meaning& accepting = layers.back().states[1];
    const Lemma heavy = log_.state(std::array{*accepting.heavy});
    Derivation row(log_.meaning_of(*accepting.heavy));
    row.add(heavy.id(), accepting.least);
    for (const Lemma& link : links_) row.add(link.id());
    return log_.derive(row);
  }

 private:
  static constexpr std::size_t kTermsPerDigit = 3;

  struct Meaning {
    /// Infinite if no input leads there, or if a constraint has failed.
    Cost least = kInfiniteCost;
    /// The state, and its part about the weight. Each is none where propagation can do without it.
    std::optional<Literal> holds = {};
    std::optional<Literal> heavy = {};
  };
  struct Layer {
    std::vector<RowSum::Entry> terms;
    std::vector<Meaning> states;
    std::vector<Lemma> lemmas;
    std::map<std::pair<Literal, Literal>, Literal> conjunctions = {};
  };

  Layer leaf(const Automaton::Node& node) const {
    if (node.states == 1) return {{}, {Meaning{0}}, {}};
    Layer layer{{}, {{0, ~node.input}, {0, node.input}}, {}};
    if (const auto found = terms_.find(node.input.variable()); found != terms_.end()) {
      layer.terms.push_back({found->second.coefficient, found->second.literal});
      layer.states[found->second.literal == node.input ? 1 : 0].least = found->second.coefficient;
    }
    return layer;
  }

  Literal define(Layer& layer, const Constraint& meaning) {
    const Literal literal(unused_++, true);
    for (Lemma& half : define_for_now(log_, literal, meaning)) layer.lemmas.push_back(std::move(half));
    return literal;
  }

  /// The literals are sorted, and are parted as in a trie. So states that differ in few wires share most variables.
  Literal conjunction(Layer& layer, ClauseView literals) {  // NOLINT(misc-no-recursion)
    if (literals.size() == 1) return literals[0];
    const std::uint32_t bit = std::bit_floor(literals.front().index() ^ literals.back().index());
    const auto middle = std::ranges::partition_point(literals, [&](Literal l) { return (l.index() & bit) == 0; });
    const std::array halves{conjunction(layer, {literals.begin(), middle}),
                            conjunction(layer, {middle, literals.end()})};
    const auto [entry, fresh] = layer.conjunctions.try_emplace({halves[0], halves[1]});
    if (fresh) entry->second = define(layer, Constraint::counting(halves, 2));
    return entry->second;
  }

  /// Proves `claim`, given that its negation and each of the two constraints imply opposite values of one variable.
  Lemma squeeze(const Constraint& claim, ConstraintId one, ConstraintId other) {
    const Derivation negation = log_.suppose_false(claim);
    for (const ConstraintId side : {one, other}) {
      Derivation sum = negation;
      sum.add(side);
      log_.derive(sum).release();
    }
    return log_.conclude();
  }

  /// Replaces many terms by the binary digits of their sum. Returns that the digits are worth no less, or none.
  Lemma shorten(Layer& layer) {
    std::uint64_t total = 0;
    for (const RowSum::Entry& term : layer.terms) total += static_cast<std::uint64_t>(term.coefficient);
    if (layer.terms.size() <= kTermsPerDigit * std::bit_width(total)) return {};
    // The terms less the digits so far are at least 0, and below the last digit's weight.
    Constraint rest{std::exchange(layer.terms, {}), 0};
    Lemma above = log_.state(rest);
    Lemma below = log_.state(Constraint{rest.terms, 2 * Cost{std::bit_floor(total)}}.negation());
    for (Cost weight = std::bit_floor(total); weight > 0; weight /= 2) {
      rest.at_least += weight;
      const Literal digit = define(layer, rest);
      layer.terms.push_back({weight, digit});
      rest.terms.push_back({weight, ~digit});
      above = squeeze(rest, above.id(), log_.meaning_of(digit));
      below = squeeze(Constraint{rest.terms, rest.at_least + weight}.negation(), below.id(), log_.meaning_of(~digit));
    }
    links_.push_back(std::move(above));
    return below;
  }

  Layer join(const Automaton::Node& node, const Layer& left, const Layer& right) {
    Layer layer{left.terms, std::vector<Meaning>(node.states), {}};
    layer.terms.insert(layer.terms.end(), right.terms.begin(), right.terms.end());
    const Lemma link = shorten(layer);
    const auto for_each_pair = [&](std::size_t first, auto visit) {
      for (std::size_t second = 0; second < right.states.size(); ++second) {
        if (left.states[first].least != kInfiniteCost && right.states[second].least != kInfiniteCost)
          visit(left.states[first], right.states[second], node.table[first * right.states.size() + second]);
      }
    };
    for (std::size_t first = 0; first < left.states.size(); ++first) {
      for_each_pair(first, [&](const Meaning& one, const Meaning& other, Automaton::State joint) {
        if (joint != 0) layer.states[joint].least = std::min(layer.states[joint].least, one.least + other.least);
      });
    }
    Clause some;
    for (std::size_t at = 0; at < layer.states.size(); ++at) {
      Meaning& state = layer.states[at];
      if (state.least == kInfiniteCost) continue;
      Clause parts(node.forced[at].begin(), node.forced[at].end());
      std::ranges::sort(parts);
      if (!parts.empty()) parts = {conjunction(layer, parts)};
      if (state.least > 0) state.heavy = parts.emplace_back(define(layer, {layer.terms, state.least}));
      state.holds = some.emplace_back(define(layer, Constraint::counting(parts, std::ssize(parts))));
    }
    std::vector<Lemma> cases;
    for (std::size_t first = 0; first < left.states.size(); ++first) {
      std::vector<Lemma> steps;
      for_each_pair(first, [&](const Meaning& one, const Meaning& other, Automaton::State joint) {
        steps.push_back(step(one, other, layer.states[joint], link));
      });
      if (steps.empty()) continue;
      Clause from_there = some;
      if (left.states[first].holds) from_there.push_back(~*left.states[first].holds);
      cases.push_back(log_.state(from_there));
    }
    layer.lemmas.push_back(log_.state(some));
    return layer;
  }

  Lemma step(const Meaning& one, const Meaning& other, const Meaning& joint, const Lemma& link) {
    Derivation weights;
    Clause clause;
    for (const Meaning* part : {&one, &other}) {
      if (part->holds) clause.push_back(~*part->holds);
      if (part->heavy) weights.add(log_.meaning_of(*part->heavy));
    }
    if (joint.holds) clause.push_back(*joint.holds);
    if (!joint.heavy) return log_.state(clause);
    weights.add(log_.meaning_of(~*joint.heavy));
    if (link) weights.add(link.id());
    const Lemma sum = log_.derive(weights);
    return log_.state(clause);
  }

  Log& log_;
  Variable unused_;
  std::unordered_map<Variable, Term> terms_;
  /// Together they say that the root's terms are worth no more than those of the row.
  std::vector<Lemma> links_;
};

}  // namespace

Lemma prove_by_adders(Log& log, const std::vector<AdderBound>& adders, const Constraint& digits, Cost unit) {
  std::vector<std::array<Lemma, 2>> definitions;
  std::vector<Lemma> bounds;
  Derivation sum;
  for (const AdderBound& adder : adders) {
    if (!adder.has_sum_gate) definitions.push_back(define_for_now(log, adder.sum, remainder_of(adder, 1)));
    // The other direction is the negation of the same with 1 more.
    Constraint bound = remainder_of(adder, adder.multiplier > 0 ? 1 : 2);
    bound.terms.push_back({1, ~adder.sum});
    bounds.push_back(prove_by_cases(log, adder.multiplier > 0 ? bound : bound.negation(), adder.operands));
    sum.add(bounds.back().id(), std::max(adder.multiplier, -adder.multiplier));
  }
  sum.add(bounds.emplace_back(log.state(digits)).id());
  sum.divide(unit);
  return log.derive(sum);
}

Lemma prove_by_states(Log& log, const Automaton& automaton, const Inequality& row, Variable unused,
                      const StopToken& stop) {
  return StateProof(log, row, unused).prove(automaton, stop);
}

}  // namespace clausecut
