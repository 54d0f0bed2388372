#pragma once

#include <vector>

#include "search/relaxation/relaxation.h"
#include "search/relaxation/rounding.h"
#include "search/search.h"
#include "search/tree/node.h"

namespace clausecut {

/// The LP bound at a node of the tree. It may be asked at any nodes in any order.
class LpBound {
 public:
  /// `relaxation` must outlive this object, which takes charge of its fixings.
  LpBound(const Search& search, Relaxation& relaxation) : search_(search), relaxation_(relaxation), rounding_(search) {}

  /// Solves the node's LP from the last basis, raises its bound, offers rounded points, and fixes literals by their
  /// reduced costs. After kOptimal the node is open, and the relaxation's point agrees with its trail. After kCutoff
  /// and kInfeasible it is pruned. kStopped says that the node's budget ran out: a further call resumes.
  LpStatus tighten(Node& node);
  /// Charges the node, and the statistics, with all that the relaxation has spent since tighten() or the last charge.
  void charge(Node& node);

 private:
  void follow(const Trail& trail);
  void offer_point(Node& node);

  Search search_;
  Relaxation& relaxation_;
  Rounding rounding_;
  /// The trail as it was last passed to the relaxation.
  std::vector<Literal> fixed_;
  Work charged_ = 0;
  std::int64_t counted_iterations_ = 0;
  Work total_ = 0;
};

}  // namespace clausecut
