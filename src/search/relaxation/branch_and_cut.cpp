#include "search/relaxation/branch_and_cut.h"

#include <algorithm>

#include "base/technique.h"

namespace clausecut {
namespace {

/// Cutting ends when this many rounds together have closed less than this part of the gap.
constexpr std::size_t kStallRounds = 3;
constexpr double kStallShare = 0.05;
/// A poor incumbent overstates the gap. It counts as at most this part of the LP value, or what the cuts have gained.
constexpr double kPlausibleGapShare = 0.1;
constexpr std::size_t kMaxCutRounds = 200;
/// A dive gets as much as the LP has had so far, within these limits.
constexpr Work kLeastDiveWork = 500'000;
constexpr Work kMostDiveWork = 100'000'000;
/// The search starts again once this part of the root's free variables is fixed, unless it is this far along.
constexpr double kRestartShare = 0.2;
constexpr double kRestartProgress = 0.3;
/// Separation in the tree gets one part in this many of the LP's effort.
constexpr Work kTreeCutShare = 10;
/// Between two looks at the incumbent.
constexpr Work kRestartCheckWork = 5'000'000;

}  // namespace

/// The tree owns its rule, and the state outlives each tree.
class BranchAndCut::Rule : public NodeRule {
 public:
  explicit Rule(BranchAndCut& owner) : owner_(owner) {}
  Verdict visit(Node& node) override { return owner_.visit(node); }

 private:
  BranchAndCut& owner_;
};

Work BranchAndCut::run(Work budget) {
  if (search_.over()) return 0;
  Work spent = 0;
  if (!relaxation_) {
    start();
    spent = relaxation_->work() + cuts_->work();
  }
  do {
    fix_by_root_penalties();
    const auto free = static_cast<double>(search_.problem.variable_count() - root_units_);
    if (root_done_ && static_cast<double>(units_.size() - root_units_) > kRestartShare * free &&
        progress() < kRestartProgress) {
      restart();
    }
    const Work slice = tree_->run(std::clamp<Work>(budget - spent, 1, kRestartCheckWork));
    if (slice == 0) break;
    spent += slice;
    lower_ = std::max(lower_, std::min(tree_->lower_bound(), search_.bounds.upper()));
  } while (spent < budget);
  return spent;
}

void BranchAndCut::start() {
  exchange_ = uses(search_.options, Technique::kExchange);
  relaxation_.emplace(search_.problem);
  cuts_.emplace(search_);
  rule_.emplace(search_, *relaxation_, [this](Node& node, int round) { return cut_node(node, round); });
  is_unit_.resize(search_.problem.variable_count());
  restart();
}

void BranchAndCut::restart() {
  tree_.emplace(search_, std::make_unique<Rule>(*this));
  root_values_.clear();
  cutting_ = true;
  root_done_ = false;
}

Verdict BranchAndCut::visit(Node& node) {
  if (root_done_) return rule_->visit(node);
  for (const Literal unit : units_) node.fix(unit);
  node.charge(2 * std::ssize(units_));
  if (!node.pruned()) advance_root(node);
  return Verdict::pause();
}

// One round: solve, then cut, or dive, or finish.
void BranchAndCut::advance_root(Node& node) {
  for (const Inequality& row : cuts_->imports()) relaxation_->add(row);
  const LpStatus status = rule_->bound().tighten(node);
  if (status == LpStatus::kStopped) return;
  if (status != LpStatus::kFailed) {
    const double value = status == LpStatus::kOptimal ? relaxation_->objective() : static_cast<double>(node.upper());
    if (node.upper() < kInfiniteCost || status == LpStatus::kOptimal) {
      search_.statistics.root_lp_bound = search_.statistics.root_lp_bound.value_or(value);
      search_.statistics.root_bound = value;
    }
  }
  if (node.pruned()) return;
  adopt_root_fixings(node.trail());
  if (status == LpStatus::kFailed || !cutting_) return finish_root(node);
  cutting_ = cut_root(node);
  if (!cutting_ || root_values_.size() == 1) {
    rule_->bound().dive(node, std::clamp(relaxation_->work(), kLeastDiveWork, kMostDiveWork));
  }
}

// False if cuts no longer pay.
bool BranchAndCut::cut_root(Node& node) {
  const double value = relaxation_->objective();
  root_values_.push_back(value);
  if (root_values_.size() > kMaxCutRounds) return false;
  if (root_values_.size() > kStallRounds) {
    const double plausible_gap = std::max(value - root_values_.front(),
                                          kPlausibleGapShare * (value - static_cast<double>(search_.problem.offset)));
    const double gap = std::min(static_cast<double>(node.upper()) - value, plausible_gap);
    const double gain = value - root_values_[root_values_.size() - 1 - kStallRounds];
    if (gain <= kStallShare * gap + 1e-6) return false;
  }
  const Work start = cuts_->work();
  const std::vector<Inequality> cuts = cuts_->separate_at_root(*relaxation_);
  node.charge(cuts_->work() - start);
  for (const Inequality& cut : cuts) relaxation_->add_disposable(cut);
  return !cuts.empty();
}

void BranchAndCut::finish_root(Node& node) {
  root_done_ = true;
  penalties_ = relaxation_->penalties();
  std::ranges::sort(penalties_, {},
                    [](const Relaxation::Penalty& penalty) { return std::pair(penalty.bound, penalty.literal); });
  node.charge(100 * std::ssize(penalties_));
}

void BranchAndCut::adopt_root_fixings(const Trail& trail) {
  for (const Literal literal : trail.literals()) add_unit(literal);
  root_units_ = units_.size();
  const auto unfrozen = static_cast<double>(search_.problem.variable_count() - frozen_units_);
  if (static_cast<double>(root_units_ - frozen_units_) <= kRestartShare / 2 * unfrozen) return;
  relaxation_->freeze(trail.literals());
  frozen_units_ = root_units_;
}

void BranchAndCut::fix_by_root_penalties() {
  const Cost upper = search_.bounds.upper();
  for (; !penalties_.empty() && penalties_.back().bound >= upper; penalties_.pop_back())
    add_unit(~penalties_.back().literal);
}

void BranchAndCut::add_unit(Literal literal) {
  if (is_unit_[literal.variable()]) return;
  is_unit_[literal.variable()] = true;
  units_.push_back(literal);
  if (exchange_) search_.store.add({&literal, 1}, Validity::kImproving, this);
}

std::vector<Inequality> BranchAndCut::cut_node(Node& node, int round) {
  if (round > 0) return {};
  const Work start = cuts_->work();
  for (const Inequality& row : cuts_->imports()) relaxation_->add(row);
  std::vector<Inequality> cuts;
  if (tree_cut_work_ * kTreeCutShare < relaxation_->work()) cuts = cuts_->separate_in_tree(*relaxation_);
  node.charge(cuts_->work() - start);
  tree_cut_work_ += cuts_->work() - start;
  return cuts;
}

}  // namespace clausecut
