#include "api/stages.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "model/narrow_weights.h"

namespace clausecut {
namespace {

/// The second search sees a typical weight changed by at most this part, in bits, so that its optimum seldom moves.
constexpr int kSteadyBits = 24;

template <typename Number>
Number median_of(std::vector<Number> numbers) {
  const auto middle = numbers.begin() + std::ssize(numbers) / 2;
  std::nth_element(numbers.begin(), middle, numbers.end());
  return *middle;
}

}  // namespace

Stages::Stages(CnfOpt& form, WideSum objective, const BigInteger& floor, const std::optional<BigInteger>& cutoff,
               Hooks hooks)
    : form_(&form),
      whole_objective_(objective),
      objective_(std::move(objective)),
      hooks_(std::move(hooks)),
      lower_(floor),
      upper_(objective_.constant + objective_.span() + 1) {
  if (cutoff) upper_ = std::min(upper_, *cutoff);
}

void Stages::offer(const Assignment& model) {
  if (whole_objective_.value(model) >= upper_) return;
  upper_ = hooks_.judge(model);
  incumbent_ = model;
}

void Stages::raise_lower(const BigInteger& bound) {
  if (bound <= lower_) return;
  lower_ = bound;
  if (!closed()) hooks_.on_lower(lower_);
}

bool Stages::run() {
  for (raise_lower(objective_.constant); !closed();) {
    if (const auto units = weights_in_same_order(objective_)) return search(*units, scale_of(*units)) || closed();
    const auto [units, shift] = rounded_weights(objective_);
    const std::optional<Cost> optimum = search(units, {BigInteger(1) << shift, objective_.constant});
    if (!optimum || closed() || !confirm(units, shift, *optimum)) break;
    if (!closed()) hold_near_optimum(units, shift, *optimum);
  }
  return closed();
}

// Returns a bound that is the optimum unless nothing beats the incumbent. Nothing if the search has not finished.
std::optional<Cost> Stages::search(const std::vector<Weight>& units, const Scale& scale) {
  CnfOpt& form = *form_;
  set_weights(form, objective_, units);

  const auto take_bound = [&](Cost bound) { raise_lower(scale.constant + scale.factor * bound); };
  const auto cutoff = [&] { return closed() ? 0 : to_cost(quotient_up(upper_ - scale.constant, scale.factor)); };
  const auto take_model = [&](const Assignment& model) {
    offer(model);
    return std::min(form.cost(model), cutoff());
  };
  Bounds bounds(form, take_model, take_bound);
  if (incumbent_) {
    Assignment start = *incumbent_;
    start.resize(form.variable_count(), true);
    if (form.is_model(start)) bounds.offer(start);
  }
  bounds.lower_upper(cutoff());
  hooks_.search(form, bounds, scale);
  if (!bounds.closed()) return std::nullopt;
  if (!closed()) take_bound(bounds.lower());
  return bounds.lower();
}

// Any factor gives a true scale. That of the typical weight gives good bounds while the unusual ones are not paid.
Stages::Scale Stages::scale_of(const std::vector<Weight>& units) const {
  std::vector<BigInteger> ratios;
  for (std::size_t at = 0; at < units.size(); ++at) ratios.push_back(objective_.terms[at].coefficient / units[at]);
  Scale scale{ratios.empty() ? 1 : std::max<BigInteger>(median_of(std::move(ratios)), 1), objective_.constant};
  for (std::size_t at = 0; at < units.size(); ++at) {
    scale.constant += std::min<BigInteger>(objective_.terms[at].coefficient - scale.factor * units[at], 0);
  }
  return scale;
}

// A weight is 2^shift * q + 2^fine * r + rest, which is (2^shift - 2^fine) * q + 2^fine * (q + r) + rest. So a solution
// that is optimal under q and under q + r is optimal, if none has less of the rest; and none has, if r is rounded up
// just where the incumbent pays. Where there is no rest, equal weights stay equal, and ties do not get in the way.
// False if the search was stopped.
bool Stages::confirm(const std::vector<Weight>& units, int shift, Cost optimum) {
  if (!incumbent_) return true;
  const int fine = shift - std::clamp(static_cast<int>(std::bit_width(median_of(units))) - kSteadyBits, 0, shift);
  Scale scale{BigInteger(1) << fine, objective_.constant};
  scale.constant += ((BigInteger(1) << shift) - scale.factor) * optimum;
  std::vector<Weight> nudged = units;
  for (std::size_t at = 0; at < units.size(); ++at) {
    const auto& [weight, literal] = objective_.terms[at];
    const BigInteger dropped = weight - (BigInteger(units[at]) << shift);
    const bool paid = literal.variable() < incumbent_->size() && holds(*incumbent_, literal);
    const BigInteger nudge = paid ? quotient_up(dropped, scale.factor) : dropped >> fine;
    nudged[at] += nudge.convert_to<Weight>();
    if (paid) scale.constant += dropped - (nudge << fine);
  }
  return search(nudged, scale) || closed();
}

// A better solution exceeds the optimum of the rounded cost by little. New variables count that in binary, at a price.
void Stages::hold_near_optimum(const std::vector<Weight>& units, int shift, Cost optimum) {
  if (!extended_) form_ = &extended_.emplace(*form_);
  objective_.constant += BigInteger(optimum) << shift;
  const BigInteger most_excess = (upper_ - 1 - objective_.constant) >> shift;
  Inequality row{{}, -static_cast<std::int64_t>(optimum)};
  for (std::size_t at = 0; at < units.size(); ++at) {
    row.terms.push_back({-static_cast<std::int64_t>(units[at]), objective_.terms[at].literal});
    objective_.terms[at].coefficient -= BigInteger(units[at]) << shift;
  }
  for (int bit = 0, name = std::ranges::max(form_->names); bit < bit_count(most_excess); ++bit) {
    const Literal excess(form_->add_variable(++name), true);
    row.terms.push_back({std::int64_t{1} << bit, excess});
    objective_.terms.push_back({BigInteger(1) << (shift + bit), excess});
  }
  form_->add_constraint(std::move(row));
  objective_.normalize();
}

}  // namespace clausecut
