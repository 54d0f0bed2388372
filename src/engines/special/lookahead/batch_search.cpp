#include "engines/special/lookahead/batch_search.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "base/parameter.h"
#include "base/technique.h"

namespace clausecut {
namespace {

constexpr Work kRoundWork = 4000;

/// After this many failed probes a node has changed so much that it picks its branch anew.
constexpr int kWorthRescoring = 4;
/// If bounds empty this many slots, they have earned their time, and the slots are filled and bounded again.
constexpr std::size_t kManyPruned = 6;
/// The dual bound also pays by guiding the branch at a node that it misses by less than a few weights.
constexpr std::int32_t kNearMiss = 2 << LaneFormula::kWeightBits;
constexpr std::size_t kNearMissesPerPruning = 4;
constexpr int kLongestDualRest = 31;  // rounds

}  // namespace

BatchSearch::BatchSearch(const Search& search, VectorTarget target)
    : search_(search),
      target_(target),
      uses_probes_(uses(search.options, Technique::kLookahead)),
      uses_duals_(uses(search.options, Technique::kDualAscent)) {}

Work BatchSearch::run(Work budget) {
  if (exhausted() || search_.over()) return 0;
  Work spent = started_ ? 0 : start();
  Work next_poll = 0;
  while (!exhausted() && !search_.bounds.closed() && !search_.out_of_nodes()) {
    if (spent >= next_poll) {
      if (search_.stop.requested()) break;
      import_units();
      next_poll = spent + kPollWork;
    }
    spent += round();
    if (spent >= budget) break;
  }
  if (whole_space_ && (exhausted() || !proof_)) search_.bounds.raise_lower(lower_bound());
  return spent;
}

Work BatchSearch::start() {
  const CnfOpt& problem = search_.problem;
  Work work = 100;
  if (!batch_) {
    formula_.emplace(problem);
    kernel_ = make_kernel(*formula_, target_);
    batch_.emplace(problem.variable_count());
    if (search_.proof != nullptr) {
      proof_.emplace(*search_.proof, *formula_, *kernel_, *batch_);
      batch_->failed_by_sweep.resize(parameter<int>(search_.options, "probe-sweeps"));
    }
    row_work_ = 3 * (problem.literal_count() - std::ssize(problem.clauses.literals()));
    units_.resize(batch_->truth.word_count());
    work += 100 * (problem.literal_count() + problem.variable_count());
  }
  started_ = true;
  for (const ClauseView clause : problem.clauses) {
    if (clause.empty() && proof_) proof_->close(proof::Branches::kRoot);
    if (clause.empty()) return work;
  }
  open_.push_back({root_.bound, 1});
  open_sets_.assign(units_.size(), 0);
  for (const Literal given : root_.literals) {
    const Literal literal = formula_->inward[given.index()];
    open_sets_[SlotSets::word_of(literal)] |= SlotSets::bit_of(literal);
  }
  return work;
}

void BatchSearch::import_units() {
  // A unit could contradict a pure literal, of which the proof knows nothing.
  if (proof_) return;
  for (const DerivedClause& clause : search_.store.read(store_cursor_, this)) {
    if (clause.literals.size() != 1) continue;
    const Literal literal = formula_->inward[clause.literals.front().index()];
    units_[SlotSets::word_of(literal)] |= SlotSets::bit_of(literal);
  }
}

Work BatchSearch::round() {
  upper_ = search_.bounds.upper();
  const bool duals = uses_duals_ && upper_ < kInfiniteCost && rounds_until_duals_-- <= 0;
  const Work work = kRoundWork + fill_and_bound(duals);
  if (busy_.none()) return work;

  const int passes = parameter<int>(search_.options, "score-passes");
  const int sweeps = parameter<int>(search_.options, "probe-sweeps");
  kernel_->choose(*batch_, passes, duals);
  if (!uses_probes_) {
    for (std::size_t probe = 2; probe < kProbes; ++probe) batch_->probes[probe].fill(Batch::kNoProbe);
  }
  if (proof_) proof_->remember_truth();
  kernel_->probe(*batch_, sweeps);
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    if (busy_[slot]) conclude(slot);
  }
  return work + pass_work() * (sweeps + 2 * passes);
}

// As measured with AVX-512. A literal of a wide clause takes half as long again as one of a short clause.
Work BatchSearch::pass_work() const {
  const std::size_t literals = formula_->clauses.literals().size();
  const std::size_t in_short_clauses = formula_->premises.literals().size() / 2;
  return static_cast<Work>(2 * literals - 2 * in_short_clauses / 3 + 6 * std::size_t{formula_->variable_count()});
}

Work BatchSearch::fill_and_bound(bool duals) {
  Work work = 0;
  std::size_t pruned = 0;
  std::size_t pruned_by_duals = 0;
  do {
    refill();
    const std::size_t by_cost = prune_by_cost();
    const std::size_t by_duals = duals ? prune_by_duals() : 0;
    pruned = by_cost + by_duals;
    pruned_by_duals += by_duals;
    work += row_work_ + pass_work() / 4 +
            (duals ? pass_work() * 2 * (parameter<int>(search_.options, "dual-passes") + 1) : 0);
  } while (pruned >= kManyPruned && work < kPollWork);
  if (duals) {
    const bool worthwhile = pruned_by_duals + nearly_pruned() / kNearMissesPerPruning >= kManyPruned;
    dual_rest_ = worthwhile ? 0 : std::min(2 * dual_rest_ + 1, kLongestDualRest);
    rounds_until_duals_ = dual_rest_;
  }
  return work;
}

