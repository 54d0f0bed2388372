#include "presolve/encodings/recover.h"

#include <algorithm>
#include <deque>
#include <numeric>
#include <utility>

#include "base/disjoint_sets.h"
#include "base/index.h"
#include "presolve/encodings/adder_network.h"
#include "presolve/encodings/automaton.h"
#include "presolve/encodings/gates.h"
#include "presolve/encodings/thresholds.h"

namespace clausecut {
namespace {

/// For each literal: what reading one encoding may take, and what all failures together may take.
constexpr Work kReadingWork = 3000;
constexpr Work kWastedWork = 100;
constexpr Work kLeastWork = 10'000'000;
/// A smaller constraint is as well written in clauses.
constexpr std::size_t kLeastInputs = 4;
constexpr std::size_t kLeastWires = 2;

/// Clauses that wires connect, with their variables numbered afresh in the same order.
struct Group {
  std::vector<Variable> variables;
  std::vector<bool> is_input;
  ClauseList clauses;
};

class RowRecovery {
 public:
  RowRecovery(const CnfOpt& problem, const StopToken& stop, Work& work) : problem_(problem), stop_(stop), work_(work) {
    result_.encodings.variable_count = problem.variable_count();
    for (const ClauseView clause : problem.clauses) {
      if (clause.size() == 1) is_unit_[clause[0].index()] = true;
    }
  }

  std::optional<RecoveredRows> run() {
    Group whole{std::vector<Variable>(problem_.variable_count()), std::vector<bool>(problem_.variable_count()),
                problem_.clauses};
    std::iota(whole.variables.begin(), whole.variables.end(), 0);
    for (const Literal term : problem_.terms()) whole.is_input[term.variable()] = true;
    for (const Inequality& row : problem_.rows) {
      for (const Term& term : row.terms) whole.is_input[term.literal.variable()] = true;
    }
    guess_inputs(whole.clauses, whole.is_input, work_);
    split(std::move(whole));
    for (Work spare = kLeastWork + kWastedWork * problem_.literal_count(); !open_.empty() && spare > 0;) {
      if (stop_.requested()) return std::nullopt;
      Group group = std::move(open_.front());
      open_.pop_front();
      const Work before = work_;
      if (replace(group, GateOrder::kLowestFirst) || replace(group, GateOrder::kHighestFirst)) continue;
      // The last inputs are easily taken for wires, and then tie several encodings together.
      *std::ranges::find(group.is_input, false) = true;
      split(std::move(group));
      spare -= work_ - before;
    }
    if (result_.encodings.gates.empty()) return std::nullopt;
    finish();
    return std::move(result_);
  }

 private:
  void split(Group whole) {
    DisjointSets connected(whole.variables.size());
    const auto first_wire = [&](ClauseView clause) {
      return std::ranges::find_if(clause, [&](Literal literal) { return !whole.is_input[literal.variable()]; });
    };
    for (const ClauseView clause : whole.clauses) {
      const auto first = first_wire(clause);
      for (const Literal literal : ClauseView(first, clause.end())) {
        if (!whole.is_input[literal.variable()]) connected.join(first->variable(), literal.variable());
      }
    }
    const Index<std::uint32_t> members(whole.variables.size(), [&](auto enter) {
      for (auto at = static_cast<std::uint32_t>(whole.clauses.size()); at-- > 0;) {
        const auto first = first_wire(whole.clauses[at]);
        if (first != whole.clauses[at].end()) enter(connected.leader(first->variable()), at);
      }
    });
    work_ += 30 * std::ssize(whole.clauses.literals());
    for (std::size_t leader = 0; leader < members.key_count(); ++leader) add_part(whole, members[leader]);
  }

  void add_part(const Group& whole, std::span<const std::uint32_t> clauses) {
    std::vector<Variable> own;
    for (const std::uint32_t at : clauses) {
      for (const Literal literal : whole.clauses[at]) {
        if (std::exchange(places_[literal.variable()], 0) == kNoPlace) own.push_back(literal.variable());
      }
    }
    std::ranges::sort(own);
    Group part;
    for (const Variable variable : own) {
      const Literal local(places_[variable] = static_cast<Variable>(part.variables.size()), true);
      const Literal global(part.variables.emplace_back(whole.variables[variable]), true);
      part.is_input.push_back(whole.is_input[variable]);
      // Encoders pad with constants.
      if (!whole.is_input[variable] || is_unit_[global.index()] == is_unit_[(~global).index()]) continue;
      part.clauses.add({is_unit_[global.index()] ? local : ~local});
    }
    Clause renamed;
    for (const std::uint32_t at : clauses) {
      renamed.clear();
      for (const Literal literal : whole.clauses[at])
        renamed.emplace_back(places_[literal.variable()], literal.positive());
      part.clauses.add(renamed);
    }
    for (const Variable variable : own) places_[variable] = kNoPlace;
    const auto inputs = static_cast<std::size_t>(std::ranges::count(part.is_input, true));
    if (inputs >= kLeastInputs && own.size() - inputs >= kLeastWires) open_.push_back(std::move(part));
  }

