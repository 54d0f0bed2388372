#include "schedule/earnings.h"

#include <algorithm>
#include <cmath>

namespace clausecut {
namespace {

/// A bound engine has its full share if this many times its recent gain would close the gap, and never less than
/// kStalled of it: bounds rise in steps, and the incumbent may be poor.
constexpr double kHopefulGains = 6;
constexpr double kStalled = 0.3;
/// It counts as a contender if this many times its recent gain would take the lead.
constexpr double kOvertakingGains = 1.5;
constexpr double kContender = 0.5;

/// The share of a tree with a second's work left. It falls with the root of the estimate, which is rough.
constexpr double kTreeShare = 6;
constexpr double kMaxTreeShare = 100;
constexpr double kMinTreeShare = 0.02;
constexpr double kSecond = 1e9;
/// Estimates for bound-driven trees can be off a hundredfold, so a tree over about this many variables or fewer keeps
/// a share in spite of its estimate, and a larger one while it is on trial.
constexpr double kSmallTree = 200;
constexpr double kSmallTreeShare = 0.4;
constexpr double kTrialShare = 12;
constexpr Work kTreeTrial = 4'000'000;
/// No error explains an estimate beyond the first, so there that share fades after the second.
constexpr double kHopeless = 1e7 * kSecond;
constexpr double kHopelessTrial = 2e7;

/// A finder that keeps finding has the first in a young run, and more in an old one whose gap is wide. One that has
/// ceased to falls towards the second.
constexpr double kFinderShare = 0.15;
constexpr double kMinFinderShare = 0.015;

/// The incumbent's finder suits the problem best, and so keeps this part.
constexpr double kHoldersPart = 0.25;
/// So much work counts as a success before the first.
constexpr double kFinderTrialPerLiteral = 1000;
constexpr double kLeastFinderTrial = 1e7;
constexpr double kMostFinderTrial = 1.5e8;

/// Falls from 1 towards 0 while an engine gains nothing.
double freshness(const Pace& gains, Work work, Work literals) {
  const double trial =
      std::clamp(kFinderTrialPerLiteral * static_cast<double>(literals), kLeastFinderTrial, kMostFinderTrial);
  const double fresh = (static_cast<double>(gains.work_at_last_gain()) + trial) / (static_cast<double>(work) + trial);
  return fresh * fresh * fresh;
}

}  // namespace

double bound_share(const Pace& bound, double lower, double upper, double step, double trailing) {
  const double gain = bound.recent_gain();
  const double behind = lower - bound.value();
  const double standing = behind <= 0                        ? 1
                          : behind < kOvertakingGains * gain ? std::max(kContender, trailing)
                                                             : trailing;
  return standing *
         std::clamp(kHopefulGains * std::max(gain, step) / std::max(upper - bound.value(), 1.0), kStalled, 1.0);
}

double finishing_share(double remaining) {
  return std::clamp(kTreeShare * std::sqrt(kSecond / remaining), kMinTreeShare, kMaxTreeShare);
}

double tree_share(const Pace& progress, Variable variables, double trust) {
  const double remaining = std::max(1 - progress.value(), 1e-3) / std::max(progress.recent_rate(), 1e-30);
  if (tune("dbg", 0) > 1)
    fprintf(stderr, "tree %g rem %g work %g\n", progress.value(), remaining, (double)progress.work());  // TUNE
  const double smallness = trust * kSmallTree / (kSmallTree + variables);
  if (progress.work() < kTreeTrial) return std::max(finishing_share(remaining), smallness * kTrialShare);
  const double hope = remaining < kHopeless ? 1 : std::min(1.0, kHopelessTrial / static_cast<double>(progress.work()));
  return std::max(finishing_share(remaining), smallness * kSmallTreeShare * hope);
}

double cut_share(const Pace& gain, Work literals) {
  const double trial = tune("cct", 1) * kFinderShare * freshness(Pace(), gain.work(), literals);
  return std::clamp(tune("ccg", 20) * gain.recent_gain(), std::max(trial, kMinFinderShare), tune("ccm", 6));
}

double finder_share(const Pace& savings, Work run, double gap, Work literals, bool holds_incumbent) {
  const double most = std::max(kFinderShare, std::min(kFinderShare * static_cast<double>(run) / kSecond, gap * gap));
  return std::max({most * freshness(savings, savings.work(), literals), holds_incumbent ? most * kHoldersPart : 0,
                   kMinFinderShare});
}

double idle_factor(Work run) { return std::min(1.0, kSecond / static_cast<double>(run + 1)); }

}  // namespace clausecut
