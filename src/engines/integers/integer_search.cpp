#include "engines/integers/integer_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace clausecut {
namespace {

/// A dive ends after so many conflicts.
constexpr std::int64_t kDiveConflicts = 10;

}  // namespace

IntegerSearch::IntegerSearch(const Search& search, const IntegerView& view, const IntegerForm& form, bool has_lp,
                             std::uint64_t seed)
    : search_(search.on(form.booleans)),
      view_(view),
      form_(form),
      has_lp_(has_lp),
      solver_(seed, {.restarts = !has_lp}),
      lower_(form.booleans.offset),
      propagated_lower_(lower_) {
  solver_.set_stop(&search.stop);
}

Work IntegerSearch::run(Work budget) {
  if (search_.over() || exhausted_ || search_.out_of_nodes()) return 0;
  const Work begin = work();
  if (!bounds_ && !load(budget)) return work() - begin + 1;
  do {
    follow_incumbent();
    // Only at level 0 does a better incumbent narrow the bounds for good.
    const bool at_root =
        lp_ && root_is_stale() && solver_.assumptions().size() < std::max<std::size_t>(node_.literals.size(), 1);
    const Work most = std::clamp<Work>(budget - (work() - begin), 1, dive_ || at_root ? kPollWork / 8 : kPollWork);
    const SatResult result = solver_.solve(at_root ? ClauseView() : node_.literals, {.work = most});
    exhausted_ = result == SatResult::kUnsatisfiable && solver_.failed_assumptions().empty();
    if (lp_ && !exhausted_) steer(result == SatResult::kUnsatisfiable);
  } while (work() - begin < budget && !search_.over() && !exhausted_ && !search_.out_of_nodes());

  lower_ = exhausted_ ? kInfiniteCost : std::max({lower_, propagated_lower_, std::min(node_.bound, queue_.bound())});
  lower_ = std::min(lower_, search_.bounds.upper());
  if (&form_ == &view_.form()) {
    search_.bounds.raise_lower(lower_);
    if (const auto root = lp_ ? lp_->root_bounds() : std::nullopt) {
      search_.statistics.root_lp_bound = root->first;
      search_.statistics.root_bound = root->second;
    }
  }
  const std::int64_t conflicts = solver_.statistics().conflicts;
  search_.statistics.conflicts += conflicts - std::exchange(counted_conflicts_, conflicts);
  return work() - begin + 1;
}

bool IntegerSearch::load(Work budget) {
  const CnfOpt& booleans = form_.booleans;
  solver_.grow(booleans.variable_count());
  for (const Work limit = work_ + budget; loaded_ < booleans.constraint_count(); ++loaded_) {
    if (work_ > limit) return false;
    work_ += kLoadWork * static_cast<Work>(booleans.hand_over(loaded_, solver_) + 1);
  }
  // A value that endangers nothing leads to a first solution, however dear.
  const std::vector<std::uint32_t> locks = form_.locks();
  for (Variable variable = 0; variable < booleans.variable_count(); ++variable) {
    const Literal cheap(variable, form_.columns[variable].cost < 0);
    solver_.set_phase(locks[(~cheap).index()] == 0 ? ~cheap : cheap);
  }
  BoundTrail& bounds = bounds_.emplace(form_, solver_);
  if (has_lp_) lp_.emplace(search_, form_, bounds, solver_, [this](const Values& values) { offer(values); });
  solver_.set_propagator(this);
  return true;
}

void IntegerSearch::follow_incumbent() {
  const Cost upper = search_.bounds.upper();
  if (upper >= upper_) return;
  upper_ = upper;
  incumbent_ = view_.incumbent(search_.bounds).value_or(Values());
  work_ += 30 * std::ssize(incumbent_);
  if (lp_ || incumbent_.empty()) return;
  Assignment guide(solver_.trail().variable_count());
  for (Variable variable = 0; variable < guide.size(); ++variable) {
    const auto [view, value] = bounds_.value().bound_of({variable, true});
    guide[variable] = (view.positive() ? incumbent_[view.variable()] : -incumbent_[view.variable()]) >= value;
  }
  solver_.set_guide(std::move(guide));
}

void IntegerSearch::offer(const Values& values) {
  if (view_.offer(values, search_.bounds)) work_ += 50 * form_.term_count();
  bounds_.value().set_cutoff(search_.bounds.upper());
}

bool IntegerSearch::propagate(PartialAssignment& assignment) {
  decision_.reset();
  const bool settled = visit(assignment);
  const Work total = bounds_.value().work() + (lp_ ? lp_->work() : 0);
  assignment.charge(total - std::exchange(charged_, total));
  return settled;
}

