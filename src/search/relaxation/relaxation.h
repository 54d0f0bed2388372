#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "clausecut/inequality.h"
#include "clausecut/separator.h"
#include "clausecut/simplex.h"
#include "model/cnfopt.h"
#include "proof/log.h"

namespace clausecut {

/// The LP relaxation of a CnfOpt, in terms of literals. Rows wait in a pool, enter the simplex when the point violates
/// them, and return to the pool when they have long been slack. Two that form an equation enter as one.
/// Further columns may be integers. Rows have those as positive literals, with coefficients of either sign.
/// All costs include the problem's offset.
/// What it proves holds for the assignments that satisfy the fixings and the added rows; why those hold is for the
/// caller to know.
class Relaxation {
 public:
  /// What assuming one more literal does to the LP.
  struct Probe {
    /// An estimate of the rise in the objective.
    double gain = 0;
    /// Proved: nothing with that literal costs less than the cutoff.
    bool refuted = false;
  };

  /// No assignment with `literal` costs less than `bound`.
  struct Penalty {
    Literal literal;
    Cost bound = 0;
  };

  /// The rows of a certificate in the proof, and the multiple of the objective that goes with them.
  struct RowsProof {
    Derivation rows;
    Cost scale = 0;
  };
  /// The exact sum of rows behind the LP's bound, or behind its infeasibility, in a unit of its own.
  struct Certificate {
    /// Positive if nothing with the present fixings costs less than the cutoff.
    Cost excess = 0;
    /// By variable. They last until the relaxation is next used.
    std::span<const Cost> reduced_costs;

    /// If positive: what the excess gains when `literal` is fixed, and loses when that is taken back.
    Cost charge(Literal literal) const {
      return literal.positive() ? reduced_costs[literal.variable()] : -reduced_costs[literal.variable()];
    }
  };

  /// Where a solve has ended. It stays of use while rows come and go.
  struct Basis {
    std::vector<int> columns;
    std::vector<std::size_t> tight_rows;
  };

  /// `problem` must outlive this object. The pool starts with its clauses and rows.
  /// Under a `proof`, each added row must be held by it or by proof(), unless it is a clause that propagation shows.
  /// The offset includes the least that the `integers` can cost.
  explicit Relaxation(const CnfOpt& problem, proof::Log* proof = nullptr, std::span<const LpColumn> integers = {});
  ~Relaxation();

  /// Adds a row to the pool, over the problem's variables. A variable may occur more than once.
  void add(const Inequality& cut);
  /// The same for a row that holds with equality.
  void add_equation(Inequality row);
  /// The same for a cut that a separator could find again. It is forgotten once it has long been of no use.
  void add_disposable(const Inequality& cut);
  /// Forgets all of those now.
  void drop_disposables();
  void add(ClauseView clause) { add(Inequality::of_clause(clause)); }

  /// Makes `literal` true, in place of any earlier fixing of its variable.
  void fix(Literal literal);
  void unfix(Variable variable);
  void set_bounds(Variable variable, int lower, int upper);
  bool is_fixed(Variable variable) const;
  /// Fixes `literals` for good and drops them from the rows, which makes pivots cheaper. Later calls of fix() and
  /// unfix() leave their variables alone.
  void freeze(ClauseView literals);

  Basis basis() const;
  /// The next solve starts from there.
  void restore(const Basis& basis);

  /// kOptimal says that the point satisfies the whole pool. After kStopped, the next call resumes.
  /// For example: solve({.cutoff = bounds.upper(), .work = budget, .stop = &stop}).
  LpStatus solve(const LpLimits& limits = {});

  /// By variable, within its bounds: where the last solve ended.
  std::span<const double> point() const { return point_; }
  double value(Literal literal) const { return values_[literal.index()]; }
  /// How far the point is from making `literal` true. For an integer, that is to round it up, or down.
  double distance(Literal literal) const {
    const double value = point_[literal.variable()];
    const double fraction = literal.variable() < problem_.variable_count() ? value : value - std::floor(value);
    return literal.positive() ? 1 - fraction : fraction;
  }
  /// The LP value, in floating point: for reports and heuristics.
  double objective() const;

