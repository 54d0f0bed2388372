#include "search/relaxation/branching.h"

#include <algorithm>

#include "base/parameter.h"
#include "clausecut/separator.h"
#include "search/effort.h"

namespace clausecut {
namespace {

/// Strong branching ends after this many candidates in a row that are no better.
constexpr int kProbePatience = 6;
/// In the product of two gains, each counts as at least this part of the mean gain.
constexpr double kLeastGainShare = 1e-3;

}  // namespace

void ReliabilityBranching::observe_trail(std::size_t depth, const std::function<bool(Literal)>& is_true,
                                         double objective) {
  parents_.resize(std::min(parents_.size(), depth + 1));
  for (std::size_t above = depth == 0 ? 0 : depth - 1; above < parents_.size(); ++above) {
    Parent& parent = parents_[above];
    std::erase_if(parent.unobserved, [&](Literal literal) {
      if (is_true(literal))
        record(literal, literal.positive() ? 1 - parent.value : parent.value, objective - parent.objective);
      return is_true(literal);
    });
  }
}

void ReliabilityBranching::record(Literal literal, double distance, double gain) {
  const double unit_gain = std::max(gain, 0.0) / std::max(distance, 0.01);
  gains_[literal.index()].sum += unit_gain;
  ++gains_[literal.index()].count;
  total_gain_ += unit_gain;
  ++total_count_;
}

double ReliabilityBranching::expected_gain(Literal literal, const Relaxation& relaxation) const {
  const Mean& mean = gains_[literal.index()];
  return relaxation.distance(literal) *
         (mean.count > 0 ? mean.sum / mean.count : (total_gain_ + 1) / (total_count_ + 1));
}

std::optional<ReliabilityBranching::Choice> ReliabilityBranching::choose(Relaxation& relaxation, const Place& place) {
  const double least_gain = kLeastGainShare * (total_gain_ + 1) / (total_count_ + 1);
  std::vector<std::pair<double, Variable>> candidates;
  double most_active = 1e-9;
  for (Variable variable = 0; variable < relaxation.point().size(); ++variable) {
    const double value = relaxation.distance({variable, false});
    if (std::min(value, 1 - value) <= kIntegralityTolerance || !place.is_free(variable)) continue;
    candidates.emplace_back(0, variable);
    if (place.activity) most_active = std::max(most_active, place.activity(variable));
  }
  const double activity_weight = parameter(options_, "activity-weight");
  const auto score = [&](Variable variable, double up, double down) {
    const double bonus = place.activity ? activity_weight * place.activity(variable) / most_active : 0;
    return (up + least_gain) * (down + least_gain) * (1 + bonus);
  };
  for (auto& [estimate, variable] : candidates) {
    const Literal up(variable, true);
    estimate = score(variable, expected_gain(up, relaxation), expected_gain(~up, relaxation));
  }
  work_ += 2 * std::ssize(relaxation.point()) + 60 * std::ssize(candidates);
  if (candidates.empty()) return std::nullopt;
  std::ranges::sort(candidates, std::greater{});

  const double objective = relaxation.objective();
  const double gap = static_cast<double>(place.upper) - objective;
  Choice best;
  double best_score = -1;
  int misses = 0;
  for (const auto& [estimate, variable] : candidates) {
    const Literal up(variable, true);
    double up_gain = expected_gain(up, relaxation);
    double down_gain = expected_gain(~up, relaxation);
    const bool affordable = probing_work_ < kTrialWork + static_cast<Work>(parameter(options_, "strong-share") *
                                                                           static_cast<double>(relaxation.work()));
    if (std::min(gains_[up.index()].count, gains_[(~up).index()].count) < parameter<int>(options_, "reliability") &&
        affordable && !stop_.requested()) {
      for (const Literal literal : {up, ~up}) {
        const Work before = relaxation.work();
        const Relaxation::Probe probe =
            relaxation.probe(literal, place.upper, parameter<int>(options_, "strong-iterations"));
        probing_work_ += relaxation.work() - before;
        (literal == up ? up_gain : down_gain) = probe.gain;
        record(literal, relaxation.distance(literal), std::min(probe.gain, gap));
        if (probe.refuted) return Choice{literal, true};
      }
    }
    if (score(variable, up_gain, down_gain) > best_score) {
      best_score = score(variable, up_gain, down_gain);
      // Among rows, a variable that is true tends to be a choice that settles many others.
      best.literal = among_rows_ || up_gain < down_gain ? up : ~up;
      misses = 0;
    } else if (++misses >= kProbePatience) {
      break;
    }
  }
  parents_.resize(place.depth + 1);
  parents_.back() = {{best.literal, ~best.literal}, relaxation.distance({best.literal.variable(), false}), objective};
  return best;
}

}  // namespace clausecut
