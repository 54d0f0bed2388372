#include "engines/clause_cuts/lp_rule.h"

#include <algorithm>
#include <utility>

#include "base/parameter.h"
#include "base/technique.h"
#include "cuts/metered_separator.h"
#include "search/engine.h"
#include "search/tree/plain_rule.h"

namespace clausecut {

LpRule::LpRule(const Search& search, Relaxation& relaxation, const CaseSplit* cases, CutGenerator* generator)
    : search_(search),
      relaxation_(relaxation),
      cases_(cases),
      generator_(generator),
      rounding_(search),
      branching_(search),
      counter_(search.problem, search.stop) {
  if (uses(search.options, Technique::kLookahead)) probing_.emplace();
}

Verdict LpRule::visit(Node& node) {
  const Work before = work();
  if (!paused_) {
    solved_ = false;
    cut_rounds_ = 0;
    // The root is left to the cuts.
    if (probing_ && node.depth() > 0) rule_out_failed_literals(node);
  }
  const Verdict verdict = solve_and_branch(node);
  paused_ = verdict.kind == Verdict::Kind::kPause;
  node.charge(work() - before);
  search_.statistics.lp_iterations += relaxation_.take_iterations();
  return verdict;
}

Verdict LpRule::solve_and_branch(Node& node) {
  for (const Work end = work() + node.budget(); !node.pruned();) {
    const Cost upper = node.upper();
    const LpStatus status = tighten(node);
    if (status == LpStatus::kStopped) return Verdict::pause();
    if (!std::exchange(solved_, true) && status != LpStatus::kFailed) {
      const double value = node.pruned() ? static_cast<double>(node.upper()) : relaxation_.objective();
      const auto is_true = [&](Literal literal) { return node.trail().is_true(literal); };
      if (!node.pruned() || node.upper() < kInfiniteCost) branching_.observe_trail(node.depth(), is_true, value);
      // A node that its own integral point closes counts too.
      const bool integral = node.upper() < upper && std::ranges::none_of(relaxation_.point(), is_fractional);
      if (!node.pruned() || integral) observe(node.depth());
    }
    if (node.pruned() || node.trail().complete()) break;
    if (status == LpStatus::kFailed || !add_cuts(node)) {
      const auto choice = choose(node, status != LpStatus::kFailed);
      if (!choice) return PlainRule(search_.problem).visit(node);
      if (!choice->refuted) return Verdict::branch(choice->literal);
      const proof::Lemma reason = relaxation_.prove_last_sum();
      node.rule_out(choice->literal);
    }
    if (work() >= end && !node.pruned()) return Verdict::pause();
  }
  return Verdict::prune();
}

std::optional<ReliabilityBranching::Choice> LpRule::choose(const Node& node, bool solved) {
  const auto is_true = [&](Literal literal) { return node.trail().is_true(literal); };
  if (const std::optional<Variable> split = cases_ != nullptr ? cases_->next_variable(is_true) : std::nullopt) {
    return ReliabilityBranching::Choice{{*split, relaxation_.point()[*split] > 0.5}};
  }
  const auto is_free = [&](Variable variable) { return node.trail().is_free(variable); };
  return solved ? branching_.choose(relaxation_, {node.depth(), node.upper(), is_free, {}}) : std::nullopt;
}

// As in MILP solvers. A pass over all literals costs less than one small LP.
void LpRule::rule_out_failed_literals(Node& node) {
  const Variable variables = search_.problem.variable_count();
  const double part = Share::kLeast + probing_->success_rate();
  const Work budget = std::min(probing_->credit(relaxation_.work(), part), 40 * kPollWork);
  const std::size_t size = node.trail().size();
  Work spent = 0;
  for (Variable idle = 0; idle < variables && spent < budget && !node.pruned(); ++idle, ++spent) {
    last_probed_ = (last_probed_ + 1) % variables;
    for (const Literal literal : {Literal(last_probed_, true), Literal(last_probed_, false)}) {
      if (node.pruned() || !node.trail().is_free(last_probed_)) break;
      const Node::Probe probe = node.probe(literal);
      spent += 50 * static_cast<Work>(probe.implied);
      if (probe.cost < node.upper()) continue;
      node.rule_out(literal);
      idle = 0;
    }
  }
  probing_->spend(spent, part);
  probing_->note_turn(node.pruned() || node.trail().size() > size);
}

// Solves the node's LP from the last basis, raises its bound, offers rounded points, and fixes literals by their
// reduced costs. After kOptimal the node is open, and the point agrees with its trail.
LpStatus LpRule::tighten(Node& node) {
  while (!node.pruned()) {
    follow(node.trail());
    const LpStatus status =
        relaxation_.solve({.cutoff = node.upper(), .work = std::max(node.budget(), kPollWork), .stop = &search_.stop});
    node.raise_bound(relaxation_.lower_bound());
    if (status == LpStatus::kOptimal && !node.pruned()) offer_point(node);
    // Under a proof the node has not kept that bound, and the point may have lowered the cutoff.
    node.raise_bound(relaxation_.lower_bound());
    const Clause implied =
        status != LpStatus::kStopped && !node.pruned() ? relaxation_.implied_literals(node.upper()) : Clause();
    if (node.pruned() || !implied.empty()) node.rely_on(relaxation_.prove_last_sum());
    for (const Literal literal : implied) node.fix(literal);
    if (node.pruned()) break;
    const auto agrees = [&](Literal literal) { return relaxation_.value(~literal) <= kIntegralityTolerance; };
    if (status != LpStatus::kOptimal || std::ranges::all_of(node.trail().literals().subspan(fixed_.size()), agrees)) {
      return status;
    }
    if (search_.stop.requested()) return LpStatus::kStopped;
  }
  return LpStatus::kCutoff;
}

void LpRule::follow(const Trail& trail) {
  const auto [stale, fresh] = std::ranges::mismatch(fixed_, trail.literals());
  for (auto literal = stale; literal != fixed_.end(); ++literal) relaxation_.unfix(literal->variable());
  fixed_.erase(stale, fixed_.end());
  for (auto literal = fresh; literal != trail.literals().end(); ++literal)
    relaxation_.fix(fixed_.emplace_back(*literal));
}

void LpRule::offer_point(Node& node) {
  if (const std::optional<Assignment> model = rounding_.round_if_due(relaxation_)) node.offer(*model);
}

bool LpRule::add_cuts(Node& node) {
  if (generator_ == nullptr || cut_rounds_++ >= parameter<int>(search_.options, "node-cut-rounds")) return false;
  const Work before = generator_->work();
  const std::vector<Inequality> cuts = generator_->separate(node.depth(), search_.stop);
  node.charge(generator_->work() - before);
  for (const Inequality& cut : cuts) relaxation_.add_disposable(cut);
  if (cuts.empty()) cut_rounds_ = parameter<int>(search_.options, "node-cut-rounds");
  return !cuts.empty();
}

void LpRule::observe(std::size_t depth) {
  const Point point = relaxation_.point();
  if (search_.options.count_feasible_nodes && counter_.solve(integral_literals(point)) == SatResult::kSatisfiable) {
    ++search_.statistics.feasible_nodes;
  }
  if (search_.extensions.on_node) {
    search_.extensions.on_node({static_cast<int>(depth), relaxation_.objective(), point, search_.problem.names});
  }
}

}  // namespace clausecut
