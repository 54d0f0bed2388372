#include "engines/cores/core_lp.h"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <utility>

#include "base/parameter.h"
#include "base/technique.h"
#include "clausecut/separator.h"
#include "engines/cores/shrink.h"
#include "search/effort.h"

namespace clausecut {

CoreLp::CoreLp(const Search& search, LinkedSat& sat, Reformulation& objective)
    : search_(search), sat_(sat), objective_(objective), reporter_(search) {
  for (const ClauseView clause : search.problem.clauses) consider(clause);
  sat_.charge(10 * std::ssize(search.problem.clauses) + 100 * std::ssize(cuts_));
  least_budget_ = kShortTurn + kPassWork * std::ssize(cuts_);
}

void CoreLp::consider(ClauseView clause) {
  const auto has_weight = [&](Literal literal) {
    return search_.problem.weight(literal) > 0 || search_.problem.weight(~literal) > 0;
  };
  if (clause.size() > 1 && std::ranges::all_of(clause, has_weight)) cuts_.emplace_back(clause.begin(), clause.end());
}

bool CoreLp::run(Work budget) {
  const Work begin = sat_.work();
  build();
  bool solved = solve(begin + budget);
  least_budget_ = std::max(kShortTurn, (solved ? 2 : 3) * (work() - begin));
  std::vector<double> duals;
  while (solved) {
    duals = lp_->duals();
    solved = uses(search_.options, Technique::kClauseCuts) && run_round(begin + budget) && solve(begin + budget);
  }
  search_.statistics.lp_iterations += lp_->iterations();
  sat_.charge(lp_->work());
  lp_.reset();
  return !duals.empty() && !search_.over() && adopt(duals);
}

void CoreLp::build() {
  const CnfOpt& problem = search_.problem;
  terms_ = problem.terms();
  for (const Reformulation::Row& row : objective_.rows()) std::ranges::copy(row.outputs, std::back_inserter(terms_));
  std::ranges::sort(terms_);
  columns_ = {};
  columns_.offset = problem.offset;
  for (const Literal term : terms_) {
    const Literal column(columns_.add_variable(0), term.positive());
    if (term.variable() < problem.variable_count()) columns_.weights[column.index()] = problem.weight(term);
  }
  if (sat_.proof() != nullptr) {
    std::vector<Variable> variables(terms_.size());
    std::ranges::transform(terms_, variables.begin(), &Literal::variable);
    proof_.emplace(*sat_.proof(), variables, sat_.proof()->goal());
  }
  lp_.emplace(columns_, proof_ ? &*proof_ : nullptr);
  for (const Reformulation::Row& row : objective_.rows()) add_row(row.inequality());
  for (const Clause& cut : cuts_) add_row(Inequality::of_clause(cut));
  sat_.charge(2000 + 4 * Work{problem.variable_count()} + 200 * std::ssize(terms_));
}

Literal CoreLp::to_lp(Literal literal) const {
  const auto column = std::ranges::lower_bound(terms_, literal.variable(), {}, &Literal::variable) - terms_.begin();
  return {static_cast<Variable>(column), literal.positive()};
}

void CoreLp::add_row(Inequality row) {
  for (Term& term : row.terms) term.literal = to_lp(term.literal);
  sat_.charge(250 + 60 * std::ssize(row.terms));
  lp_->add(row);
}

/// True if the LP is solved and the search still open. It may pass the limit a little, so that the last cuts count.
bool CoreLp::solve(Work limit) {
  for (Variable column = 0; column < terms_.size(); ++column) {
    for (const Literal literal : {Literal(column, true), Literal(column, false)}) {
      if (sat_.solver().is_fixed(from_lp(literal))) lp_->fix(literal);
    }
  }
  sat_.charge(20 * std::ssize(terms_));
  const Cost upper = search_.bounds.upper();
  const Work budget = std::max(limit - work(), lp_->work() / 2);
  const LpStatus status = lp_->solve({.cutoff = upper, .work = budget, .stop = &search_.stop});
  lower_ = std::max(lower_, std::min(lp_->lower_bound(), upper));
  lp_->prove_lower_bound();
  search_.bounds.raise_lower(lower_);
  if (status != LpStatus::kOptimal || search_.over()) return false;
  if (uses(search_.options, Technique::kHardening)) {
    const Clause implied = lp_->implied_literals(upper);
    const proof::Lemma reason = implied.empty() ? proof::Lemma() : lp_->prove_last_sum();
    for (const Literal literal : implied) sat_.harden(from_lp(literal));
  }
  return true;
}

bool CoreLp::run_round(Work limit) {
  const auto known = std::ssize(cuts_);
  bool found = false;
  reporter_.credit(lp_->objective());
  reporter_.begin_round(lp_->objective());
  CutRound call = reporter_.measure("core", nullptr, [&] { found = separate(limit); });
  for (; known + call.cuts < std::ssize(cuts_); ++call.cuts) call.length_after += std::ssize(cuts_[known + call.cuts]);
  reporter_.end_call(call);
  return found;
}

/// Finds cores among the terms that the point spares, and gives up the lightest assumption of each. These are more
/// assumptions than OLL makes, so their cores are easier. False if it finds none.
bool CoreLp::separate(Work limit) {
  SatSolver& solver = sat_.solver();
  Clause assumptions;
  for (const Literal term : terms_) {
    if (!solver.is_fixed(~term) && lp_->value(to_lp(term)) < kIntegralityTolerance) assumptions.push_back(~term);
  }
  objective_.sort_assumptions(assumptions);
  sat_.charge(300 * std::ssize(terms_));
  int found = 0;
  for (; found < parameter<int>(search_.options, "cores-per-round") && work() < limit; ++found) {
    const Work before = work();
    // A harder call is left to OLL, whose cores always raise the bound.
    if (solver.solve(assumptions, {kQuickConflicts, limit - before}) != SatResult::kUnsatisfiable) break;
    Clause core = solver.failed_assumptions();
    objective_.sort_assumptions(core);
    core = shrink_core(solver, std::move(core), work() - before, limit - work());
    if (core.empty()) {
      search_.bounds.raise_lower(kInfiniteCost);
      return false;
    }
    std::erase(assumptions, core.back());
    sat_.charge(std::ssize(assumptions));
    add_cut(negation_of(core));
  }
  return found > 0;
}

void CoreLp::add_cut(Clause cut) {
  std::ranges::sort(cut);
  if (sat_.add_core(cut) && sat_.validity() == Validity::kImplied) reporter_.report(Inequality::of_clause(cut), "core");
  add_row(Inequality::of_clause(cut));
  cuts_.push_back(std::move(cut));
}

/// The cuts that have a dual move to the objective, if it takes the new split.
bool CoreLp::adopt(const std::vector<double>& duals) {
  const auto rounded = [&](std::size_t row) {
    const double dual = row < duals.size() ? duals[row] + kIntegralityTolerance : 0;
    return dual >= 1 ? static_cast<Cost>(std::min(dual, 0x1p64)) : 0;
  };
  std::vector<Cost> multipliers;
  const std::size_t rows = objective_.rows().size();
  for (std::size_t row = 0; row < rows; ++row) multipliers.push_back(rounded(row));
  std::vector<Clause> used;
  std::vector<Clause> unused;
  for (std::size_t cut = 0; cut < cuts_.size(); ++cut) {
    const Cost multiplier = rounded(rows + cut);
    if (multiplier > 0) multipliers.push_back(multiplier);
    (multiplier > 0 ? used : unused).push_back(std::move(cuts_[cut]));
  }
  cuts_ = std::move(unused);
  if (objective_.resplit(used, multipliers)) return true;
  std::ranges::move(used, std::back_inserter(cuts_));
  return false;
}

}  // namespace clausecut
