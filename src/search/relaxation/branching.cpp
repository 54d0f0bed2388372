#include "search/relaxation/branching.h"

#include <algorithm>

#include "clausecut/separator.h"

namespace clausecut {
namespace {

/// A pseudo-cost is trusted after this many observations: a smaller tree against cheaper nodes.
constexpr int kReliable = 4;
constexpr int kProbeIterations = 25;
/// Strong branching ends after this many candidates in a row that are no better, or this many in all.
constexpr int kProbePatience = 6;
constexpr int kMaxProbedCandidates = 50;
/// In the product of two gains, each counts as at least this part of the mean gain.
constexpr double kLeastGainShare = 1e-3;

}  // namespace

void ReliabilityBranching::observe(const Node& node, double objective) {
  if (node.depth() == 0 || node.depth() > parents_.size()) return;
  const Parent& parent = parents_[node.depth() - 1];
  const Literal decision = node.decision();
  if (parent.variable != decision.variable()) return;
  record(decision, decision.positive() ? 1 - parent.value : parent.value, objective - parent.objective);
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
  return relaxation.value(~literal) * (mean.count > 0 ? mean.sum / mean.count : (total_gain_ + 1) / (total_count_ + 1));
}

std::optional<Literal> ReliabilityBranching::choose(Node& node, Relaxation& relaxation) {
  const double least_gain = kLeastGainShare * (total_gain_ + 1) / (total_count_ + 1);
  const auto score = [&](double up, double down) { return (up + least_gain) * (down + least_gain); };
  std::vector<std::pair<double, Variable>> candidates;
  for (Variable variable = 0; variable < problem_.variable_count(); ++variable) {
    const double value = relaxation.point()[variable];
    if (std::min(value, 1 - value) <= kIntegralityTolerance || !node.trail().is_free(variable)) continue;
    const Literal up(variable, true);
    candidates.emplace_back(score(expected_gain(up, relaxation), expected_gain(~up, relaxation)), variable);
  }
  node.charge(2 * Work{problem_.variable_count()} + 60 * std::ssize(candidates));
  if (candidates.empty()) return heaviest(node.trail());
  std::ranges::sort(candidates, std::greater{});
  candidates.resize(std::min<std::size_t>(candidates.size(), kMaxProbedCandidates));

  const double objective = relaxation.objective();
  const double gap = static_cast<double>(node.upper()) - objective;
  Literal best;
  double best_score = -1;
  int misses = 0;
  for (const auto& [estimate, variable] : candidates) {
    const Literal up(variable, true);
    double up_gain = expected_gain(up, relaxation);
    double down_gain = expected_gain(~up, relaxation);
    if (std::min(gains_[up.index()].count, gains_[(~up).index()].count) < kReliable && !stop_.requested()) {
      for (const Literal literal : {up, ~up}) {
        const Relaxation::Probe probe = relaxation.probe(literal, node.upper(), kProbeIterations);
        (literal == up ? up_gain : down_gain) = probe.gain;
        record(literal, relaxation.value(~literal), std::min(probe.gain, gap));
        if (!probe.refuted) continue;
        node.fix(~literal);
        return std::nullopt;
      }
    }
    if (score(up_gain, down_gain) > best_score) {
      best_score = score(up_gain, down_gain);
      best = up_gain < down_gain ? up : ~up;
      misses = 0;
    } else if (++misses >= kProbePatience) {
      break;
    }
  }
  parents_.resize(node.depth() + 1);
  parents_.back() = {best.variable(), relaxation.point()[best.variable()], objective};
  return best;
}

Literal ReliabilityBranching::heaviest(const Trail& trail) const {
  std::optional<Literal> costly;
  for (std::uint32_t index = 0; index < problem_.weights.size(); ++index) {
    const Literal literal = Literal::from_index(index);
    if (trail.is_free(literal.variable()) && (!costly || problem_.weight(literal) > problem_.weight(*costly)))
      costly = literal;
  }
  return ~*costly;
}

}  // namespace clausecut
