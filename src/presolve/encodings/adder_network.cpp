#include "presolve/encodings/adder_network.h"

#include <algorithm>
#include <map>
#include <utility>

#include "clausecut/cost.h"
#include "model/row.h"

namespace clausecut {
namespace {

Cost absolute(Cost value) { return value < 0 ? -value : value; }
Cost sign_of(Literal literal) { return literal.positive() ? 1 : -1; }

/// The numbers whose bits in `mask` are those of `bits`: what a clause on digits forbids.
struct Cube {
  std::uint64_t mask = 0;
  std::uint64_t bits = 0;

  bool meets(std::uint64_t low, std::uint64_t high, std::size_t digits) const {
    // Bit s is set if a prefix can be in state s. Its bit 0 says "equal to that of low", and bit 1 the same of high.
    unsigned states = 1U << 3;
    for (std::size_t place = digits; place-- > 0;) {
      const auto at = [&](std::uint64_t number) { return ((number >> place) & 1) != 0; };
      const unsigned before = std::exchange(states, 0);
      for (const bool digit : {false, true}) {
        const unsigned stays = (digit == at(low) ? 1 : 0) | (digit == at(high) ? 2 : 0);
        const unsigned leaves = (!digit && at(low) ? 1 : 0) | (digit && !at(high) ? 2 : 0);
        for (unsigned state = 0; state < 4 && (!at(mask) || digit == at(bits)); ++state) {
          if (((before >> state) & 1) != 0 && (state & leaves) == 0) states |= 1U << (state & stays);
        }
      }
    }
    return states != 0;
  }
};

/// A number beyond which all are in `cubes`: from the top, each digit is `preferred` unless that completes a cube.
std::uint64_t outermost(const std::vector<Cube>& cubes, std::size_t digits, bool preferred) {
  std::uint64_t number = 0;
  for (std::size_t place = digits; place-- > 0;) {
    const std::uint64_t bit = std::uint64_t{1} << place;
    number |= preferred ? bit : 0;
    const auto is_complete = [&](Cube cube) {
      return (cube.mask & (bit - 1)) == 0 && (number & cube.mask) == cube.bits;
    };
    if (std::ranges::any_of(cubes, is_complete)) number ^= bit;
  }
  return number;
}

/// Each adder states that its operands add up to its sum bit plus twice its carry. Multiples of these equations are
/// added so that the wires between adders cancel. What is left equates a sum of the inputs with a binary number.
class AdderNetwork {
 public:
  AdderNetwork(const Circuit& circuit, bool for_proof) : circuit_(circuit), for_proof_(for_proof) {}

  std::optional<std::vector<FoundRow>> bounds() {
    ClauseList constraints;
    if (!read_gates(constraints)) return std::nullopt;
    for (const ClauseView clause : constraints) {
      if (add_to_cell(clause)) continue;
      Clause open(clause.begin(), clause.end());
      std::erase_if(open,
                    [&](Literal literal) { return is_input(literal.variable()) && is_unit_[(~literal).index()]; });
      comparison_.add(open);
    }
    if (!std::ranges::all_of(cells_, [&](Cell& cell) { return orient(cell); }) || !add_up()) return std::nullopt;
    find_digits();
    const auto is_left = [&](const auto& gate) { return coefficients_[gate.output.variable()] != 0; };
    return std::ranges::none_of(circuit_.gates, is_left) ? compare() : std::nullopt;
  }

 private:
  static constexpr std::size_t kNoCell = ~std::size_t{0};

  struct Output {
    Literal literal;
    bool one_sided = false;
    TruthTable table = 0;

    /// A sum changes with its first operand, whatever the others are.
    bool is_sum() const { return ((table ^ (table << 1)) & kOperandTables[0]) == kOperandTables[0]; }
  };
  /// The gates with one set of operands.
  struct Cell {
    Clause operands;
    std::vector<Output> outputs = {};
    TruthTable forbidden = 0;
    /// An output without a gate gets a variable beyond the circuit's. A forbidden carry gets none.
    std::optional<Literal> sum = {};
    std::optional<Literal> carry = {};
    Cost multiplier = 0;

