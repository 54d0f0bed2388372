#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "base/clause_list.h"
#include "clausecut/inequality.h"

namespace clausecut {

/// Clauses read as gates and constraints. A wire is a variable that a gate sets; the others are inputs. The clauses
/// have a model with given inputs if and only if the constraints hold once the gates have been evaluated in order.
struct Circuit {
  /// Its output is true if one of its bodies is false, and else false.
  struct Gate {
    Literal output;
    std::size_t first_body = 0;
    std::size_t end_body = 0;
    /// No clause makes the output false. Then no other clause has it with this sign.
    bool one_sided = false;
  };

  Variable variable_count = 0;
  std::vector<Gate> gates;
  ClauseList bodies;
  ClauseList constraints;
  /// Clauses that would close a cycle of gates. The above holds only if they never fail where the constraints hold.
  ClauseList loose = {};

  struct Bodies {
    ClauseList::Iterator first;
    ClauseList::Iterator last;

    ClauseList::Iterator begin() const { return first; }
    ClauseList::Iterator end() const { return last; }
    template <typename Test>
    bool all(Test test) const {
      bool passed = true;
      for (const ClauseView body : *this) passed = passed && test(body);
      return passed;
    }
  };

  Bodies bodies_of(const Gate& gate) const { return {{bodies, gate.first_body}, {bodies, gate.end_body}}; }
  /// The variables that the gate reads, as positive literals in order, if they fit a TruthTable.
  std::optional<Clause> few_operands_of(const Gate& gate) const;
  void evaluate(Assignment& assignment) const;
  /// Appends a gate of `other`, whose variable v is `variables[v]` here.
  void add_gate(const Circuit& other, const Gate& gate, const std::vector<Variable>& variables);
  /// By Literal::index: whether it is always true, as an input with a unit clause or as a gate of such constants.
  std::vector<bool> constants() const;
  /// The same constraints without constants and their unit clauses, and with only the gates that they depend on.
  Circuit essence() const;
  /// Clauses with which propagation sets each gate of the essence, even if a constant has taken an operand from it.
  /// Each follows by propagation from the gates and the earlier ones.
  ClauseList shortcuts() const;
  /// Gives each run of consecutive wires that read an input a copy of its own, as a new variable. A sum that is counted
  /// bit by bit then reads each copy in one place. `originals` gets the variable that each one stands for.
  Circuit with_inputs_copied(std::vector<Variable>& originals) const;
};

/// With `variables[v]` in the place of each variable v.
Clause renamed(ClauseView clause, const std::vector<Variable>& variables);
Inequality renamed(Inequality row, const std::vector<Variable>& variables);

/// The values of a function of three operands. Bit p is for the pattern in which operand k has bit k of p.
using TruthTable = std::uint8_t;
inline constexpr std::array<TruthTable, 3> kOperandTables{0xaa, 0xcc, 0xf0};
inline constexpr TruthTable kAlways = 0xff;

}  // namespace clausecut
