#include "engines/clause_cuts/failed_literals.h"

#include <algorithm>

namespace clausecut {
namespace {

constexpr Work kWorkPerProbedLiteral = 50;
/// Probing gets this part of the LP's effort, and on top of that the part of the nodes at which it has succeeded.
constexpr double kLeastProbingShare = 0.05;
/// It does not poll for a stop.
constexpr Work kMostNodeProbingWork = 20'000'000;

}  // namespace

void FailedLiterals::rule_out(Node& node, Work lp_work) {
  const double share = kLeastProbingShare + static_cast<double>(successes_ + 1) / static_cast<double>(++nodes_);
  const Work limit = std::min(static_cast<Work>(share * static_cast<double>(lp_work)), work_ + kMostNodeProbingWork);
  bool found = false;
  for (Variable idle = 0; idle < variables_ && work_ < limit && !node.pruned(); ++idle, ++work_) {
    next_ = (next_ + 1) % variables_;
    for (const Literal literal : {Literal(next_, true), Literal(next_, false)}) {
      if (node.pruned() || !node.trail().is_free(next_)) break;
      const Node::Probe probe = node.probe(literal);
      work_ += kWorkPerProbedLiteral * static_cast<Work>(probe.implied);
      if (probe.cost < node.upper()) continue;
      node.rule_out(literal);
      found = true;
      idle = 0;
    }
  }
  successes_ += found ? 1 : 0;
}

}  // namespace clausecut
