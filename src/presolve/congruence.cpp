#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <numeric>
#include <optional>
#include <vector>

#include "presolve/techniques.h"

namespace clausecut::presolving {
namespace {

/// Longer conjunctions are rarely written twice.
constexpr std::size_t kMostGateInputs = 8;

/// Congruence closure (Biere, Fazekas, Fleury and Froleyks 2024) over conjunctions and exclusive ors of two inputs.
class Congruence {
 public:
  explicit Congruence(Formula& formula)
      : formula_(formula), leaders_(formula.variable_count()), readers_(formula.variable_count()) {
    for (Variable variable = 0; variable < leaders_.size(); ++variable) leaders_[variable] = {variable, true};
  }

  void close() {
    find_conjunctions();
    find_parities();
    pending_.resize(gates_.size());
    std::iota(pending_.rbegin(), pending_.rend(), 0);
    while (!pending_.empty() && !formula_.done()) {
      const std::uint32_t gate = pending_.back();
      pending_.pop_back();
      look_up(gates_[gate]);
    }
  }

 private:
  struct Gate {
    bool parity;
    Literal output;
    Clause inputs;
  };

  void add_gate(Gate gate) {
    formula_.spend(4 * Formula::kVisit * gate.inputs.size());
    for (const Literal input : gate.inputs) readers_[input.variable()].push_back(gates_.size());
    gates_.push_back(std::move(gate));
  }

  // x = a & b & ... is the clause (x, -a, -b, ...) with (-x, a), (-x, b) and so on.
  void find_conjunctions() {
    std::vector<std::uint32_t> implied_by(2 * leaders_.size(), ~0U);
    for (std::uint32_t index = 0; index < implied_by.size() && !formula_.done(); ++index) {
      const Literal output = Literal::from_index(index);
      if (formula_.count(output) == 0 || formula_.count(~output) < 2) continue;
      int partners = 0;
      for (const ClauseId id : formula_.occurrences(~output)) {
        formula_.spend(Formula::kVisit / 2);
        if (formula_.clause(id).size() != 2) continue;
        implied_by[partner(formula_.clause(id), ~output).index()] = index;
        ++partners;
      }
      if (partners < 2) continue;
      const auto fits = [&](Literal literal) { return literal == output || implied_by[(~literal).index()] == index; };
      for (const ClauseId id : formula_.occurrences(output)) {
        const ClauseView clause = formula_.clause(id);
        formula_.spend(Formula::kVisit / 2);
        if (clause.size() < 3 || clause.size() > kMostGateInputs + 1 || !std::ranges::all_of(clause, fits)) continue;
        Clause inputs = negation_of(clause);
        std::erase(inputs, ~output);
        add_gate({false, output, std::move(inputs)});
      }
    }
  }

  // The four clauses over three variables whose signs have the same parity make each the exclusive or of the others.
  void find_parities() {
    std::vector<std::array<Literal, 3>> triples;
    const auto twice_each_way = [&](Literal literal) {
      return formula_.count(literal) > 1 && formula_.count(~literal) > 1;
    };
    for (ClauseId id = 0; id < formula_.end_id() && !formula_.done(); ++id) {
      const ClauseView clause = formula_.clause(id);
      if (clause.size() != 3 || !std::ranges::all_of(clause, twice_each_way)) continue;
      formula_.spend(3 * Formula::kVisit);
      std::ranges::sort(triples.emplace_back(std::array{clause[0], clause[1], clause[2]}));
    }
    const auto scope = [](const std::array<Literal, 3>& triple) {
      return std::array{triple[0].variable(), triple[1].variable(), triple[2].variable()};
    };
    std::ranges::sort(triples, {}, scope);
    for (auto triple = triples.begin(); triple != triples.end();) {
      const std::array variables = scope(*triple);
      unsigned patterns = 0;  // bit s: there is a clause in which the literals of the bits of s are negative
      for (; triple != triples.end() && scope(*triple) == variables; ++triple) {
        patterns |= 1U << ((*triple)[0].index() % 2 + (*triple)[1].index() % 2 * 2 + (*triple)[2].index() % 2 * 4);
      }
      constexpr unsigned kOddPatterns = 0b1001'0110;
      const bool even_sum = (patterns & kOddPatterns) == kOddPatterns;
      if (!even_sum && (patterns | kOddPatterns) != 0xff) continue;
      for (std::size_t output = 0; output < 3; ++output) {
        add_gate({true,
                  {variables[output], even_sum},
                  {Literal(variables[(output + 1) % 3], true), Literal(variables[(output + 2) % 3], true)}});
      }
    }
  }

  Literal leader_of(Literal literal) const {
    while (leaders_[literal.variable()].variable() != literal.variable()) {
      literal = literal.positive() ? leaders_[literal.variable()] : ~leaders_[literal.variable()];
    }
    return literal;
  }

  void look_up(Gate gate) {
    formula_.spend(8 * Formula::kVisit);
    for (Literal& input : gate.inputs) {
      input = leader_of(input);
      if (!gate.parity || input.positive()) continue;
      input = ~input;
      gate.output = ~gate.output;
    }
    std::ranges::sort(gate.inputs);
    const std::optional<Literal> cases = gate.parity ? std::optional(gate.inputs.front()) : std::nullopt;
    const auto [known, fresh] = outputs_.try_emplace({gate.parity, std::move(gate.inputs)}, gate.output);
    if (!fresh) merge(leader_of(known->second), leader_of(gate.output), cases);
  }

  // The variable with fewer readers gives way, so that no gate is looked up often.
  // Propagation shows two exclusive ors to be equal only by the `cases` of an input.
  void merge(Literal kept, Literal dropped, std::optional<Literal> cases) {
    if (kept == dropped) return;
    std::vector<proof::Lemma> halves;
    for (const Literal side : {kept, ~kept}) {
      if (!cases || formula_.proof() == nullptr) break;
      Clause half{side, side == kept ? ~dropped : dropped, *cases};
      if (normalize(half)) halves.push_back(formula_.proof()->state(half));
    }
    if (kept == ~dropped) {
      formula_.assign(kept);
      return formula_.assign(dropped);
    }
    if (readers_[kept.variable()].size() < readers_[dropped.variable()].size()) std::swap(kept, dropped);
    formula_.add(std::array{kept, ~dropped});
    formula_.add(std::array{~kept, dropped});
    leaders_[dropped.variable()] = dropped.positive() ? kept : ~kept;
    for (const std::uint32_t reader : std::exchange(readers_[dropped.variable()], {})) {
      readers_[kept.variable()].push_back(reader);
      pending_.push_back(reader);
    }
  }

  Formula& formula_;
  std::vector<Gate> gates_;
  /// By variable: a literal that equals it, and the gates of which it is an input.
  Clause leaders_;
  std::vector<std::vector<std::uint32_t>> readers_;
  std::vector<std::uint32_t> pending_;
  std::map<std::pair<bool, Clause>, Literal> outputs_;
};

}  // namespace

void equate_congruent_gates(Formula& formula) { Congruence(formula).close(); }

}  // namespace clausecut::presolving
