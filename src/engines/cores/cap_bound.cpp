#include "engines/cores/cap_bound.h"

#include <algorithm>
#include <utility>

#include "search/effort.h"

namespace clausecut {
namespace {

CnfOpt padded(CnfOpt problem, Variable variables) {
  while (problem.variable_count() < variables) problem.add_variable(0);
  return problem;
}

}  // namespace

CapBound::CapBound(const CnfOpt& problem, const sat::Cdcl& solver, Clause bits)
    : solver_(solver), columns_(padded(problem, solver.trail().variable_count())), bits_(std::move(bits)) {}

bool CapBound::propagate(PartialAssignment& assignment) {
  const sat::Trail& trail = solver_.trail();
  if (!share_.due(solver_.statistics().work - charged_)) return true;
  Cost cutoff = columns_.offset + 1;
  for (std::size_t bit = 0; bit < bits_.size(); ++bit) {
    if (trail.is_open(bits_[bit])) return true;
    cutoff += trail.is_true(bits_[bit]) ? Cost{1} << bit : 0;
  }
  for (; fixed_.size() > agreed_; fixed_.pop_back()) relaxation_.unfix(fixed_.back().variable());
  for (; agreed_ < trail.size(); ++agreed_) relaxation_.fix(fixed_.emplace_back(trail[agreed_]));

  relaxation_.solve({.cutoff = cutoff, .work = kShortTurn});
  const Relaxation::Certificate certificate = relaxation_.certificate(cutoff);
  const Clause fixings = certificate.excess > 0 ? Clause() : reasons_.find_fixings(certificate);
  if (certificate.excess > 0) assignment.fail(with_cap(reasons_.explain_pruning(certificate)));
  for (const Literal literal : fixings) assignment.imply(literal);

  const Work spent =
      relaxation_.work() + reasons_.work() - std::exchange(charged_, relaxation_.work() + reasons_.work());
  assignment.charge(spent);
  share_.note_turn(certificate.excess > 0 || !fixings.empty());
  // A node that it prunes saves far more than the LP costs.
  share_.spend(spent, Share::kLeast + 1000 * share_.success_rate() * share_.success_rate());
  return true;
}

Clause CapBound::with_cap(Clause causes) const {
  for (const Literal bit : bits_) {
    if (solver_.trail().is_false(bit)) causes.push_back(~bit);
  }
  return causes;
}

void CapBound::backtrack(std::size_t size) {
  agreed_ = std::min(agreed_, size);
  reasons_.backtrack(size);
}

}  // namespace clausecut
