#include "presolve/encodings/gates.h"

#include <algorithm>
#include <cstdint>
#include <queue>

#include "base/index.h"

namespace clausecut {
namespace {

/// Peels gates off the clauses, beginning at the inputs. A variable is known once it is an input or has a gate, and a
/// clause waits for a variable if that is its only unknown one.
class GateReader {
 public:
  GateReader(const ClauseList& clauses, std::vector<bool>& is_input, GateOrder order, Work& work)
      : clauses_(clauses),
        is_input_(is_input),
        flip_(order == GateOrder::kLowestFirst ? ~Variable{0} : 0),
        work_(work),
        occurrences_(2 * is_input.size(), [&](auto enter) {
          for (std::uint32_t clause = 0; clause < clauses.size(); ++clause) {
            for (const Literal literal : clauses[clause]) enter(literal.index(), clause);
          }
        }) {
    work_ += kWorkPerLiteral * std::ssize(clauses.literals());
    circuit_.variable_count = static_cast<Variable>(is_input.size());
    for (const ClauseView clause : clauses) {
      unknown_.push_back(static_cast<std::uint32_t>(clause.size()));
      highest_.push_back(clause.empty() ? 0 : std::ranges::max(clause).variable());
      if (clause.size() != 1) continue;
      ++waiting_[clause[0].index()];
      has_unit_[clause[0].index()] = true;
    }
    for (Variable variable = 0; variable < circuit_.variable_count; ++variable) {
      // A variable with one sign is a constant.
      const Literal rarer(variable, occurrences_[2 * variable].empty());
      if (!is_input[variable] && occurrences_[rarer.index()].empty()) add_gate(rarer, {});
      if (is_input[variable] || occurrences_[rarer.index()].empty()) settle(variable);
    }
  }

  /// Whenever no gate is left, the lowest unknown variable becomes an input. With `guessing`, so may wires below it;
  /// the circuit is then of no use.
  Circuit read(bool guessing) {
    for (Variable next = 0;;) {
      peel();
      if (define_by_unit()) continue;
      const Variable from = next;
      while (next < circuit_.variable_count && known_[next]) ++next;
      if (next == circuit_.variable_count) break;
      if (guessing) take_back(from, next);
      is_input_[next] = true;
      settle(next);
    }
    if (guessing) take_back_last_inputs();
    for (std::size_t clause = 0; clause < clauses_.size() && !guessing; ++clause) {
      if (!defines_[clause]) circuit_.constraints.add(clauses_[clause]);
    }
    return std::move(circuit_);
  }

 private:
  using Numbers = std::vector<std::uint32_t>;

  static constexpr Work kWorkPerLiteral = 20;
  /// A variable with more waiting clauses of one sign, or with more clauses at all, is not examined for a definition
  /// in both directions.
  static constexpr std::uint32_t kMostDefiningClauses = 32;
  static constexpr std::size_t kMostOccurrences = 200;
  static constexpr std::uint32_t kMostTableClauses = 10;

  void settle(Variable variable) {
    known_[variable] = true;
    for (const bool value : {true, false}) {
      for (const std::uint32_t clause : occurrences_[Literal(variable, value).index()]) {
        if (--unknown_[clause] != 1) continue;
        const Literal last = *std::ranges::find_if(clauses_[clause], [&](Literal l) { return !known_[l.variable()]; });
        ++waiting_[last.index()];
        if (!queued_[last.variable()]) queue_.push(last.variable() ^ flip_);
        queued_[last.variable()] = true;
      }
    }
  }

  template <typename Test>
  bool has_clause(Variable variable, Test test) const {
    return std::ranges::any_of(occurrences_[2 * variable], test) ||
           std::ranges::any_of(occurrences_[2 * variable + 1], test);
  }

  /// Inputs that happened to fit a gate share clauses with the variables from `end` on. So do a few shared gates.
  void take_back(Variable begin, Variable end) {
    std::vector<Variable> reaching;
    for (Variable wire = begin; wire < end; ++wire) {
      if (has_clause(wire, [&](std::uint32_t clause) { return highest_[clause] >= end; })) reaching.push_back(wire);
    }
    if (2 * reaching.size() < end - begin) return;
    for (const Variable wire : reaching) is_input_[wire] = true;
  }

  /// The last inputs of a counter look like gates that are set from its end: they follow other inputs, are set from
  /// variables beyond the next, and are read in turn.
  void take_back_last_inputs() {
    std::vector<bool> backwards(is_input_.size() + 1);
    std::vector<bool> is_read(backwards.size());
    for (const Circuit::Gate& gate : circuit_.gates) {
      for (const ClauseView body : circuit_.bodies_of(gate)) {
        for (const Literal literal : body) {
          is_read[literal.variable()] = true;
          if (literal.variable() > gate.output.variable() + 1) backwards[gate.output.variable()] = true;
        }
      }
    }
    for (std::size_t clause = 0; clause < clauses_.size(); ++clause) {
      if (defines_[clause] || clauses_[clause].size() == 1) continue;
      for (const Literal literal : clauses_[clause]) is_read[literal.variable()] = true;
    }
    const auto fits = [&](Variable wire) { return backwards[wire] && is_read[wire]; };
    for (Variable wire = 1; wire < is_input_.size(); ++wire) {
      const bool follows = is_input_[wire - 1] && !has_unit_[2 * wire - 2] && !has_unit_[2 * wire - 1];
      if (follows && (fits(wire) || (is_read[wire] && fits(wire + 1)))) is_input_[wire] = true;
    }
  }

