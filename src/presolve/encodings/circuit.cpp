#include "presolve/encodings/circuit.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

namespace clausecut {

std::optional<Clause> Circuit::few_operands_of(const Gate& gate) const {
  Clause operands;
  for (const ClauseView body : bodies_of(gate)) {
    for (const Literal literal : body) operands.emplace_back(literal.variable(), true);
    normalize(operands);
    if (operands.size() > kOperandTables.size()) return std::nullopt;
  }
  return operands;
}

void Circuit::evaluate(Assignment& assignment) const {
  for (const Gate& gate : gates) {
    const bool idle = bodies_of(gate).all([&](ClauseView body) { return satisfies(assignment, body); });
    assignment[gate.output.variable()] = idle != gate.output.positive();
  }
}

Clause renamed(ClauseView clause, const std::vector<Variable>& variables) {
  Clause images(clause.begin(), clause.end());
  for (Literal& literal : images) literal = Literal(variables[literal.variable()], literal.positive());
  return images;
}

Inequality renamed(Inequality row, const std::vector<Variable>& variables) {
  for (Term& term : row.terms) term.literal = {variables[term.literal.variable()], term.literal.positive()};
  return row;
}

void Circuit::add_gate(const Circuit& other, const Gate& gate, const std::vector<Variable>& variables) {
  const std::size_t first = bodies.size();
  for (const ClauseView body : other.bodies_of(gate)) bodies.add(renamed(body, variables));
  gates.push_back({{variables[gate.output.variable()], gate.output.positive()}, first, bodies.size(), gate.one_sided});
}

std::vector<bool> Circuit::constants() const {
  std::vector<bool> is_wire(variable_count);
  for (const Gate& gate : gates) is_wire[gate.output.variable()] = true;
  std::vector<bool> always(2 * std::size_t{variable_count});
  for (const ClauseView clause : constraints) {
    if (clause.size() == 1 && !is_wire[clause[0].variable()] && !always[(~clause[0]).index()])
      always[clause[0].index()] = true;
  }
  const auto is_true = [&](Literal literal) -> bool { return always[literal.index()]; };
  const auto is_false = [&](Literal literal) { return is_true(~literal); };
  const auto is_met = [&](ClauseView clause) { return std::ranges::any_of(clause, is_true); };
  for (const Gate& gate : gates) {
    always[(~gate.output).index()] = bodies_of(gate).all(is_met);
    always[gate.output.index()] =
        !bodies_of(gate).all([&](ClauseView body) { return !std::ranges::all_of(body, is_false); });
  }
  return always;
}

ClauseList Circuit::shortcuts() const {
  const std::vector<bool> always = constants();
  ClauseList found;
  for (const Gate& gate : gates) {
    const std::optional<Clause> operands = few_operands_of(gate);
    const auto is_constant = [&](Literal literal) { return always[literal.index()] || always[(~literal).index()]; };
    // A gate of more operands is a conjunction, for which propagation is enough.
    if (gate.one_sided || !operands || std::ranges::none_of(*operands, is_constant)) continue;
    // Each partial assignment comes after those that extend it.
    std::vector<Clause> partials(1);
    for (const Literal operand : *operands) {
      for (const Clause& partial : std::exchange(partials, {})) {
        for (const Literal value : {operand, ~operand}) partials.emplace_back(partial).push_back(value);
        partials.push_back(partial);
      }
    }
    for (Clause& partial : partials) {
      if (!bodies_of(gate).all(
              [&](ClauseView body) { return std::ranges::find_first_of(body, partial) != body.end(); }))
        continue;
      partial.push_back(gate.output);
      found.add(negation_of(partial));
    }
  }
  return found;
}

Circuit Circuit::essence() const {
  const std::vector<bool> always = constants();
  const auto is_true = [&](Literal literal) -> bool { return always[literal.index()]; };
  const auto is_false = [&](Literal literal) { return is_true(~literal); };
  const auto is_met = [&](ClauseView clause) { return std::ranges::any_of(clause, is_true); };
  Circuit rest{variable_count, {}, {}, {}};
  std::vector<bool> needed(variable_count);
  const auto need = [&](ClauseView clause) {
    if (is_met(clause)) return;
    for (const Literal literal : clause) needed[literal.variable()] = !is_false(literal);
  };
  for (const ClauseView clause : constraints) need(clause);
  for (std::size_t at = gates.size(); at-- > 0;) {
    if (!needed[gates[at].output.variable()]) continue;
    for (const ClauseView body : bodies_of(gates[at])) need(body);
  }
  Clause open;
  const auto copy = [&](ClauseView clause, ClauseList& list) {
    if (is_met(clause)) return;
    open.assign(clause.begin(), clause.end());
    std::erase_if(open, is_false);
    list.add(open);
  };
  for (const Gate& gate : gates) {
    if (!needed[gate.output.variable()]) continue;
    const std::size_t first = rest.bodies.size();
    for (const ClauseView body : bodies_of(gate)) copy(body, rest.bodies);
    rest.gates.push_back({gate.output, first, rest.bodies.size(), gate.one_sided});
  }
  for (const ClauseView clause : constraints) copy(clause, rest.constraints);
  return rest;
}

Circuit Circuit::with_inputs_copied(std::vector<Variable>& originals) const {
  originals.resize(variable_count);
  std::iota(originals.begin(), originals.end(), 0);
  std::vector<Variable> copies = originals;
  std::vector<const Gate*> gate_of(variable_count);
  for (const Gate& gate : gates) gate_of[gate.output.variable()] = &gate;
  std::vector<std::optional<Variable>> last_reader(variable_count);
  Circuit result{0, {}, {}, {}};
  std::vector<Gate> images(variable_count);
  for (Variable wire = 0; wire < variable_count; ++wire) {
    if (gate_of[wire] == nullptr) continue;
    const std::size_t first = result.bodies.size();
    for (const ClauseView body : bodies_of(*gate_of[wire])) {
      for (const Literal literal : body) {
        const Variable operand = literal.variable();
        if (gate_of[operand] != nullptr || std::exchange(last_reader[operand], wire).value_or(wire) + 1 >= wire)
          continue;
        copies[operand] = static_cast<Variable>(originals.size());
        originals.push_back(operand);
      }
      result.bodies.add(renamed(body, copies));
    }
    images[wire] = {gate_of[wire]->output, first, result.bodies.size(), gate_of[wire]->one_sided};
  }
  for (const Gate& gate : gates) result.gates.push_back(images[gate.output.variable()]);
  for (const ClauseView clause : constraints) result.constraints.add(renamed(clause, copies));
  result.variable_count = static_cast<Variable>(originals.size());
  return result;
}

}  // namespace clausecut
