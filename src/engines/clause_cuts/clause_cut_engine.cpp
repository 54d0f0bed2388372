#include "engines/clause_cuts/clause_cut_engine.h"

#include <algorithm>
#include <numeric>

#include "base/parameter.h"
#include "base/technique.h"
#include "cuts/clause_separators.h"
#include "cuts/tight_part.h"
#include "engines/clause_cuts/lookahead_decider.h"
#include "search/relaxation/lp_state.h"

namespace clausecut {
namespace {

/// Unlike short cuts, those of LCCA help only the LP, so what they gain counts for this part.
constexpr double kLongCutWorth = 0.25;
/// A restart may lose this many times the work that has earned it.
constexpr Work kMostLostWork = 4;

}  // namespace

Work ClauseCutEngine::work() const {
  return work_ + (oracle_ ? oracle_->work() + implied_->work() : 0) + (lp_ ? lp_->work() : 0);
}

double ClauseCutEngine::gain() const {
  if (!first_value_) return fixed_share_;
  // A poor incumbent overstates the gap, so the LP's own value limits it.
  const double gap =
      std::min(static_cast<double>(search_.bounds.upper()), 2 * value_ - static_cast<double>(search_.problem.offset)) -
      *first_value_;
  const double rise = value_ - *first_value_ - (1 - kLongCutWorth) * rise_by_long_cuts_;
  return fixed_share_ + std::min(1.0, rise / std::max(gap, 1.0));
}

Work ClauseCutEngine::run(Work budget) {
  const Work start = work();
  if (!oracle_) begin(tight_part(search_.problem));
  while (work() - start < budget && phase_ != Phase::kDry && !search_.over() && !search_.store.wants_restart()) {
    step(budget - (work() - start));
  }
  return work() - start;
}

void ClauseCutEngine::begin(CnfOpt part) {
  const CnfOpt& problem = search_.problem;
  work_ += (oracle_ ? oracle_->work() + implied_->work() : 0) + 2 * kLoadWork * problem.literal_count();
  oracle_.reset();
  part_ = std::move(part);
  whole_ = part_.constraint_count() == problem.constraint_count();
  if (search_.proof != nullptr) {
    proof_.emplace(*search_.proof, std::vector<Variable>(part_.names.begin(), part_.names.end()),
                   search_.proof->goal());
  }
  const auto offer = [this](const Assignment& model) {
    if (part_.variable_count() == search_.problem.variable_count() && whole_) search_.bounds.offer(model);
    work_ += 10 * std::ssize(model);
  };
  oracle_.emplace(part_, search_.stop, offer, search_.options.seed, proof_ ? &*proof_ : nullptr);
  oracle_->set_case_decider(make_lookahead_decider(search_.on(part_)));
  if (!uses(search_.options, Technique::kCaseSplit)) oracle_->end_case_split();
  implied_.emplace(*oracle_, part_.variable_count());
  is_fixed_.resize(problem.variable_count());
  patience_ = kShortTurn + kLoadWork * part_.literal_count();
  phase_ = Phase::kUnits;
  published_cases_ = 0;
  point_.clear();
}

void ClauseCutEngine::step(Work budget) {
  if (splitting() && oracle_->cases().work() < parameter<Work>(search_.options, "split-per-question") * patience_)
    return oracle_->split_cases(budget);
  if (phase_ != Phase::kUnits && point_.empty() && !solve_lp(budget)) return;
  std::vector<Clause> cuts;
  using Outcome = ImpliedClauses::Outcome;
  Outcome outcome = Outcome::kDone;
  reporter_.begin_round(first_value_ ? value_ : static_cast<double>(search_.problem.offset));
  CutRound call = reporter_.measure(phase_ == Phase::kLearned ? "lcca" : "implied", &*oracle_, [&] {
    outcome = phase_ == Phase::kUnits   ? implied_->find_units(budget, patience_, cuts)
              : phase_ == Phase::kPairs ? implied_->find_pairs(point_, budget, patience_, cuts)
                                        : find_learned(budget, cuts);
  });
  stuck_ = outcome == Outcome::kStuck;
  if (stuck_) patience_ *= 2;
  for (Clause& cut : cuts) publish(std::move(cut), &call);
  for (std::uint32_t index = 0; index < part_.weights.size() && !cuts.empty(); ++index, work_ += 3) {
    if (oracle_->is_fixed(Literal::from_index(index))) publish({Literal::from_index(index)}, &call);
  }
  reporter_.end_call(call);
  if (outcome != Outcome::kDone) return;
  if (phase_ == Phase::kUnits || cuts_.size() == cuts_in_lp_) return end_phase();
  point_.clear();
}

// False unless it is optimal.
bool ClauseCutEngine::solve_lp(Work budget) {
  if (!lp_) lp_.emplace(search_.problem, search_.proof);
  // The first solve shows what the cuts gain.
  for (; first_value_ && cuts_in_lp_ < cuts_.size(); ++cuts_in_lp_) lp_->add(cuts_[cuts_in_lp_]);
  const LpStatus status = lp_->solve({.cutoff = search_.bounds.upper(), .work = budget, .stop = &search_.stop});
  search_.statistics.lp_iterations += lp_->take_iterations();
  if (status == LpStatus::kStopped) return false;
  lp_->prove_lower_bound();
  search_.bounds.raise_lower(lp_->lower_bound());
  if (status != LpStatus::kOptimal) {
    phase_ = Phase::kDry;
    return false;
  }
  if (phase_ == Phase::kLearned && first_value_) rise_by_long_cuts_ += lp_->objective() - value_;
  value_ = lp_->objective();
  first_value_ ? reporter_.credit(value_) : reporter_.begin_round(first_value_.emplace(value_));
  if (cuts_in_lp_ < cuts_.size()) return false;
  for (const int variable : part_.names) point_.push_back(lp_->point()[variable]);
  return true;
}

ImpliedClauses::Outcome ClauseCutEngine::find_learned(Work budget, std::vector<Clause>& cuts) {
  const StopToken spent(std::numeric_limits<double>::infinity(), [&, end = work() + std::max(budget, patience_)] {
    return work() > end || search_.stop.requested();
  });
  oracle_->set_stop(spent);
  const auto found =
      LearnedClauseSeparator(*oracle_).separate({point_, part_.names, *oracle_, spent, LpState(search_.problem, *lp_)});
  oracle_->set_stop(search_.stop);
  work_ += static_cast<Work>(oracle_->pool().literal_count()) + 20 * std::ssize(point_) + 1;
  for (const Inequality& cut : found) oracle_->add_derived(cuts.emplace_back(literals_of(cut)));
  return spent.requested() && found.empty() ? ImpliedClauses::Outcome::kStuck : ImpliedClauses::Outcome::kDone;
}

// `cut` is over the variables of the part. Without a `call` it is not shown, as it need not cut off anything.
void ClauseCutEngine::publish(Clause cut, CutRound* call) {
  if (cut.size() == 1 && is_fixed_[part_.names[cut[0].variable()]]) return;
  if (!prove_cut(Inequality::of_clause(cut), *oracle_, proof_ ? &*proof_ : nullptr)) return;
  for (Literal& literal : cut) literal = {static_cast<Variable>(part_.names[literal.variable()]), literal.positive()};
  std::ranges::sort(cut);
  if (cut.empty()) return search_.bounds.raise_lower(kInfiniteCost);
  if (call != nullptr) {
    if (!reporter_.report(Inequality::of_clause(cut), call->separator)) return;
    ++call->cuts;
    call->length_after += std::ssize(cut);
  }
  search_.publish(cut, Validity::kImplied, this);
  cuts_.add(cut);
  work_ += 1000 + search_.problem.variable_count() / 16;
  if (cut.size() > 1) return;
  is_fixed_[cut[0].variable()] = true;
  fixed_share_ += 1.0 / part_.variable_count();
}

void ClauseCutEngine::end_phase() {
  // The refuted cases spare the other engines the same search.
  const ClauseList& refuted = oracle_->cases().refuted();
  for (; published_cases_ < refuted.size(); ++published_cases_) {
    publish(Clause(refuted[published_cases_].begin(), refuted[published_cases_].end()), nullptr);
  }
  if (gain() > parameter(search_.options, "restart-gain") && run_ <= kMostLostWork * work()) {
    search_.store.ask_for_restart({cuts_});
  }
  phase_ = part_.variable_count() == 0 ? Phase::kDry : static_cast<Phase>(static_cast<int>(phase_) + 1);
  if (phase_ != Phase::kDry || whole_) return;
  CnfOpt whole = search_.problem;
  std::iota(whole.names.begin(), whole.names.end(), 0);
  begin(std::move(whole));
  for (const ClauseView cut : cuts_) oracle_->add_implied(cut);
}

}  // namespace clausecut
