#include "presolve/encodings/recover.h"

#include <algorithm>
#include <deque>
#include <functional>
#include <numeric>
#include <utility>

#include "base/disjoint_sets.h"
#include "base/index.h"
#include "presolve/encodings/adder_network.h"
#include "presolve/encodings/automaton.h"
#include "presolve/encodings/cones.h"
#include "presolve/encodings/diagrams.h"
#include "presolve/encodings/gates.h"
#include "presolve/encodings/thresholds.h"
#include "proof/rows.h"

namespace clausecut {
namespace {

/// For each literal: what reading one encoding may take, and what all failures together may take.
constexpr Work kReadingWork = 3000;
constexpr Work kWastedWork = 100;
constexpr Work kLeastWork = 10'000'000;
/// What all decision diagrams may take. Work that gives no row counts this many times.
constexpr Work kDiagramWork = 500'000'000;
constexpr Work kDiagramPenalty = 50;
/// Rows are worth a new search if they save one literal in this many.
constexpr Work kLeastSaving = 50;
/// A smaller constraint is as well written in clauses.
constexpr std::size_t kLeastInputs = 4;
constexpr std::size_t kLeastWires = 2;

/// Clauses that wires connect, with their variables numbered afresh in the same order.
struct Group {
  std::vector<Variable> variables;
  std::vector<bool> is_input;
  ClauseList clauses;
};

using FoundRows = std::optional<std::vector<FoundRow>>;

/// With `variables[v]` in the place of each variable v.
FoundRow renamed_row(FoundRow found, const std::vector<Variable>& variables) {
  found.row = renamed(std::move(found.row), variables);
  if (!found.prove) return found;
  found.prove = [variables, prove = std::move(found.prove)](proof::Log& outer) {
    proof::Log log(outer, variables, outer.goal());
    return prove(log);
  };
  return found;
}

FoundRows rows_by_states(const Circuit& circuit, bool for_proof, Allowance& allowance) {
  const Circuit essence = circuit.essence();
  std::vector<Variable> originals(circuit.variable_count);
  std::iota(originals.begin(), originals.end(), 0);
  std::optional<Automaton> automaton = automaton_of(essence, for_proof, allowance);
  if (!automaton) automaton = automaton_of(essence.with_inputs_copied(originals), for_proof, allowance);
  const std::optional<Inequality> row = automaton ? threshold_of(*automaton, allowance) : std::nullopt;
  if (!automaton || !row) return std::nullopt;
  FoundRow found{*row};
  if (for_proof) {
    found.prove = [automaton = *std::move(automaton), row = *row, shortcuts = circuit.shortcuts(),
                   &stop = allowance.stop(), unused = static_cast<Variable>(originals.size())](proof::Log& log) {
      for (const ClauseView shortcut : shortcuts) log.add(shortcut);
      return prove_by_states(log, automaton, row, unused, stop);
    };
  }
  return std::vector{renamed_row(std::move(found), originals)};
}

/// Whether it is a clause, or a choice between a clause and a conjunction. Such gates are left to presolve.
bool is_plain(const FoundRow& found) {
  Inequality row = normal_row(found.row);
  take_forced(row);
  std::erase_if(row.terms, [&](const Term& term) { return term.coefficient >= row.at_least; });
  take_forced(row);
  return row.terms.empty();
}

bool is_same_row(const FoundRow& one, const FoundRow& other) {
  const Inequality first = normal_row(one.row);
  const Inequality second = normal_row(other.row);
  const auto parts = [](const Term& term) { return std::pair(term.coefficient, term.literal); };
  return first.at_least == second.at_least && std::ranges::equal(first.terms, second.terms, {}, parts, parts);
}

class RowRecovery {
 public:
  RowRecovery(const CnfOpt& problem, Recovery kind, const StopToken& stop, Work& work, proof::Log* proof)
      : problem_(problem), quick_(kind == Recovery::kQuick), stop_(stop), total_(work), proof_(proof) {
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
    Work in_groups = 0;
    for (const Group& group : open_) in_groups += std::ssize(group.clauses.literals());
    if (quick_ && 2 * in_groups < problem_.literal_count()) open_.clear();
    while (!open_.empty() && spare_ > 0 && !stop_.requested()) {
      Group group = std::move(open_.front());
      open_.pop_front();
      const Work before = work_;
      const Outcome outcome = replace(group);
      if (outcome == Outcome::kRows) continue;
      // The last inputs are easily taken for wires, and then tie several encodings together.
      *std::ranges::find(group.is_input, false) = true;
      if (outcome == Outcome::kUnknown) split(std::move(group));
      spare_ -= work_ - before;
    }
    total_ += work_;
    if (result_.encodings.gates.empty() || stop_.requested()) return std::nullopt;
    finish();
    const Work saved = problem_.literal_count() - result_.problem.literal_count();
    if ((quick_ ? 2 : kLeastSaving) * saved < problem_.literal_count()) return std::nullopt;
    if (proof_ != nullptr && !prove()) return std::nullopt;
    return std::move(result_);
  }

