#include "presolve/encodings/cones.h"

#include <algorithm>
#include <utility>

namespace clausecut {
namespace {

class ConeFinder {
 public:
  ConeFinder(const Circuit& circuit, Allowance& allowance) : circuit_(circuit), allowance_(allowance) {
    for (const Circuit::Gate& gate : circuit.gates) {
      const Variable wire = gate.output.variable();
      gate_of_[wire] = &gate;
      for (const ClauseView body : circuit.bodies_of(gate)) depths_[wire] = std::max(depths_[wire], depth_of(body) + 1);
    }
    for (const ClauseView clause : circuit.constraints) {
      if (clause.size() == 1 && gate_of_[clause[0].variable()] == nullptr) constants_[clause[0].variable()] = clause;
    }
  }

  std::vector<Cone> cones() {
    std::vector<Cone> found;
    for (const ClauseList& constraints : families()) {
      if (allowance_.left() <= 0) return {};
      found.push_back(cone_of(constraints, kFirstMark + found.size()));
    }
    return found;
  }

 private:
  static constexpr std::size_t kUnmarked = ~std::size_t{0};
  static constexpr std::size_t kFirstMark = kUnmarked / 2;

  std::size_t depth_of(ClauseView clause) const {
    std::size_t depth = 0;
    for (const Literal literal : clause) depth = std::max(depth, depths_[literal.variable()]);
    return depth;
  }

  /// Visits the variables of `top`, and the operands of each wire for which `enter` returns true.
  template <typename Enter>
  void descend(ClauseView top, Enter enter) {
    for (Clause open(top.begin(), top.end()); !open.empty();) {
      const Variable variable = open.back().variable();
      open.pop_back();
      allowance_.spend(10);
      if (!enter(variable) || gate_of_[variable] == nullptr) continue;
      for (const ClauseView body : circuit_.bodies_of(*gate_of_[variable]))
        open.insert(open.end(), body.begin(), body.end());
    }
  }

  std::vector<ClauseList> families() {
    constexpr std::size_t kFewLayers = 2;
    const auto is_always_true = [&](Literal literal) {
      const Circuit::Gate* gate = gate_of_[literal.variable()];
      return gate != nullptr && gate->first_body == gate->end_body && gate->output == ~literal;
    };
    std::vector<ClauseView> constraints;
    for (const ClauseView clause : circuit_.constraints) {
      if (std::ranges::any_of(clause, is_always_true)) continue;
      if (clause.size() != 1 || gate_of_[clause[0].variable()] != nullptr) constraints.push_back(clause);
    }
    std::ranges::stable_sort(constraints, std::greater(), [&](ClauseView clause) { return depth_of(clause); });
    std::vector<ClauseList> found;
    for (const ClauseView clause : constraints) {
      std::vector<Variable> fresh;
      std::pair<std::size_t, std::size_t> deepest_shared(0, 0);  // its depth and its family
      descend(clause, [&](Variable variable) {
        if (marks_[variable] < found.size())
          deepest_shared = std::max(deepest_shared, {depths_[variable], marks_[variable]});
        if (marks_[variable] != kUnmarked) return false;
        marks_[fresh.emplace_back(variable)] = found.size();
        return true;
      });
      const bool joins = deepest_shared.first > 2 * kFewLayers && deepest_shared.first + kFewLayers >= depth_of(clause);
      for (const Variable variable : fresh) marks_[variable] = joins ? deepest_shared.second : found.size();
      (joins ? found[deepest_shared.second] : found.emplace_back()).add(clause);
    }
    return found;
  }

  Cone cone_of(const ClauseList& constraints, std::size_t mark) {
    Cone cone;
    descend(constraints.literals(), [&](Variable variable) {
      if (std::exchange(marks_[variable], mark) == mark) return false;
      cone.variables.push_back(variable);
      return true;
    });
    std::ranges::sort(cone.variables);
    std::vector<const Circuit::Gate*> gates;
    for (const Variable variable : cone.variables) {
      places_[variable] = cone.circuit.variable_count++;
      if (gate_of_[variable] != nullptr) gates.push_back(gate_of_[variable]);
      if (!constants_[variable].empty()) cone.circuit.constraints.add(renamed(constants_[variable], places_));
    }
    std::ranges::sort(gates);
    for (const Circuit::Gate* gate : gates) cone.circuit.add_gate(circuit_, *gate, places_);
    for (const ClauseView clause : constraints) cone.circuit.constraints.add(renamed(clause, places_));
    allowance_.spend(20 * std::ssize(cone.circuit.bodies.literals()));
    return cone;
  }

  const Circuit& circuit_;
  Allowance& allowance_;
  // By variable.
  std::vector<const Circuit::Gate*> gate_of_ = std::vector<const Circuit::Gate*>(circuit_.variable_count);
  std::vector<std::size_t> depths_ = std::vector<std::size_t>(circuit_.variable_count);
  std::vector<ClauseView> constants_ = std::vector<ClauseView>(circuit_.variable_count);
  std::vector<std::size_t> marks_ = std::vector<std::size_t>(circuit_.variable_count, kUnmarked);
  std::vector<Variable> places_ = std::vector<Variable>(circuit_.variable_count);
};

}  // namespace

std::vector<Cone> cones_of(const Circuit& circuit, Allowance& allowance) {
  return ConeFinder(circuit, allowance).cones();
}

}  // namespace clausecut