  static std::optional<std::vector<Inequality>> rows_of(const Circuit& circuit, Allowance allowance) {
    if (auto bounds = bounds_of_adders(circuit)) return bounds;
    const Circuit essence = circuit.essence();
    std::vector<Variable> originals;
    std::optional<Automaton> automaton = automaton_of(essence, allowance);
    if (!automaton) automaton = automaton_of(essence.with_inputs_copied(originals), allowance);
    std::optional<Inequality> row = automaton ? threshold_of(*automaton, allowance) : std::nullopt;
    if (!row) return std::nullopt;
    for (Term& term : row->terms) {
      if (!originals.empty()) term.literal = {originals[term.literal.variable()], term.literal.positive()};
    }
    return std::vector{*row};
  }

  bool replace(const Group& group, GateOrder order) {
    std::vector<bool> is_input = group.is_input;
    const Circuit circuit = read_circuit(group.clauses, is_input, order, work_);
    if (is_input != group.is_input) return false;
    std::optional<std::vector<Inequality>> rows =
        rows_of(circuit, {work_, kLeastWork + kReadingWork * std::ssize(group.clauses.literals()), stop_});
    if (!rows) return false;
    // Gates that only spell a clause, or a few, are left to presolve.
    const auto is_plain = [](const Inequality& inequality) {
      Inequality row = normal_row(inequality);
      take_forced(row);
      std::erase_if(row.terms, [&](const Term& term) { return term.coefficient >= row.at_least; });
      return take_forced(row).empty() ? row.terms.empty() : row.at_least <= 0;
    };
    if (std::ranges::all_of(*rows, is_plain)) return true;
    for (Inequality& row : *rows) {
      for (Term& term : row.terms) term.literal = {group.variables[term.literal.variable()], term.literal.positive()};
      rows_.push_back(std::move(row));
    }
    result_.encodings.add_gates(circuit, group.variables);
    return true;
  }

  void finish() {
    CnfOpt& form = result_.problem;
    std::vector<Variable> images(problem_.variable_count());
    for (const Circuit::Gate& gate : result_.encodings.gates) images[gate.output.variable()] = kNoPlace;
    for (Variable variable = 0; variable < images.size(); ++variable) {
      if (images[variable] == kNoPlace) continue;
      result_.variables.push_back(variable);
      images[variable] = form.add_variable(problem_.names[variable]);
    }
    const auto image = [&](Literal literal) { return Literal(images[literal.variable()], literal.positive()); };
    for (const Literal term : problem_.terms()) form.weights[image(term).index()] = problem_.weight(term);
    form.offset = problem_.offset;
    Clause renamed;
    const auto copy = [&](ClauseView clause, ClauseList& list) {
      if (std::ranges::any_of(clause, [&](Literal literal) { return images[literal.variable()] == kNoPlace; })) return;
      renamed.resize(clause.size());
      std::ranges::transform(clause, renamed.begin(), image);
      list.add(renamed);
    };
    for (const ClauseView clause : problem_.clauses) copy(clause, form.clauses);
    for (const ClauseView hint : problem_.hints) copy(hint, form.hints);
    for (Inequality& row : rows_) {
      for (Term& term : row.terms) term.literal = image(term.literal);
      form.add_constraint(std::move(row));
    }
  }

  static constexpr Variable kNoPlace = ~Variable{0};

  const CnfOpt& problem_;
  const StopToken& stop_;
  Work& work_;
  std::vector<bool> is_unit_ = std::vector<bool>(problem_.weights.size());  // by Literal::index
  std::vector<Inequality> rows_ = problem_.rows;
  std::vector<Variable> places_ = std::vector<Variable>(problem_.variable_count(), kNoPlace);
  std::deque<Group> open_;
  RecoveredRows result_;
};

}  // namespace

Assignment RecoveredRows::to_original(const Assignment& model) const {
  Assignment whole(encodings.variable_count);
  for (std::size_t at = 0; at < variables.size(); ++at) whole[variables[at]] = model[at];
  encodings.evaluate(whole);
  return whole;
}

Assignment RecoveredRows::from_original(const Assignment& model) const {
  Assignment part;
  for (const Variable variable : variables) part.push_back(model[variable]);
  return part;
}

std::optional<RecoveredRows> recover_rows(const CnfOpt& problem, const StopToken& stop, Work& work) {
  return RowRecovery(problem, stop, work).run();
}

}  // namespace clausecut