  void peel() {
    while (!queue_.empty()) {
      const Literal next(queue_.top() ^ flip_, true);
      queue_.pop();
      queued_[next.variable()] = false;
      if (known_[next.variable()]) continue;
      if (define_fully(next) || define_by_need(next) || define_by_need(~next) || define_loosely(~next)) {
        settle(next.variable());
      } else if (has_unit_[next.index()] || has_unit_[(~next).index()]) {
        fixed_.push_back(has_unit_[next.index()] ? next : ~next);
      }
    }
  }

  /// The clauses that wait for `literal`, but for units: those are constraints on a gate.
  Numbers waiting_for(Literal literal) {
    Numbers found;
    for (const std::uint32_t clause : occurrences_[literal.index()]) {
      if (unknown_[clause] == 1 && clauses_[clause].size() > 1 && !is_loose_[clause]) found.push_back(clause);
    }
    work_ += kWorkPerLiteral + std::ssize(occurrences_[literal.index()]);
    return found;
  }

  void add_gate(Literal output, const Numbers& defining) {
    const std::size_t first = circuit_.bodies.size();
    for (const std::uint32_t clause : defining) {
      if (is_loose_[clause]) continue;
      defines_[clause] = true;
      body_.assign(clauses_[clause].begin(), clauses_[clause].end());
      std::erase(body_, output);
      circuit_.bodies.add(body_);
    }
    circuit_.gates.push_back({output, first, circuit_.bodies.size(), defining.empty()});
  }

  /// If all clauses with `output` wait for it, no model is lost by making it false unless one of them needs it.
  bool define_by_need(Literal output) {
    const auto all = occurrences_[output.index()];
    if (waiting_[output.index()] < all.size() || waiting_for(output).empty()) return false;
    add_gate(output, {all.begin(), all.end()});
    circuit_.gates.back().one_sided = !has_unit_[(~output).index()];
    return true;
  }

  /// A diagram may add clauses that order the nodes of each level. Where a node spans levels, they close cycles.
  bool define_loosely(Literal output) {
    const auto all = occurrences_[output.index()];
    while (known_[lowest_unknown_]) ++lowest_unknown_;
    const auto comes_from_above = [&](std::uint32_t clause) {
      return std::ranges::count(clauses_[clause], Literal(highest_[clause], false)) > 0;
    };
    if (output.variable() != lowest_unknown_ || all.size() > kMostDefiningClauses ||
        std::ranges::none_of(occurrences_[(~output).index()], comes_from_above))
      return false;
    const Numbers defining = waiting_for(output);
    const auto is_order = [&](std::uint32_t clause) {
      return clauses_[clause].size() == 2 && std::ranges::count(clauses_[clause], Literal(highest_[clause], true)) > 0;
    };
    const auto fits = [&](std::uint32_t clause) {
      return unknown_[clause] == 1 ? clauses_[clause].size() > 1 : is_order(clause);
    };
    if (defining.empty() || !std::ranges::all_of(all, fits)) return false;
    for (const std::uint32_t clause : all) {
      if (unknown_[clause] == 1) continue;
      circuit_.loose.add(clauses_[clause]);
      defines_[clause] = is_loose_[clause] = true;
    }
    add_gate(output, defining);
    circuit_.gates.back().one_sided = true;
    return true;
  }

  /// A variable with a unit clause can be a gate of any of the clauses that would break that.
  bool define_by_unit() {
    for (; !fixed_.empty(); fixed_.pop_back()) {
      const Literal output = ~fixed_.back();
      const Numbers defining = known_[output.variable()] ? Numbers() : waiting_for(output);
      if (defining.empty()) continue;
      add_gate(output, defining);
      settle(output.variable());
      return true;
    }
    return false;
  }

  /// Looks for clauses that leave the variable of `output` only one value.
  bool define_fully(Literal output) {
    const auto [fewer, more] = std::minmax(waiting_[output.index()], waiting_[(~output).index()]);
    if (fewer == 0 || more > kMostDefiningClauses || work_ > work_limit_) return false;
    if (occurrences_[output.index()].size() + occurrences_[(~output).index()].size() > kMostOccurrences) return false;
    const Numbers raising = waiting_for(output);
    const Numbers lowering = waiting_for(~output);
    for (std::size_t operands = 1; operands <= kOperandTables.size() && more <= kMostTableClauses; ++operands) {
      for (const std::uint32_t up : raising) {
        for (const std::uint32_t down : lowering) {
          if (define_by_table(output, operands_of(output, up, down), operands, raising, lowering)) return true;
        }
      }
    }
    return define_as_conjunction(output, raising, lowering) || define_as_conjunction(~output, lowering, raising);
  }

