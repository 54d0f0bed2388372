#include <algorithm>
#include <array>
#include <bit>

#include "presolve/techniques.h"

namespace clausecut::presolving {
namespace {

/// Long resolvents propagate late and make weak LP rows.
constexpr std::size_t kMaxResolventSize = 12;
/// A variable with more pairs of clauses to resolve almost never goes.
constexpr std::uint64_t kMaxResolutions = 400;

class Eliminator {
 public:
  explicit Eliminator(Formula& formula) : formula_(formula), stamps_(2 * formula.variable_count()) {
    // A formula of short clauses stays one, for the look-ahead's sake.
    for (ClauseId id = 0; id < formula.end_id() && max_size_ < kMaxResolventSize; ++id) {
      formula.spend(1);
      max_size_ = std::clamp(formula.clause(id).size(), max_size_, kMaxResolventSize);
    }
  }

  void run() {
    while (!formula_.done()) {
      const std::vector<Variable> touched = formula_.take_touched();
      if (touched.empty()) return;
      // Cheap variables first, in classes, since an exact order is not worth a sort.
      std::array<std::vector<Variable>, std::bit_width(kMaxResolutions) + 1> classes;
      for (const Variable variable : touched) {
        formula_.spend(Formula::kVisit);
        if (resolutions(variable) <= kMaxResolutions)
          classes[std::bit_width(resolutions(variable))].push_back(variable);
      }
      for (const std::vector<Variable>& variables : classes) {
        for (std::size_t i = 0; i < variables.size() && !formula_.done(); ++i) consider(variables[i]);
      }
    }
  }

 private:
  /// The clauses of one literal. Those of a gate that defines the variable come first.
  struct Side {
    Literal literal;
    std::vector<ClauseId> clauses;
    std::size_t gate_size = 0;
  };

  std::uint64_t resolutions(Variable variable) const {
    return std::uint64_t{formula_.count(Literal(variable, true))} * formula_.count(Literal(variable, false));
  }
  bool marked(Literal literal) const { return stamps_[literal.index()] == stamp_; }
  ClauseView visit(ClauseId id) {
    formula_.spend(Formula::kVisit + formula_.clause(id).size());
    return formula_.clause(id);
  }

  void consider(Variable variable) {
    formula_.spend(Formula::kVisit);
    if (!formula_.removable(variable) || resolutions(variable) > kMaxResolutions) return;
    const Literal costly(variable, formula_.weight(Literal(variable, true)) > 0);
    if (formula_.weight(costly) > 0) {
      if (formula_.count(costly) == 0) formula_.choose(~costly);
    } else if (resolve_all(variable)) {
      formula_.eliminate(variable);
      for (const ClauseView resolvent : resolvents_) formula_.add(resolvent);
    }
    formula_.propagate();
  }

  /// Collects the resolvents, and says whether they should take the variable's place.
  bool resolve_all(Variable variable) {
    resolvents_.truncate(0);
    if (resolutions(variable) == 0) return true;
    load(positive_, Literal(variable, true));
    load(negative_, Literal(variable, false));
    const bool gate = find_gate(positive_, negative_) || find_gate(negative_, positive_);
    const std::size_t allowed = positive_.clauses.size() + negative_.clauses.size();
    for (std::size_t i = 0; i < positive_.clauses.size(); ++i) {
      const ClauseView first = visit(positive_.clauses[i]);
      ++stamp_;
      for (const Literal literal : first) stamps_[literal.index()] = stamp_;
      for (std::size_t j = 0; j < negative_.clauses.size(); ++j) {
        // Given a gate, the resolvents of its clauses with the others imply the rest.
        if (gate && (i < positive_.gate_size) == (j < negative_.gate_size)) continue;
        if (!resolve(first, visit(negative_.clauses[j]), variable)) continue;
        if (resolvent_.size() > max_size_ || resolvents_.size() == allowed) return false;
        resolvents_.add(resolvent_);
      }
    }
    return !breaks_clique(positive_, negative_) && !breaks_clique(negative_, positive_);
  }

  void load(Side& side, Literal literal) {
    const auto list = formula_.occurrences(literal);
    side.literal = literal;
    side.clauses.assign(list.begin(), list.end());
    side.gate_size = 0;
  }

  /// The literals of `first` are marked. False for a tautology.
  bool resolve(ClauseView first, ClauseView second, Variable pivot) {
    resolvent_.clear();
    for (const Literal literal : second) {
      if (literal.variable() == pivot || marked(literal)) continue;
      if (marked(~literal)) return false;
      resolvent_.push_back(literal);
    }
    for (const Literal literal : first) {
      if (literal.variable() != pivot) resolvent_.push_back(literal);
    }
    return true;
  }

  /// Marks the literals that share a binary clause with the side's, and counts them.
  std::size_t mark_partners(const Side& side) {
    ++stamp_;
    std::size_t partners = 0;
    for (const ClauseId id : side.clauses) {
      if (visit(id).size() != 2) continue;
      stamps_[partner(formula_.clause(id), side.literal).index()] = stamp_;
      ++partners;
    }
    return partners;
  }

  /// Looks for x = a & b & ..., where x is the literal of `output`: the clauses (x, -a, -b, ...), (-x, a), (-x, b), ...
  bool find_gate(Side& output, Side& inputs) {
    if (mark_partners(inputs) == 0) return false;
    const auto base = std::ranges::find_if(output.clauses, [&](ClauseId id) {
      return std::ranges::all_of(visit(id),
                                 [&](Literal literal) { return literal == output.literal || marked(~literal); });
    });
    if (base == output.clauses.end()) return false;
    std::swap(*base, output.clauses[output.gate_size++]);
    ++stamp_;
    for (const Literal literal : formula_.clause(output.clauses[0])) stamps_[(~literal).index()] = stamp_;
    for (ClauseId& id : inputs.clauses) {
      const ClauseView clause = formula_.clause(id);
      if (clause.size() == 2 && marked(partner(clause, inputs.literal)))
        std::swap(id, inputs.clauses[inputs.gate_size++]);
    }
    return true;
  }

  /// Whether the literal of `side` lies in a triangle of binary clauses that would be resolved into longer ones.
  /// An at-most-one constraint is one strong row to the LP only while its binary clauses last.
  bool breaks_clique(const Side& side, const Side& other) {
    const auto binary = [&](ClauseId id) { return visit(id).size() == 2; };
    if (std::ranges::all_of(other.clauses, binary) || mark_partners(side) < 2) return false;
    return std::ranges::any_of(side.clauses, [&](ClauseId id) {
      if (!binary(id)) return false;
      const Literal corner = partner(formula_.clause(id), side.literal);
      return formula_.count(corner) <= kMaxResolutions &&
             std::ranges::any_of(formula_.occurrences(corner), [&](ClauseId edge) {
               return binary(edge) && marked(partner(formula_.clause(edge), corner));
             });
    });
  }

  Formula& formula_;
  std::size_t max_size_ = 2;
  std::vector<std::uint32_t> stamps_;
  std::uint32_t stamp_ = 0;
  Side positive_, negative_;
  Clause resolvent_;
  ClauseList resolvents_;
};

}  // namespace

void eliminate_variables(Formula& formula) { Eliminator(formula).run(); }

}  // namespace clausecut::presolving
