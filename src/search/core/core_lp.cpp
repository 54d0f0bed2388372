#include "search/core/core_lp.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "base/technique.h"
#include "search/core/at_most_one.h"
#include "search/core/shrink.h"

namespace clausecut {
namespace {

/// The LP hands over once this many rounds have closed less than this part of the gap.
constexpr std::size_t kHandOverRounds = 8;
constexpr double kHandOverGain = 0.02;
/// Terms below this LP value are assumed false. A core among them need not cut the point off, but often does.
constexpr double kAssumedBelow = 0.5;

}  // namespace

CoreLp::CoreLp(const Search& search, std::uint64_t seed)
    : search_(search), reporter_(search), seed_(seed), lower_(search.problem.offset) {}

Work CoreLp::run(Work budget) {
  if (successor_) return successor_->run(budget);
  if (!sat_) sat_ = std::make_unique<LinkedSat>(search_, seed_);
  const Work begin = work();
  if (!sat_->load(budget)) return work() - begin;
  if (!lp_) start();
  for (const DerivedClause& clause : sat_->import()) add_row(clause.literals, 1);
  bool stalled = false;
  do {
    separating_ ? separate(budget) : solve_lp(budget);
    if (values_.size() > kHandOverRounds && search_.bounds.upper() < kInfiniteCost) {
      const double before = values_[values_.size() - 1 - kHandOverRounds];
      // With huge weights, floating point may show no gap where one is left.
      const double gap = std::max(static_cast<double>(search_.bounds.upper()) - before, 0.0);
      stalled = values_.back() - before <= kHandOverGain * gap;
    }
  } while (!stalled && work() - begin < budget && !search_.over());
  const Work spent = work() - begin + 1;
  if (stalled && !search_.over()) hand_over();
  return spent;
}

void CoreLp::start() {
  const CnfOpt& problem = search_.problem;
  objective_.offset = problem.offset;
  for (const Literal term : terms_of(problem)) {
    variables_.push_back(term.variable());
    const Variable column = objective_.add_variable(problem.names[term.variable()]);
    objective_.weights[Literal(column, term.positive()).index()] = problem.weight(term);
  }
  lp_.emplace(objective_, Relaxation::Rows::kGiven);
  for (const ClauseView clause : problem.clauses) add_row(clause, 1);
  sat_->charge(20 * static_cast<Work>(problem.clauses.size()));
  Reformulation greedy(problem, sat_->solver());
  for (const Clause& set : relax_at_most_ones(greedy, *sat_)) add_row(set, set.size() - 1);
}

std::optional<Literal> CoreLp::to_lp(Literal literal) const {
  const auto found = std::ranges::lower_bound(variables_, literal.variable());
  if (found == variables_.end() || *found != literal.variable()) return std::nullopt;
  return Literal(static_cast<Variable>(found - variables_.begin()), literal.positive());
}

/// Does nothing if a literal is outside the LP.
void CoreLp::add_row(ClauseView literals, std::size_t at_least) {
  Inequality row{{}, static_cast<std::int64_t>(at_least)};
  for (const Literal literal : literals) {
    const std::optional<Literal> counterpart = to_lp(literal);
    if (!counterpart) return;
    row.terms.push_back({1, *counterpart});
  }
  lp_->add(row);
}

void CoreLp::solve_lp(Work budget) {
  SatSolver& solver = sat_->solver();
  for (Variable column = 0; column < variables_.size(); ++column) {
    for (const Literal literal : {Literal(column, true), Literal(column, false)}) {
      if (!lp_->is_fixed(column) && solver.is_fixed(from_lp(literal))) lp_->fix(literal);
    }
  }
  const Cost upper = search_.bounds.upper();
  const std::int64_t iterations = lp_->iterations();
  const LpStatus status = lp_->solve({.cutoff = upper, .work = budget, .stop = &search_.stop});
  search_.statistics.lp_iterations += lp_->iterations() - iterations;
  if (status == LpStatus::kStopped) return;
  lower_ = std::max(lower_, lp_->lower_bound());
  search_.bounds.raise_lower(lower_);
  if (search_.bounds.closed()) return;
  values_.push_back(lp_->objective());
  if (upper < kInfiniteCost && uses(search_.options, Technique::kHardening)) {
    for (const Literal literal : lp_->implied_literals(upper)) sat_->harden(from_lp(literal));
  }

  assumptions_.clear();
  for (Variable column = 0; column < variables_.size(); ++column) {
    const Literal term = from_lp(Literal(column, objective_.weight(Literal(column, true)) > 0));
    if (!solver.is_fixed(term) && !solver.is_fixed(~term) && value(term) < kAssumedBelow) assumptions_.push_back(~term);
    solver.set_phase(value(term) > 0.5 ? term : ~term);
  }
  std::ranges::stable_sort(assumptions_, {}, [&](Literal literal) { return value(~literal); });
  sat_->charge(300 * static_cast<Work>(variables_.size()) + 1000);
  separating_ = true;
}

/// Finds one core, and gives up the assumption in it that the LP holds least to. A model ends the round.
void CoreLp::separate(Work budget) {
  SatSolver& solver = sat_->solver();
  const Work before = sat_->work();
  const SatResult result = solver.solve(assumptions_, {.work = budget});
  call_work_ += sat_->work() - before;
  if (result == SatResult::kUnknown) return;
  const Work effort = std::exchange(call_work_, 0);
  separating_ = result == SatResult::kUnsatisfiable;
  if (!separating_) return;

  Clause core = solver.failed_assumptions();
  std::ranges::sort(core, {}, [&](Literal literal) {
    return std::tuple(value(~literal), ~search_.problem.weight(~literal), literal);
  });
  core = shrink_core(solver, std::move(core), effort);
  if (core.empty()) return search_.bounds.raise_lower(kInfiniteCost);
  const Clause cut = negation_of(core);
  ++search_.statistics.cores;
  solver.add_clause(cut);
  sat_->publish(cut);
  add_row(cut, 1);
  if (sat_->validity() == Validity::kImplied) reporter_.report(Inequality::of_clause(cut), "core");
  std::erase(assumptions_, core.back());
  sat_->charge(static_cast<Work>(assumptions_.size()));
}

void CoreLp::hand_over() {
  Reformulation objective(search_.problem, sat_->solver());
  for (const DualCertificate::Row& row : lp_->certificate(0).rows) {
    Clause literals;
    for (const Term& term : row.inequality.terms) literals.push_back(from_lp(term.literal));
    objective.relax_by(literals, static_cast<std::size_t>(row.inequality.at_least), row.multiplier);
  }
  successor_.emplace(search_, std::move(sat_), std::move(objective));
  lp_.reset();
}

}  // namespace clausecut