    std::optional<TruthTable> table_of(Literal literal) const {
      for (std::size_t at = 0; at < operands.size(); ++at) {
        if (operands[at].variable() == literal.variable())
          return literal.positive() ? kOperandTables[at] : ~kOperandTables[at];
      }
      for (const Output& output : outputs) {
        if (output.literal.variable() == literal.variable())
          return output.literal == literal ? output.table : ~output.table;
      }
      return std::nullopt;
    }
    std::optional<TruthTable> falsifying(ClauseView clause) const {
      TruthTable patterns = kAlways;
      for (const Literal literal : clause) {
        const std::optional<TruthTable> table = table_of(~literal);
        if (!table) return std::nullopt;
        patterns &= *table;
      }
      return patterns;
    }
  };

  bool is_input(Variable variable) const { return variable < circuit_.variable_count && maker_[variable] == kNoCell; }

  /// A gate that is no part of an adder, and whose output a unit forbids, is just its bodies.
  bool read_gates(ClauseList& constraints) {
    std::vector<int> reads(circuit_.variable_count);
    for (const ClauseList* list : {&circuit_.bodies, &circuit_.constraints}) {
      for (const Literal literal : list->literals()) ++reads[literal.variable()];
    }
    for (const ClauseView clause : circuit_.constraints) {
      if (clause.size() == 1) is_unit_[clause[0].index()] = true;
    }
    for (const Circuit::Gate& gate : circuit_.gates) {
      const bool forbidden = is_unit_[(~gate.output).index()];
      const bool is_clause = forbidden && gate.end_body == gate.first_body + 1 && reads[gate.output.variable()] == 1;
      if (!is_clause && add_gate(gate)) continue;
      if (!forbidden) return false;
      for (const ClauseView body : circuit_.bodies_of(gate)) constraints.add(body);
    }
    for (const ClauseView clause : circuit_.constraints) {
      if (clause.size() != 1 || !is_input(clause[0].variable())) constraints.add(clause);
    }
    return true;
  }

  bool add_gate(const Circuit::Gate& gate) {
    const Clause operands = circuit_.few_operands_of(gate).value_or(Clause());
    if (operands.size() < 2) return false;
    Cell fresh{operands};
    Output output{gate.output, gate.one_sided};
    for (const ClauseView body : circuit_.bodies_of(gate)) output.table |= fresh.falsifying(body).value_or(0);
    // The same inputs may meet again in another column.
    const auto is_alike = [&](const Output& other) { return other.is_sum() == output.is_sum(); };
    const auto entry = numbers_.try_emplace(operands, cells_.size()).first;
    if (entry->second == cells_.size() || std::ranges::any_of(cells_[entry->second].outputs, is_alike)) {
      entry->second = cells_.size();
      cells_.push_back(std::move(fresh));
    }
    cells_[entry->second].outputs.push_back(output);
    maker_[gate.output.variable()] = entry->second;
    for (const Literal operand : operands) user_[operand.variable()] = entry->second;
    return true;
  }

  /// Takes a constraint on the operands of one adder: a redundant clause, or one that forbids its carry.
  bool add_to_cell(ClauseView clause) {
    for (const Literal literal : clause) {
      for (const std::size_t number : {maker_[literal.variable()], user_[literal.variable()]}) {
        if (number == kNoCell) continue;
        Cell& cell = cells_[number];
        const std::optional<TruthTable> patterns = cell.falsifying(clause);
        const auto is_operand = [&](Literal l) {
          return std::ranges::count(cell.operands, Literal(l.variable(), true));
        };
        if (!patterns || std::ranges::none_of(clause, is_operand)) continue;
        cell.forbidden |= *patterns;
        return true;
      }
    }
    return false;
  }

