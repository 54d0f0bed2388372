#include "search/portfolio/share.h"

#include <algorithm>
#include <cmath>

#include "base/tune.h"

namespace clausecut {
namespace {

/// A bound engine has its full share if this many times its recent gain would close the gap, and never less than
/// kStalled of it: bounds rise in steps, and the incumbent may be poor.
const double kHopefulGains = tune("HG", 6);
const double kStalled = tune("ST", 0.3);
/// It counts as a contender if this many times its recent gain would take the lead.
const double kOvertakingGains = tune("OG", 1.5);
const double kContender = tune("CT", 0.5);

/// The share of a tree with a second's work left. It falls with the root of the estimate, which is rough.
const double kTreeShare = tune("TS", 6);
constexpr double kMaxTreeShare = 100;
const double kMinTreeShare = tune("MT", 0.02);
constexpr double kSecond = 1e9;
/// Estimates for bound-driven trees can be off a hundredfold, so a tree over about this many variables or fewer keeps
/// a share whatever its estimate, and a larger one while it is on trial.
constexpr double kSmallTree = 200;
constexpr double kSmallTreeShare = 0.4;
constexpr double kTrialShare = 12;
constexpr Work kTreeTrial = 4'000'000;

const double kFinderShare = tune("FS", 0.15);
const double kMinFinderShare = tune("MF", 0.02);
constexpr Work kFinderTrial = 10'000'000;

}  // namespace

double bound_share(const Pace& bound, double lower, double upper, double trailing) {
  const double gain = bound.recent_gain();
  const double behind = lower - bound.value();
  const double standing = behind <= 0                        ? 1
                          : behind < kOvertakingGains * gain ? std::max(kContender, trailing)
                                                             : trailing;
  return standing * std::clamp(kHopefulGains * gain / std::max(upper - bound.value(), 1.0), kStalled, 1.0);
}

double finishing_share(double remaining) {
  return std::clamp(kTreeShare * std::sqrt(kSecond / remaining), kMinTreeShare, kMaxTreeShare);
}

double tree_share(const Pace& progress, Variable variables) {
  const double rate = progress.recent_gain() / (static_cast<double>(progress.work() + 1) / 2);
  const double remaining = std::max(1 - progress.value(), 1e-3) / std::max(rate, 1e-30);
  const double smallness = kSmallTree / (kSmallTree + variables);
  return std::max(finishing_share(remaining),
                  smallness * (progress.work() < kTreeTrial ? kTrialShare : kSmallTreeShare));
}

double finder_share(const Pace& savings, double gap) {
  if (savings.work() < kFinderTrial) return kFinderShare;
  return std::clamp(kFinderShare * kHopefulGains * savings.recent_gain() / std::max(gap, 1.0), kMinFinderShare,
                    kFinderShare);
}

}  // namespace clausecut