bool IntegerSearch::visit(PartialAssignment& assignment) {
  BoundTrail& bounds = bounds_.value();
  const sat::Trail& trail = solver_.trail();
  const std::size_t size = trail.size();
  bounds.set_cutoff(upper_);
  if (!bounds.propagate(assignment) || trail.size() > size) return false;
  if (trail.level() == 0 && (!lp_ || !lp_->root_bounds()))
    propagated_lower_ = std::max(propagated_lower_, bounds.least_cost());
  if (lp_ && !lp_->visit(assignment)) return false;
  if (trail.level() == 0) root_upper_ = upper_;
  if (!lp_ && trail.size() < trail.variable_count()) return true;

  std::optional<BoundTrail::Bound> bound = !lp_    ? std::nullopt
                                           : dive_ ? lp_->dive(dive_->rule, incumbent_)
                                                   : lp_->branch();
  if (!bound && try_cheapest_values()) return false;
  if (!bound) bound = halving();
  // If all is fixed, it is a solution, and the cutoff rules it out.
  if (!bound) return false;
  decision_ = bounds.at_least(bound->view, bound->value);
  if (lp_) search_.count_node();
  return true;
}

// Whether that is a better solution.
bool IntegerSearch::try_cheapest_values() {
  const BoundTrail& bounds = bounds_.value();
  Values values(form_.columns.size());
  for (Variable column = 0; column < values.size(); ++column) {
    values[column] = form_.columns[column].cost < 0 ? bounds.upper({column, true}) : bounds.lower({column, true});
  }
  work_ += 20 * std::ssize(values);
  if (!form_.is_solution(values)) return false;
  offer(values);
  return true;
}

// Of the open column with the least range, the half with the LP's value, the incumbent's, or the least cost.
std::optional<BoundTrail::Bound> IntegerSearch::halving() const {
  const BoundTrail& bounds = bounds_.value();
  std::optional<std::pair<int, Variable>> narrowest;
  for (Variable column = 0; column < form_.columns.size(); ++column) {
    const std::pair rank(bounds.upper({column, true}) - bounds.lower({column, true}), column);
    if (rank.first > 0) narrowest = std::min(narrowest.value_or(rank), rank);
  }
  if (!narrowest) return std::nullopt;
  const auto [range, column] = *narrowest;
  const int middle = bounds.lower({column, true}) + range / 2;
  const bool up = lp_                   ? lp_->point()[column] > middle + 0.5
                  : !incumbent_.empty() ? incumbent_[column] > middle
                                        : form_.columns[column].cost < 0;
  return BoundTrail::Bound{{column, up}, up ? middle + 1 : -middle};
}

void IntegerSearch::backtrack(std::size_t size) {
  bounds_.value().backtrack(size);
  if (lp_) lp_->backtrack(size);
}

// Between two calls of the solver: ends or begins a dive, and chooses the node.
void IntegerSearch::steer(bool node_is_done) {
  const IntegerLp& lp = lp_.value();
  const Cost upper = search_.bounds.upper();
  const std::int64_t conflicts = solver_.statistics().conflicts;
  node_.bound = std::max(node_.bound, lp.bound_at(0));
  if (dive_) {
    const bool success = upper < dive_->upper;
    if (!node_is_done && !success && conflicts < dive_->conflicts + kDiveConflicts) return;
    const Work spent = work() - dive_->start;
    for (Share* share : {&diving_, &dive_rules_[dive_->rule]}) {
      share->note_turn(success);
      share->spend(spent, parameter(search_.options, "dive-share") * (Share::kLeast + share->success_rate()));
    }
    dive_.reset();
    if (!node_is_done) return enter({node_});
  }
  if (!node_is_done) {
    const auto top = static_cast<unsigned>(node_.literals.size());
    const unsigned level = solver_.trail().level();
    if (!lp.root_done() || level <= top || node_.literals != solver_.assumptions()) return;
    node_.bound = std::max(node_.bound, lp.bound_at(top));
    if (!diving_.due(work()) && !lp.wants_cuts() &&
        !queue_.ends_plunge(search_.options, node_.bound, lp.bound_at(level), upper,
                            conflicts - conflicts_before_plunge_))
      return;
    leave_plunge();
  }
  exhausted_ = queue_.bound() >= upper;
  if (exhausted_) return;
  enter(queue_.pop());
  if (!diving_.due(work())) return;
  const auto rule = std::ranges::min_element(dive_rules_, {}, &Share::clock) - dive_rules_.begin();
  dive_ = {static_cast<IntegerLp::Dive>(rule), work(), conflicts, upper};
}

// The other side of each decision, and the node in hand.
void IntegerSearch::leave_plunge() {
  const sat::Trail& trail = solver_.trail();
  IntegerLp& lp = lp_.value();
  const auto basis = std::make_shared<const Relaxation::Basis>(lp.relaxation().basis());
  Subtree node = node_;
  for (auto level = static_cast<unsigned>(node.literals.size()); level < trail.level(); ++level) {
    node.bound = std::max(node.bound, lp.bound_at(level));
    node.share /= 2;
    node.literals.push_back(~trail[trail.size_at(level)]);
    queue_.push({node, basis});
    node.literals.back() = ~node.literals.back();
  }
  node.bound = std::max(node.bound, lp.bound_at(trail.level()));
  queue_.push({std::move(node), basis});
}

void IntegerSearch::enter(NodeQueue::Node node) {
  node_ = std::move(node.subtree);
  conflicts_before_plunge_ = solver_.statistics().conflicts;
  // This takes back the decisions.
  solver_.propagate(root_is_stale() ? ClauseView() : node_.literals);
  if (node.basis) lp_.value().relaxation().restore(*node.basis);
}

}  // namespace clausecut
