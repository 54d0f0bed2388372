#include "search/relaxation/rounding.h"

#include <algorithm>

#include "cuts/metered_separator.h"
#include "search/effort.h"

namespace clausecut {
namespace {

/// One step of a dive fixes this part of the fractional variables: fewer solves against better guidance.
constexpr std::size_t kDiveStepShare = 16;

}  // namespace

bool Rounding::prepare() {
  if (trail_) return usable_;
  trail_.emplace(search_.problem);
  std::size_t next = 0;
  usable_ = search_.problem.hand_over_rest(next, *trail_, search_.stop) && !trail_->refuted();
  return usable_;
}

// Prefers `literal`. False if both values fail.
bool Rounding::assign_either(Literal literal) {
  if (!trail_->is_free(literal.variable())) return true;
  const std::size_t size = trail_->size();
  if (trail_->assign(literal)) return true;
  trail_->backtrack(size);
  return trail_->assign(~literal);
}

// The integral ones come first. A half goes to the side that costs nothing.
std::vector<Literal> Rounding::rounded_literals(const Relaxation& relaxation) {
  std::vector<Literal> literals;
  std::vector<std::pair<double, Literal>> fractional;
  for (Variable variable = 0; variable < search_.problem.variable_count(); ++variable) {
    const double tilt = search_.problem.weight({variable, true}) > 0 ? kIntegralityTolerance : -kIntegralityTolerance;
    const Literal literal(variable, relaxation.point()[variable] > 0.5 + tilt);
    if (relaxation.value(~literal) <= kIntegralityTolerance) {
      literals.push_back(literal);
    } else {
      fractional.emplace_back(relaxation.value(~literal), literal);
    }
  }
  std::ranges::sort(fractional);
  for (const auto& [distance, literal] : fractional) literals.push_back(literal);
  work_ += 8 * std::ssize(literals) + 60 * std::ssize(fractional);
  return literals;
}

std::optional<Assignment> Rounding::round(const Relaxation& relaxation) {
  std::optional<Assignment> model;
  if (!prepare()) return model;
  const std::size_t base = trail_->size();
  const Cost upper = search_.bounds.upper();
  Work next_poll = work_ + kPollWork;
  const bool complete = std::ranges::all_of(rounded_literals(relaxation), [&](Literal literal) {
    work_ += trail_->take_work();
    if (work_ > next_poll) {
      if (search_.stop.requested()) return false;
      next_poll = work_ + kPollWork;
    }
    return assign_either(literal) && trail_->cost() < upper;
  });
  if (complete) model = trail_->cheapest_extension();
  trail_->backtrack(base);
  work_ += trail_->take_work();
  return model;
}

std::optional<Assignment> Rounding::round_if_due(const Relaxation& relaxation) {
  constexpr Work kLpWorkPerRoundingWork = 20;
  const bool due = work() * kLpWorkPerRoundingWork <= relaxation.work();
  return due || std::ranges::none_of(relaxation.point(), is_fractional) ? round(relaxation) : std::nullopt;
}

Clause Rounding::next_fixings(const Relaxation& relaxation, Rule rule, const Assignment& incumbent) {
  const CnfOpt& problem = search_.problem;
  std::vector<std::pair<double, Literal>> candidates;
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    const double value = relaxation.point()[variable];
    if (!is_fractional(value)) continue;
    const Literal literal(variable, rule == kNearest    ? value > 0.5
                                    : rule == kGuided   ? incumbent[variable]
                                    : rule == kCheapest ? problem.weight({variable, false}) == 0
                                                        : true);
    const double price =
        rule == kCheapest ? (static_cast<double>(problem.weight(literal)) + 1) / (degrees_[variable] + 1) : 1;
    candidates.emplace_back(price * relaxation.value(~literal), literal);
  }
  work_ += 3 * Work{problem.variable_count()} + 60 * std::ssize(candidates);
  std::ranges::sort(candidates);
  Clause fixings;
  for (const auto& [score, literal] : candidates) {
    if (fixings.size() * kDiveStepShare * (rule == kNearest ? 1 : 4) < candidates.size()) fixings.push_back(literal);
  }
  return fixings;
}

// A step that the LP refutes is taken back once, and its first literal turned.
std::optional<Assignment> Rounding::descend(Relaxation& relaxation, Rule rule, Work end, std::vector<Variable>& fixed) {
  const Assignment incumbent = rule == kGuided ? search_.bounds.incumbent().value_or(Assignment()) : Assignment();
  if (rule == kGuided && incumbent.empty()) rule = kLargest;
  const auto try_step = [&](ClauseView literals) {
    const std::size_t size = trail_->size();
    const std::size_t fixed_before = fixed.size();
    if (std::ranges::all_of(literals, [&](Literal literal) { return assign_either(literal); })) {
      for (const Literal literal : trail_->literals().subspan(size)) {
        if (relaxation.is_fixed(literal.variable())) continue;
        relaxation.fix(literal);
        fixed.push_back(literal.variable());
      }
      work_ += trail_->take_work();
      const LpLimits limits{
          .cutoff = search_.bounds.upper(), .work = end - relaxation.work() - work_, .stop = &search_.stop};
      if (fixed.size() > fixed_before && limits.work > 0 && relaxation.solve(limits) == LpStatus::kOptimal) return true;
    }
    trail_->backtrack(size);
    for (; fixed.size() > fixed_before; fixed.pop_back()) relaxation.unfix(fixed.back());
    return false;
  };
  while (!search_.stop.requested()) {
    const Clause fixings = next_fixings(relaxation, rule, incumbent);
    if (fixings.empty()) return round(relaxation);
    if (!try_step(fixings) && !try_step(Clause{~fixings.front()})) break;
  }
  return std::nullopt;
}

std::optional<Assignment> Rounding::dive(Relaxation& relaxation, ClauseView node, Work budget) {
  std::optional<Assignment> model;
  if (!prepare()) return model;
  if (degrees_.empty()) {
    degrees_.resize(search_.problem.variable_count());
    for (const Literal literal : search_.problem.clauses.literals()) ++degrees_[literal.variable()];
    for (const Inequality& row : search_.problem.rows) {
      for (const Term& term : row.terms) ++degrees_[term.literal.variable()];
    }
  }
  const std::size_t base = trail_->size();
  const Work begin = relaxation.work() + work_;
  const auto rule = static_cast<Rule>(std::ranges::min_element(rules_, {}, &Share::clock) - rules_.begin());
  std::vector<Variable> fixed;
  if (std::ranges::all_of(node, [&](Literal literal) { return trail_->assign(literal); })) {
    model = descend(relaxation, rule, begin + budget, fixed);
  }
  trail_->backtrack(base);
  work_ += trail_->take_work();
  for (const Variable variable : fixed) relaxation.unfix(variable);
  rules_[rule].note_turn(model.has_value());
  rules_[rule].spend(relaxation.work() + work_ - begin, Share::kLeast + rules_[rule].success_rate());
  return model;
}

}  // namespace clausecut
