#include "cuts/case_split.h"

#include <cmath>
#include <utility>

#include "cuts/split_variable.h"
#include "sat/cdcl.h"

namespace clausecut {
namespace {

/// Above this depth cases go to the decider, or are split unseen: a good split gains more there than learning does.
constexpr std::size_t kConquerDepth = 16;
/// After this much on one case the decider gives up, and is next asked this much deeper.
constexpr Work kMostCaseWork = 300'000'000;
constexpr Work kDeciderPollWork = 500'000;
constexpr std::size_t kLevelsAfterGivingUp = 4;
/// A case with models is split down to this depth, or until this many cases are held.
constexpr std::size_t kDeepestCase = 24;
constexpr std::size_t kMaxCases = 20'000;
constexpr Work kSplitWorkPerLiteral = 15;
/// Each split reads the whole formula, so one with more literals than this is not split at all.
constexpr std::size_t kLargestSplitFormula = 100'000;
/// A solver is replaced after this many: loading the clauses again against propagating stale ones.
constexpr std::int64_t kConflictsPerSolver = 1000;

}  // namespace

CaseSplit::CaseSplit(const CnfOpt& problem, const ModelCache& models, SatSolver::ModelListener on_model,
                     std::function<void(ClauseView)> on_refuted, proof::Log* proof)
    : problem_(problem),
      models_(models),
      on_model_(std::move(on_model)),
      on_refuted_(std::move(on_refuted)),
      proof_(proof::Log::under(proof)),
      finished_(static_cast<std::size_t>(problem.literal_count()) > kLargestSplitFormula) {}

void CaseSplit::advance(Work budget, const StopToken& stop) {
  while (!finished_ && budget > 0 && !stop.requested()) {
    if (!sat_) renew_solver();
    const SatStatistics before = sat_->statistics();
    sat_->set_stop(&stop);
    const Work granted = budget;
    const bool settled = visit_current(budget);
    const SatStatistics after = sat_->statistics();
    budget -= after.work - before.work;
    work_ += granted - budget;
    conflicts_ += after.conflicts - before.conflicts;
    if (settled && (finished_ || after.conflicts > kConflictsPerSolver)) sat_.reset();
  }
}

double CaseSplit::progress() const {
  const double current = decider_work_ > 0 ? std::ldexp(decider_->progress(), -static_cast<int>(cube_.size())) : 0;
  return finished_ ? 1 : (searched_ + current) / 3;
}

void CaseSplit::renew_solver() {
  sat_.emplace(problem_.variable_count());
  sat::Cdcl::inside(*sat_).set_proof(proof_.get());
  for (std::size_t index = 0; index < problem_.constraint_count(); ++index) problem_.hand_over(index, *sat_);
  sat_->on_model(on_model_);
}

// A shallow case that nothing can decide counts as having a model, and is split.
SatResult CaseSplit::decide_current(Work& budget) {
  const bool shallow = cube_.size() < kConquerDepth;
  if ((shallow && (!decider_ || cube_.size() < decider_depth_)) || models_.extends(cube_))
    return SatResult::kSatisfiable;
  if (!shallow) return sat_->solve(cube_, {.work = budget});
  Work left = kDeciderPollWork;
  const SatResult result = decider_->decide(cube_, on_model_, left);
  budget -= kDeciderPollWork - left;
  decider_work_ += kDeciderPollWork - left;
  if (result == SatResult::kUnknown && decider_work_ < kMostCaseWork) return result;
  searched_ += std::ldexp(decider_->progress(), -static_cast<int>(cube_.size()));
  decider_work_ = 0;
  if (result != SatResult::kUnknown) return result;
  decider_depth_ = cube_.size() + kLevelsAfterGivingUp;
  return SatResult::kSatisfiable;
}

// False if the budget ends within the case's SAT call. Takes the effort outside the solver from `budget`.
bool CaseSplit::visit_current(Work& budget) {
  const SatResult result = decide_current(budget);
  if (result == SatResult::kUnknown) return false;
  const std::optional<ClauseView> implied = result == SatResult::kSatisfiable ? sat_->propagate(cube_) : std::nullopt;
  cases_[current_].refuted = !implied;
  if (!implied && proof_) proof_->add(negation_of(cube_));

  std::optional<Variable> variable;
  if (implied && cube_.size() < (cases_.size() < kMaxCases ? kDeepestCase : kConquerDepth)) {
    variable = split_variable(problem_, *sat_, *implied);
    budget -= kSplitWorkPerLiteral * std::ssize(problem_.clauses.literals());
  }
  if (variable) {
    split_current(*variable);
  } else {
    leave_current();
  }
  return true;
}

void CaseSplit::split_current(Variable variable) {
  const std::size_t first_half = cases_.size();
  for (const bool value : {true, false}) cases_.push_back({Literal(variable, value), current_});
  cases_[current_].first_half = first_half;
  current_ = first_half;
  cube_.push_back(cases_[current_].decision);
}

// Climbs past every case whose halves are both done, then enters the next second half.
void CaseSplit::leave_current() {
  const auto forbid_cube = [&] {
    refuted_.add(negation_of(cube_));
    on_refuted_(refuted_[refuted_.size() - 1]);
  };
  while (current_ != 0 && current_ % 2 == 0) {
    const std::size_t first = current_ - 1;
    const std::size_t parent = cases_[current_].parent;
    if (cases_[first].refuted && cases_[current_].refuted) {
      if (proof_) prove_by_halves();
      cases_[parent].refuted = true;
      cases_[parent].first_half = 0;
      cases_.resize(first);
    } else if (cases_[first].refuted || cases_[current_].refuted) {
      cube_.back() = cases_[cases_[first].refuted ? first : current_].decision;
      forbid_cube();
    }
    cube_.pop_back();
    current_ = parent;
  }
  finished_ = current_ == 0;
  if (!finished_) {
    cube_.back() = cases_[++current_].decision;
  } else if (cases_.front().refuted) {
    forbid_cube();
  }
}

// For the parent of the current case.
void CaseSplit::prove_by_halves() {
  Clause clause = negation_of(cube_);
  proof_->add(ClauseView(clause).first(clause.size() - 1));
  proof_->remove(clause);
  clause.back() = ~clause.back();
  proof_->remove(clause);
}

std::optional<Variable> CaseSplit::next_variable(const std::function<bool(Literal)>& is_true) const {
  for (std::size_t half = cases_.front().first_half; half != 0;) {
    const Literal decision = cases_[half].decision;
    if (!is_true(decision) && !is_true(~decision)) return decision.variable();
    half = cases_[is_true(decision) ? half : half + 1].first_half;
  }
  return std::nullopt;
}

}  // namespace clausecut