  const std::vector<Variable>& operands_of(Literal output, std::uint32_t up, std::uint32_t down) {
    operands_.clear();
    for (const std::uint32_t clause : {up, down}) {
      for (const Literal literal : clauses_[clause].first(std::min<std::size_t>(clauses_[clause].size(), 5))) {
        if (literal.variable() != output.variable() && std::ranges::count(operands_, literal.variable()) == 0)
          operands_.push_back(literal.variable());
      }
    }
    work_ += kWorkPerLiteral;
    return operands_;
  }

  /// The patterns of the operands under which one of `clauses` needs `output`. `used` gets those that have no others.
  TruthTable needing(Literal output, const std::vector<Variable>& operands, const Numbers& clauses, Numbers& used) {
    TruthTable needed = 0;
    for (const std::uint32_t clause : clauses) {
      TruthTable falsified = kAlways;
      for (const Literal literal : clauses_[clause]) {
        const auto at = static_cast<std::size_t>(std::ranges::find(operands, literal.variable()) - operands.begin());
        if (literal != output)
          falsified &= at == operands.size() ? 0 : literal.positive() ? ~kOperandTables[at] : kOperandTables[at];
        if (falsified == 0) break;
      }
      if (falsified != 0) used.push_back(clause);
      needed |= falsified;
    }
    work_ += kWorkPerLiteral * std::ssize(clauses) / 2;
    return needed;
  }

  bool define_by_table(Literal output, const std::vector<Variable>& operands, std::size_t wanted,
                       const Numbers& raising, const Numbers& lowering) {
    if (operands.size() != wanted) return false;
    Numbers ups;
    Numbers downs;
    const TruthTable raised = needing(output, operands, raising, ups);
    const TruthTable lowered = needing(~output, operands, lowering, downs);
    const auto is_read = [&](Variable operand) {
      return std::ranges::any_of(
          ups, [&](auto up) { return std::ranges::count(clauses_[up], operand, &Literal::variable) > 0; });
    };
    if ((raised | lowered) != kAlways || !std::ranges::all_of(operands, is_read)) return false;
    add_gate(output, ups);
    // Where both values are needed, the other half is a constraint.
    for (const std::uint32_t clause : downs) defines_[clause] = (raised & lowered) == 0;
    return true;
  }

  bool define_as_conjunction(Literal output, const Numbers& raising, const Numbers& lowering) {
    for (const std::uint32_t up : raising) {
      Numbers downs;
      for (const Literal literal : clauses_[up]) {
        if (literal == output) continue;
        const auto down = std::ranges::find_if(lowering, [&](std::uint32_t clause) {
          return clauses_[clause].size() == 2 && std::ranges::count(clauses_[clause], ~literal) > 0;
        });
        work_ += std::ssize(lowering);
        if (down == lowering.end()) break;
        downs.push_back(*down);
      }
      if (downs.size() + 1 < clauses_[up].size()) continue;
      add_gate(output, {up});
      for (const std::uint32_t clause : downs) defines_[clause] = true;
      return true;
    }
    return false;
  }

  const ClauseList& clauses_;
  std::vector<bool>& is_input_;
  Variable flip_;  // turns the order of the queue round
  Work& work_;
  /// Beyond this, no more such definitions are looked for.
  Work work_limit_ = work_ + 20 * kWorkPerLiteral * std::ssize(clauses_.literals());
  Index<std::uint32_t> occurrences_;
  Numbers highest_;                                  // by clause: its highest variable
  Numbers unknown_;                                  // by clause: how many of its variables are
  Numbers waiting_ = Numbers(2 * is_input_.size());  // by Literal::index
  std::vector<bool> defines_ = std::vector<bool>(clauses_.size());
  std::vector<bool> is_loose_ = defines_;
  std::vector<bool> known_ = std::vector<bool>(is_input_.size());
  std::vector<bool> queued_ = known_;
  std::priority_queue<Variable> queue_;
  std::vector<bool> has_unit_ = std::vector<bool>(waiting_.size());
  /// Units whose variables have had a turn in the queue.
  Clause fixed_;
  Variable lowest_unknown_ = 0;
  Circuit circuit_;
  Clause body_;
  std::vector<Variable> operands_;
};

}  // namespace

Circuit read_circuit(const ClauseList& clauses, std::vector<bool>& is_input, GateOrder order, Work& work) {
  return GateReader(clauses, is_input, order, work).read(false);
}

void guess_inputs(const ClauseList& clauses, std::vector<bool>& is_input, Work& work) {
  GateReader(clauses, is_input, GateOrder::kLowestFirst, work).read(true);
}

}  // namespace clausecut
