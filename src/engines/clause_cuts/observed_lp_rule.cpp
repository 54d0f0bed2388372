#include "engines/clause_cuts/observed_lp_rule.h"

#include "base/technique.h"

namespace clausecut {
namespace {

/// Rounds of separation at one node. More give a smaller tree, but a separator that never runs dry must not hold it up.
constexpr int kCutRoundsPerNode = 10;

}  // namespace

void NodeObserver::observe(std::size_t depth, const Relaxation& relaxation) {
  const Point point = relaxation.point();
  if (search_.options.count_feasible_nodes && oracle_.solve(integral_literals(point)) == SatResult::kSatisfiable) {
    ++search_.statistics.feasible_nodes;
  }
  if (search_.extensions.on_node) {
    search_.extensions.on_node({static_cast<int>(depth), relaxation.objective(), point, search_.problem.names});
  }
}

ObservedLpRule::ObservedLpRule(const Search& search, Relaxation& relaxation, CutGenerator* generator)
    : search_(search),
      relaxation_(relaxation),
      generator_(generator),
      observer_(search),
      rule_(search, relaxation, [this](Node& node, int round) { return after_lp(node, round); }) {
  if (uses(search.options, Technique::kLookahead)) probing_.emplace(search.problem.variable_count());
}

Verdict ObservedLpRule::visit(Node& node) {
  // The root is left to the cuts.
  if (probing_ && !paused_ && node.depth() > 0) probing_->rule_out(node, relaxation_.work());
  if (node.pruned()) return Verdict::prune();
  const Cost upper = node.upper();
  const Verdict verdict = rule_.visit(node);
  // A node that its own integral LP solution closes never reaches after_lp.
  if (!observed_ && node.upper() < upper && node.pruned() &&
      integral_literals(relaxation_.point()).size() == relaxation_.point().size()) {
    observer_.observe(node.depth(), relaxation_);
  }
  paused_ = verdict.kind == Verdict::Kind::kPause;
  if (!paused_) observed_ = false;
  return verdict;
}

std::vector<Inequality> ObservedLpRule::after_lp(Node& node, int round) {
  if (round == 0) observer_.observe(node.depth(), relaxation_);
  observed_ = true;
  if (generator_ == nullptr || round >= kCutRoundsPerNode) return {};
  const Work before = generator_->oracle().effort().sat.work;
  std::vector<Inequality> cuts = generator_->separate({relaxation_.point(), relaxation_.objective()}, search_.stop);
  node.charge(generator_->oracle().effort().sat.work - before);
  return cuts;
}

}  // namespace clausecut