 private:
  enum class Outcome { kUnknown, kPlain, kRows };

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
    for (const std::uint32_t at : clauses) part.clauses.add(renamed(whole.clauses[at], places_));
    for (const Variable variable : own) places_[variable] = kNoPlace;
    const auto inputs = static_cast<std::size_t>(std::ranges::count(part.is_input, true));
    if (inputs >= kLeastInputs && own.size() - inputs >= kLeastWires) open_.push_back(std::move(part));
  }

  FoundRows by_shape(const Circuit& circuit) {
    if (FoundRows bounds = bounds_of_adders(circuit, proof_ != nullptr)) return bounds;
    const Work literals = std::ssize(circuit.bodies.literals()) + std::ssize(circuit.constraints.literals());
    Allowance allowance(work_, kLeastWork + kReadingWork * literals, stop_);
    return rows_by_states(circuit, proof_ != nullptr, allowance);
  }

  /// Without the loose clauses the rows are implied. If they are the same with them as constraints, they are exact.
  FoundRows by_shape_with_loose(Circuit circuit) {
    FoundRows rows = by_shape(circuit);
    if (!rows || circuit.loose.empty()) return rows;
    for (const ClauseView clause : circuit.loose) circuit.constraints.add(clause);
    const FoundRows strict = by_shape(circuit);
    return strict && std::ranges::equal(*rows, *strict, is_same_row) ? rows : std::nullopt;
  }

  FoundRows by_diagram(const Circuit& circuit) {
    if (diagram_work_ <= 0 || proof_ != nullptr) return std::nullopt;
    Work work = 0;
    Allowance allowance(work, diagram_work_, stop_);
    FoundRows rows = rows_by_diagram(circuit.essence(), allowance);
    const bool useful = rows && !std::ranges::all_of(*rows, is_plain);
    diagram_work_ -= useful ? work : kDiagramPenalty * work;
    total_ += work;
    return rows;
  }

  /// The rows are those of a circuit whose variable v is `variables[v]` in the problem.
  Outcome take(FoundRows rows, const std::vector<Variable>& variables) {
    if (!rows) return Outcome::kUnknown;
    if (std::ranges::all_of(*rows, is_plain)) return Outcome::kPlain;
    if (proof_ != nullptr && std::ranges::any_of(*rows, std::logical_not(), &FoundRow::prove)) return Outcome::kUnknown;
    for (FoundRow& found : *rows) rows_.push_back(renamed_row(std::move(found), variables));
    return Outcome::kRows;
  }

  /// The wires that are not `needed` leave the problem, with their clauses.
  void remove_wires(const Group& group, const Circuit& circuit, const std::vector<bool>& needed) {
    for (const Circuit::Gate& gate : circuit.gates) {
      result_.encodings.add_gate(circuit, gate, group.variables);
      is_removed_[group.variables[gate.output.variable()]] = !needed[gate.output.variable()];
    }
  }

  Outcome replace(const Group& group) {
    std::optional<Circuit> first;
    for (const GateOrder order : {GateOrder::kLowestFirst, GateOrder::kHighestFirst}) {
      std::vector<bool> is_input = group.is_input;
      Circuit circuit = read_circuit(group.clauses, is_input, order, work_);
      if (is_input != group.is_input) continue;
      const Outcome outcome = take(by_shape_with_loose(circuit), group.variables);
      if (outcome == Outcome::kRows) remove_wires(group, circuit, std::vector<bool>(is_input.size()));
      if (outcome != Outcome::kUnknown) return outcome;
      if (!first && circuit.loose.empty()) first = std::move(circuit);
    }
    return first && !quick_ && replace_cones(group, *first) ? Outcome::kRows : Outcome::kUnknown;
  }