  /// Gives the operands the signs under which the cell is an adder.
  bool orient(Cell& cell) {
    for (unsigned signs = 0; signs < 1U << cell.operands.size(); ++signs) {
      std::array<TruthTable, 3> in{};
      for (std::size_t at = 0; at < cell.operands.size(); ++at) {
        cell.operands[at] = Literal(cell.operands[at].variable(), ((signs >> at) & 1) == 0);
        in[at] = cell.operands[at].positive() ? kOperandTables[at] : ~kOperandTables[at];
      }
      const auto output_for = [&](TruthTable table) -> std::optional<Literal> {
        for (const Output& output : cell.outputs) {
          if (output.table == table) return output.literal;
          if ((output.table ^ table) == kAlways) return ~output.literal;
        }
        return std::nullopt;
      };
      const TruthTable carrying = (in[0] & in[1]) | (in[0] & in[2]) | (in[1] & in[2]);
      cell.sum = output_for(in[0] ^ in[1] ^ in[2]);
      cell.carry = output_for(carrying);
      if (cell.forbidden != (cell.carry ? 0 : carrying) || cell.outputs.size() != (cell.sum && cell.carry ? 2U : 1U) ||
          (!cell.sum && !cell.carry))
        continue;
      if (!cell.sum) cell.sum = Literal(variables_++, true);
      return true;
    }
    return false;
  }

  void add_term(Cost coefficient, Literal literal) {
    coefficients_[literal.variable()] += coefficient * sign_of(literal);
    constant_ += literal.positive() ? 0 : coefficient;
  }

  /// From the last adder back, each gets the multiplier that cancels what later ones have read of it.
  bool add_up() {
    constexpr Cost kTop = Cost{1} << 64;
    coefficients_.resize(variables_);
    const auto demand = [&](std::optional<Literal> output) {
      return output ? coefficients_[output->variable()] * sign_of(*output) : 0;
    };
    for (std::size_t at = cells_.size(); at-- > 0;) {
      Cell& cell = cells_[at];
      const Cost multiplier = cell.multiplier = demand(cell.sum) != 0     ? demand(cell.sum)
                                                : demand(cell.carry) != 0 ? demand(cell.carry) / 2
                                                                          : kTop;
      if (absolute(multiplier) > kTop << 16) return false;
      for (const Literal operand : cell.operands) add_term(multiplier, operand);
      if (cell.sum) add_term(-multiplier, *cell.sum);
      if (cell.carry) add_term(-2 * multiplier, *cell.carry);
    }
    return true;
  }

  /// Leaves the inputs in `coefficients_`, and moves the wires to the other side of the equation.
  void find_digits() {
    for (Variable wire = 0; wire < variables_; ++wire) {
      if (is_input(wire) || coefficients_[wire] == 0) continue;
      digits_.emplace_back(absolute(coefficients_[wire]), Literal(wire, coefficients_[wire] < 0));
      add_term(digits_.back().first, digits_.back().second);
    }
    std::ranges::sort(digits_);
    // A column with one input and no adder is compared as it is. It is taken for the lowest.
    for (const ClauseView clause : comparison_) {
      const bool negative =
          std::ranges::any_of(clause, [&](Literal literal) { return place_of(~literal).has_value(); });
      for (const Literal literal : clause) {
        if (!is_input(literal.variable()) || place_of(literal) || place_of(~literal) || digits_.empty()) continue;
        digits_.emplace(digits_.begin(), digits_[0].first / 2, negative ? ~literal : literal);
        add_term(digits_[0].first, digits_[0].second);
      }
    }
  }

  std::optional<std::size_t> place_of(Literal literal) const {
    const auto digit = std::ranges::find(digits_, literal, &std::pair<Cost, Literal>::second);
    return digit != digits_.end() ? std::optional<std::size_t>(digit - digits_.begin()) : std::nullopt;
  }