void BatchSearch::refill() {
  for (std::size_t slot = 0; slot < kSlots && !open_.empty() && !search_.out_of_nodes(); ++slot) {
    if (busy_[slot]) continue;
    const std::span<SlotSets::Word> set = std::span(open_sets_).last(units_.size());
    std::ranges::transform(set, units_, set.begin(), std::bit_or<SlotSets::Word>());
    batch_->truth.write(slot, set);
    nodes_[slot] = open_.back();
    busy_[slot] = true;
    open_.pop_back();
    open_sets_.resize(open_sets_.size() - units_.size());
    search_.count_node();
  }
}

std::size_t BatchSearch::prune_by_cost() {
  kernel_->price(*batch_);
  const std::size_t before = busy_.count();
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    if (!busy_[slot]) continue;
    nodes_[slot].bound = std::max(nodes_[slot].bound, search_.problem.offset + batch_->cost[slot]);
    if (nodes_[slot].bound >= upper_) close(slot);
  }
  const Cost most = upper_ - 1 - search_.problem.offset;
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    batch_->allowance[slot] = formula_->scale(busy_[slot] ? most - batch_->cost[slot] : kInfiniteCost);
  }
  if (std::ranges::min(batch_->allowance) < 1 << LaneFormula::kWeightBits) kernel_->harden(*batch_);
  return before - busy_.count();
}

std::size_t BatchSearch::prune_by_duals() {
  if (proof_) proof_->remember_truth();
  kernel_->ascend(*batch_, parameter<int>(search_.options, "dual-passes"));
  const std::size_t before = busy_.count();
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    if (!busy_[slot]) continue;
    const Cost bound = search_.problem.offset + batch_->cost[slot] + formula_->unscale(batch_->dual_bound[slot]);
    if (proof_) {
      proof_->note_ascent(nodes_[slot].branch, slot, bound >= upper_);
    } else {
      nodes_[slot].bound = std::max(nodes_[slot].bound, bound);
    }
    if (bound >= upper_) close(slot);
  }
  return before - busy_.count();
}

std::size_t BatchSearch::nearly_pruned() const {
  std::size_t count = 0;
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    const std::int32_t room = batch_->allowance[slot] - batch_->dual_bound[slot];
    count += busy_[slot] && room < kNearMiss ? 1 : 0;
  }
  return count;
}

void BatchSearch::conclude(std::size_t slot) {
  const unsigned failed = batch_->failed[slot];
  const bool complete = batch_->probes[0][slot] == Batch::kNoProbe;
  const Literal decision = Literal::from_index(batch_->probes[0][slot]);
  const bool branches = !complete && !search_.out_of_nodes() && std::popcount(failed) < kWorthRescoring &&
                        !batch_->truth.contains(slot, decision) && !batch_->truth.contains(slot, ~decision);
  if (proof_) proof_->note_probes(nodes_[slot].branch, slot, branches);
  if ((failed & Batch::kChildren) == Batch::kChildren) return close(slot);
  if (complete) return offer_model(slot);
  if (branches) branch(slot);
}

void BatchSearch::offer_model(std::size_t slot) {
  Assignment model(search_.problem.variable_count());
  for (Variable variable = 0; variable < model.size(); ++variable) {
    // A relaxation variable that is still free is not needed.
    const Literal cheap(variable, search_.problem.weight({variable, false}) > 0);
    model[variable] = batch_->truth.contains(slot, formula_->inward[(~cheap).index()]) != cheap.positive();
  }
  // The last literals have not met the rows yet, and those were rounded.
  const auto holds = [&](const Inequality& row) { return satisfies(model, row); };
  if (std::ranges::all_of(search_.problem.rows, holds)) search_.bounds.offer(model);
  close(slot);
}

void BatchSearch::branch(std::size_t slot) {
  nodes_[slot].share /= 2;
  if (proof_) nodes_[slot].branch = proof_->branch(nodes_[slot].branch, slot);
  open_.push_back({nodes_[slot].bound, nodes_[slot].share, nodes_[slot].branch + 1});
  open_sets_.resize(open_sets_.size() + units_.size());
  batch_->children[1].read(slot, std::span(open_sets_).last(units_.size()));
  batch_->truth.copy(slot, batch_->children[0]);
  search_.count_node();
}

void BatchSearch::close(std::size_t slot) {
  if (proof_) proof_->close(nodes_[slot].branch);
  progress_.finish(nodes_[slot].share);
  busy_[slot] = false;
}

Cost BatchSearch::lower_bound() const {
  if (!started_) return root_.bound;
  Cost least = kInfiniteCost;
  for (const OpenNode& node : open_) least = std::min(least, node.bound);
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    if (busy_[slot]) least = std::min(least, nodes_[slot].bound);
  }
  return least;
}

std::optional<Subtree> BatchSearch::give_away() {
  whole_space_ = false;
  if (open_.empty() || (open_.size() == 1 && busy_.none())) return std::nullopt;
  const auto node = std::ranges::max_element(open_, std::less(), &OpenNode::share);
  const auto set = open_sets_.begin() + (node - open_.begin()) * std::ssize(units_);
  Subtree subtree{{}, node->bound, root_.share * node->share};
  for (std::uint32_t index = 0; index < formula_->outward.size(); ++index) {
    const Literal literal = Literal::from_index(index);
    if ((set[SlotSets::word_of(literal)] & SlotSets::bit_of(literal)) != 0)
      subtree.literals.push_back(formula_->outward[index]);
  }
  progress_.give_away(node->share);
  open_sets_.erase(set, set + std::ssize(units_));
  open_.erase(node);
  return subtree;
}

void BatchSearch::adopt(Subtree subtree) {
  root_ = std::move(subtree);
  whole_space_ = started_ = false;
  busy_.reset();
  open_.clear();
  progress_ = {};
}

}  // namespace clausecut
