#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "clausecut/cost.h"
#include "clausecut/literal.h"
#include "search/engine.h"

namespace clausecut {

/// A part of the search space, in a form that can go to another thread or process with the same CnfOpt.
/// The default is the whole space.
struct Subtree {
  /// The decisions that lead to it, and what was fixed along the way.
  std::vector<Literal> literals;
  /// Nothing in it costs less than the smaller of this and the incumbent.
  Cost bound = -kInfiniteCost;
  /// Its estimated part of the whole tree.
  double share = 1;
};

/// A search that splits the space into subtrees, and can trade them with others.
///
/// It starts as the search of the whole space, which raises the lower bound in Bounds and closes it at the end. From
/// the first call of adopt() or give_away() on it answers for its own part only: it still offers solutions, but the
/// owner must combine the lower_bound() of all parts.
class SubtreeSearch : public Engine {
 public:
  /// Whether its part holds nothing better than the incumbent.
  virtual bool exhausted() const = 0;
  /// The least bound of its open nodes; kInfiniteCost once it is exhausted.
  virtual Cost lower_bound() const = 0;
  /// The part of its tree that is done, where each child counts for half of its parent.
  virtual double progress() const = 0;

  /// Removes the shallowest open subtree that it has not begun, if there is one.
  virtual std::optional<Subtree> give_away() = 0;
  /// The same for up to `count` of them. One at a time, many idle workers would wait long for a few busy ones.
  std::vector<Subtree> give_up_to(int count) {
    std::vector<Subtree> given;
    while (std::ssize(given) < count && !exhausted()) {
      std::optional<Subtree> subtree = give_away();
      if (!subtree) break;
      given.push_back(std::move(*subtree));
    }
    return given;
  }
  /// Drops whatever is open, and searches `subtree` from now on.
  virtual void adopt(Subtree subtree) = 0;
};

}  // namespace clausecut
