#include "presolve/encodings/circuit.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

namespace clausecut {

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

void Circuit::add_gate(const Circuit& other, const Gate& gate, const std::vector<Variable>& variables) {
  const std::size_t first = bodies.size();
  for (const ClauseView body : other.bodies_of(gate)) bodies.add(renamed(body, variables));
  gates.push_back({Literal(variables[gate.output.variable()], gate.output.positive()), first, bodies.size()});
}

Circuit Circuit::essence() const {
  std::vector<bool> is_wire(variable_count);
  for (const Gate& gate : gates) is_wire[gate.output.variable()] = true;
  std::vector<bool> always(2 * std::size_t{variable_count});  // by Literal::index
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
    rest.gates.push_back({gate.output, first, rest.bodies.size()});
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
    images[wire] = {gate_of[wire]->output, first, result.bodies.size()};
  }
  for (const Gate& gate : gates) result.gates.push_back(images[gate.output.variable()]);
  for (const ClauseView clause : constraints) result.constraints.add(renamed(clause, copies));
  result.variable_count = static_cast<Variable>(originals.size());
  return result;
}

}  // namespace clausecut