  std::optional<std::vector<FoundRow>> compare() const {
    if (digits_.empty() || digits_.size() > 62 || digits_[0].first == 0) return std::nullopt;
    for (std::size_t place = 1; place < digits_.size(); ++place) {
      if (digits_[place].first < 2 * digits_[place - 1].first) return std::nullopt;
    }
    std::vector<Cube> cubes;
    for (const ClauseView clause : comparison_) {
      Cube& cube = cubes.emplace_back();
      for (const Literal literal : clause) {
        const std::optional<std::size_t> place = place_of(literal) ? place_of(literal) : place_of(~literal);
        if (!place) return std::nullopt;
        cube.mask |= std::uint64_t{1} << *place;
        cube.bits |= std::uint64_t{digits_[*place].second != literal} << *place;
      }
    }
    const std::uint64_t low = outermost(cubes, digits_.size(), false);
    const std::uint64_t high = outermost(cubes, digits_.size(), true);
    if (std::ranges::any_of(cubes, [&](Cube cube) { return cube.meets(low, high, digits_.size()); }))
      return std::nullopt;
    std::optional<FoundRow> from = row_for(low, 1);
    std::optional<FoundRow> to = row_for(high, -1);
    if (!from || !to) return std::nullopt;
    std::vector rows{*std::move(from), *std::move(to)};
    std::erase_if(rows, [](const FoundRow& found) { return normal_row(found.row).at_least == 0; });
    return rows;
  }

  /// Says that the sum is at least `bound`, or for the `sign` -1 at most that.
  std::optional<FoundRow> row_for(std::uint64_t bound, int sign) const {
    Cost side = -constant_;
    for (std::size_t place = 0; place < digits_.size(); ++place) side += ((bound >> place) & 1) * digits_[place].first;
    Cost unit = digits_[0].first & -digits_[0].first;
    for (const Cost coefficient : coefficients_) unit = coefficient % unit == 0 ? unit : coefficient & -coefficient;
    if (side % unit != 0) return std::nullopt;
    Cost total = absolute(side / unit);
    Inequality row{{}, static_cast<std::int64_t>(sign * side / unit)};
    for (Variable input = 0; input < variables_; ++input) {
      if (coefficients_[input] == 0) continue;
      row.terms.push_back({static_cast<std::int64_t>(sign * coefficients_[input] / unit), Literal(input, true)});
      total += absolute(coefficients_[input] / unit);
    }
    if (total >= Cost{1} << 62) return std::nullopt;
    return FoundRow{std::move(row), for_proof_ ? proof_for(sign > 0 ? bound : ~bound, sign, unit) : nullptr};
  }

  /// The digits, or for the `sign` -1 their negations, are at least `bound`.
  decltype(FoundRow::prove) proof_for(std::uint64_t bound, int sign, Cost unit) const {
    proof::Constraint digits;
    for (std::size_t place = 0; place < digits_.size(); ++place) {
      const auto& [weight, digit] = digits_[place];
      digits.terms.push_back({weight, sign > 0 ? digit : ~digit});
      digits.at_least += ((bound >> place) & 1) * weight;
    }
    std::vector<AdderBound> adders;
    for (const Cell& cell : cells_) {
      const Cost multiplier = sign * cell.multiplier;
      const auto leans_wrongly = [&](const Output& output) {
        return output.one_sided && (output.literal == cell.sum || output.literal == cell.carry) == (multiplier > 0);
      };
      if (!cell.sum || std::ranges::any_of(cell.outputs, leans_wrongly)) return {};
      adders.push_back(
          {cell.operands, *cell.sum, cell.carry, cell.sum->variable() < circuit_.variable_count, multiplier});
    }
    return [adders = std::move(adders), digits, unit](proof::Log& log) {
      return prove_by_adders(log, adders, digits, unit);
    };
  }

  const Circuit& circuit_;
  bool for_proof_;
  std::vector<Cell> cells_;
  std::map<Clause, std::size_t> numbers_;
  // By variable: the cell that sets it, and one that reads it.
  std::vector<std::size_t> maker_ = std::vector<std::size_t>(circuit_.variable_count, kNoCell);
  std::vector<std::size_t> user_ = maker_;
  std::vector<bool> is_unit_ = std::vector<bool>(2 * maker_.size());  // by Literal::index
  Variable variables_ = circuit_.variable_count;
  ClauseList comparison_;
  // The sum of the coefficients of the true variables, plus the constant, is that of the true digits.
  std::vector<Cost> coefficients_;
  Cost constant_ = 0;
  std::vector<std::pair<Cost, Literal>> digits_;
};

}  // namespace

std::optional<std::vector<FoundRow>> bounds_of_adders(const Circuit& circuit, bool for_proof) {
  return AdderNetwork(circuit, for_proof).bounds();
}

}  // namespace clausecut