  /// Exact, and valid at any time: no assignment costs less. It is rounded up to a cost that the greatest common
  /// divisor of the weights allows. kInfiniteCost after kInfeasible.
  Cost lower_bound();
  /// Reduced-cost fixing, exact: literals of unfixed variables that hold in every assignment that costs less than
  /// `upper`. Empty if lower_bound() >= upper.
  std::vector<Literal> implied_literals(Cost upper);
  /// Valid at any time.
  Certificate certificate(Cost cutoff);
  /// The same reduced costs, for use with any later upper bound: one for each unfixed variable.
  std::vector<Penalty> penalties();
  /// The duals in floating point: for the problem's clauses and rows, and then for each row of add().
  std::vector<double> duals() const;
  /// By its position there.
  Inequality row(std::size_t id) const;

  /// Strong branching, after kOptimal: a few pivots with `literal` true in that sense, which are then taken back.
  Probe probe(Literal literal, Cost cutoff, int iterations);

  /// The rows now in the simplex that the point satisfies with a slack below `max_slack`. Their literals are positive,
  /// and frozen variables are mostly gone from them.
  /// `indices`, unless it is null, gets their places there.
  std::vector<Inequality> tight_rows(double max_slack, std::vector<int>* indices = nullptr) const;
  /// The disposable cuts that are now in the simplex.
  std::vector<Inequality> active_disposables() const;
  int active_row_count() const { return static_cast<int>(active_.size()); }
  /// For a separator that reads the tableau.
  DualSimplex& simplex() { return *simplex_; }
  /// Null without a proof. A disposable cut leaves it when it is forgotten.
  proof::Log* proof() const { return proof_.get(); }
  /// These need a proof. The first is of the last bound or certificate, or of the probe that has just refuted a
  /// literal.
  RowsProof last_sum();
  /// The sum with the present cutoff: propagation over that finds what the certificate prunes and fixes.
  proof::Lemma prove(RowsProof sum);
  /// Exactly the row of the simplex.
  Derivation prove_row(int index);
  /// These do nothing without a proof. The second needs fixings that propagation finds.
  proof::Lemma prove_last_sum() { return proof_ ? prove(last_sum()) : proof::Lemma(); }
  void prove_lower_bound();

  /// The iterations since the last call.
  std::int64_t take_iterations() { return iterations() - std::exchange(taken_iterations_, iterations()); }
  /// Totals since construction.
  Work work() const;
  std::int64_t iterations() const;

 private:
  /// A row of the pool: the problem's clauses come first, then `inequalities_`.
  using RowId = std::size_t;
  struct ActiveRow {
    RowId id = 0;
    int slack_solves = 0;
  };

  struct PooledInequality {
    Inequality inequality;
    bool disposable = false;
    /// The scans in a row that found it satisfied.
    int idle_scans = 0;
  };

  const ClauseList& clauses() const { return shortened_ ? *shortened_ : problem_.clauses; }
  RowId opposite_of(RowId id) const { return id < opposites_.size() ? opposites_[id] : id; }
  void shorten_clauses();
  void read_point();
  bool activate_violated_rows();
  double violation(RowId id);
  void forget(RowId id);
  void age(RowId id, bool violated);
  void activate(RowId id, const Inequality& inequality);
  void retire_slack_rows();
  void pair_up(RowId first, RowId second);
  Cost simplex_cutoff(Cost cutoff) const;
  Cost problem_bound(Cost simplex_bound) const;

  const CnfOpt& problem_;
  std::unique_ptr<proof::Log> proof_;
  std::size_t clause_count_;
  /// The problem's clauses without the literals that are frozen to false, once those are many.
  std::optional<ClauseList> shortened_;
  std::vector<PooledInequality> inequalities_;
  /// By row: scans skip it, because it is in the simplex or forgotten.
  std::vector<bool> is_active_;
  /// By row, as far as it goes: the other side of its equation, or itself.
  std::vector<RowId> opposites_;
  std::vector<RowId> forgotten_;
  std::vector<ActiveRow> active_;
  /// A cost is `constant_` plus `unit_` times the simplex's cost.
  Cost constant_ = 0;
  Cost unit_ = 1;
  std::unique_ptr<DualSimplex> simplex_;
  std::vector<double> point_;
  /// The point by Literal::index.
  std::vector<double> values_;
  RowId scan_cursor_ = 0;
  bool interrupted_ = false;
  /// The scans of this solve that found a violated row.
  int rounds_ = 0;
  std::int64_t taken_iterations_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
