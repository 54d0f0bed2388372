#include <algorithm>
#include <cmath>

#include "base/parameter.h"
#include "schedule/earnings.h"
#include "search/effort.h"

namespace clausecut {
namespace {

/// A bound engine has its full share if this many times its recent gain would close the gap, and never less than
/// kStalled of it: bounds rise in steps, and the incumbent may be poor.
constexpr double kHopefulGains = 6;
constexpr double kStalled = 0.3;

/// No share leaves this range, so that none starves.
constexpr double kLeastShare = 0.015;
constexpr double kMostShare = 100;
constexpr double kSecond = 1e9;
/// Estimates for bound-driven trees can be off a hundredfold, so a tree over about this many variables or fewer keeps
/// a share in spite of its estimate, and a larger one while it is on trial.
constexpr double kSmallTree = 200;
constexpr double kSmallTreeShare = 0.4;
constexpr double kTrialShare = 12;
/// No error explains an estimate beyond this, so there that share fades.
constexpr double kHopeless = 1e7 * kSecond;

/// The incumbent's finder suits the problem best, and so keeps this part.
constexpr double kHoldersPart = 0.25;

/// Falls from 1 towards 0 while an engine gains nothing.
double freshness(const Pace& gains, Work work, Work literals) {
  // So much work counts as a success before the first. It is always well above an engine's set-up.
  const auto trial = static_cast<double>(
      std::max(std::clamp(kPassWork * literals, kLongestSlice, kEasyWork), 3 * kLoadWork * literals));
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

double finishing_share(const Options& options, double remaining) {
  // It falls only with the root of the estimate, which is rough.
  return std::clamp(parameter(options, "tree-share") * std::sqrt(kSecond / remaining), kLeastShare, kMostShare);
}

double tree_share(const Options& options, const Pace& progress, Variable variables, double trust) {
  // A tree that has been slowing down will go on doing so.
  const double slowing = trust == 0 ? 1 : std::max(1.0, progress.value() / std::max(2 * progress.recent_gain(), 1e-30));
  const double remaining = slowing * std::max(1 - progress.value(), 1e-3) / std::max(progress.recent_rate(), 1e-30);
  const double smallness = trust * kSmallTree / (kSmallTree + variables);
  if (progress.work() < kTrialWork) return std::max(finishing_share(options, remaining), smallness * kTrialShare);
  const double hope =
      remaining / slowing < kHopeless ? 1 : std::min(1.0, kLongTurn / static_cast<double>(progress.work()));
  return std::max(finishing_share(options, remaining), smallness * kSmallTreeShare * hope);
}

double cut_share(const Options& options, const Pace& gain, Work literals) {
  const double trial = parameter(options, "finder-share") * freshness(Pace(), gain.work(), literals);
  return std::max(
      {std::min(parameter(options, "clause-cut-reward") * gain.recent_gain(), parameter(options, "tree-share")), trial,
       kLeastShare});
}

double finder_share(const Options& options, const Pace& savings, Work run, double gap, Work literals,
                    bool holds_incumbent) {
  // It gets more in an old run whose gap is wide.
  const double usual = parameter(options, "finder-share");
  const double most = std::max(usual, std::min(usual * static_cast<double>(run) / kSecond, gap * gap));
  return std::max(
      {most * freshness(savings, savings.work(), literals), holds_incumbent ? most * kHoldersPart : 0, kLeastShare});
}

double idle_factor(Work run) { return std::min(1.0, kSecond / static_cast<double>(run + 1)); }

}  // namespace clausecut