  /// Succeeds if at least half of the wires go.
  bool replace_cones(const Group& group, const Circuit& circuit) {
    const std::size_t rows_before = rows_.size();
    Allowance allowance(work_, kWastedWork * std::ssize(group.clauses.literals()), stop_);
    std::vector<Cone> cones = cones_of(circuit, allowance);
    std::vector<bool> needed(circuit.variable_count, cones.empty());
    Work spare = spare_;
    for (Cone& cone : cones) {
      const Work before = work_;
      std::vector<Variable> variables;
      for (const Variable variable : cone.variables) variables.push_back(group.variables[variable]);
      auto rows = cones.size() > 1 && spare > 0 ? by_shape(cone.circuit) : std::nullopt;
      if (take(rows ? std::move(rows) : by_diagram(cone.circuit), variables) == Outcome::kRows) continue;
      for (const Variable variable : cone.variables) needed[variable] = true;
      spare -= work_ - before;
    }
    const auto stays = [&](const Circuit::Gate& gate) -> bool { return needed[gate.output.variable()]; };
    if (rows_.size() == rows_before || 2 * std::ranges::count_if(circuit.gates, stays) > std::ssize(circuit.gates)) {
      rows_.resize(rows_before);
      return false;
    }
    remove_wires(group, circuit, needed);
    spare_ = spare;
    return true;
  }

  void finish() {
    CnfOpt& form = result_.problem;
    std::vector<Variable> images(problem_.variable_count());
    for (Variable variable = 0; variable < images.size(); ++variable) {
      if (is_removed_[variable]) continue;
      result_.variables.push_back(variable);
      images[variable] = form.add_variable(problem_.names[variable]);
    }
    const auto image = [&](Literal literal) { return Literal(images[literal.variable()], literal.positive()); };
    for (const Literal term : problem_.terms()) form.weights[image(term).index()] = problem_.weight(term);
    form.offset = problem_.offset;
    const auto copy = [&](ClauseView clause, ClauseList& list) {
      if (std::ranges::none_of(clause, [&](Literal literal) -> bool { return is_removed_[literal.variable()]; }))
        list.add(renamed(clause, images));
    };
    for (const ClauseView clause : problem_.clauses) copy(clause, form.clauses);
    for (const ClauseView hint : problem_.hints) copy(hint, form.hints);
    for (const Inequality& row : problem_.rows) form.add_constraint(renamed(row, images));
    for (FoundRow& found : rows_) {
      found.row = renamed(std::move(found.row), images);
      form.add_constraint(found.row);
    }
  }

  /// False if it was stopped.
  bool prove() {
    result_.goal = std::make_unique<proof::LinkedGoal>(*proof_, result_.variables, result_.problem, Derivation());
    for (FoundRow& found : rows_) {
      const proof::Lemma lemma = std::exchange(found.prove, {})(*proof_);
      if (!lemma || stop_.requested()) return false;
      proof::add_split_row(result_.goal->log(), found.row, Derivation(lemma.id()));
    }
    return true;
  }

  static constexpr Variable kNoPlace = ~Variable{0};

  const CnfOpt& problem_;
  bool quick_;
  const StopToken& stop_;
  Work& total_;
  proof::Log* proof_;
  /// Apart from the diagrams.
  Work work_ = 0;
  Work diagram_work_ = kDiagramWork;
  std::vector<bool> is_unit_ = std::vector<bool>(problem_.weights.size());  // by Literal::index
  std::vector<FoundRow> rows_;
  std::vector<Variable> places_ = std::vector<Variable>(problem_.variable_count(), kNoPlace);
  std::vector<bool> is_removed_ = std::vector<bool>(problem_.variable_count());
  /// What failures may still take.
  Work spare_ = (kLeastWork + kWastedWork * problem_.literal_count()) / (quick_ ? 10 : 1);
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

std::optional<RecoveredRows> recover_rows(const CnfOpt& problem, Recovery kind, const StopToken& stop, Work& work,
                                          proof::Log* proof) {
  if (problem.clause_part() * (kind == Recovery::kQuick ? 2 : kLeastSaving) < 1) return std::nullopt;
  return RowRecovery(problem, kind, stop, work, proof).run();
}

}  // namespace clausecut
