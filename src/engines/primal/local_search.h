#pragma once

#include <array>
#include <limits>
#include <memory>
#include <optional>

#include "engines/primal/strategy.h"
#include "search/engine.h"
#include "search/search.h"
#include "search/share.h"

namespace clausecut {

/// Looks for better solutions, and proves nothing. It works in rounds that mostly start from the incumbent, with one
/// strategy. A strategy goes on while it improves; then another has its turn, with a little more patience.
class LocalSearch : public Engine {
 public:
  static constexpr std::size_t kStyles = 5;
  LocalSearch(const Search& search, std::uint64_t seed) : search_(search), random_(seed) {}

  /// Offers the best model of the slice at its end.
  Work run(Work budget) override;

 private:
  bool round_is_over() const;
  bool begin_round();
  void walk(Work budget);
  void offer();

  Search search_;
  Random random_;
  std::optional<local::Walker> walker_;
  std::unique_ptr<local::Strategy> strategy_;
  std::array<Share, kStyles> shares_;
  std::size_t style_ = 0;
  /// The cost to beat, and whether the walker holds a model of that cost that Bounds has yet to see.
  Cost upper_ = kInfiniteCost;
  bool unoffered_ = false;
  /// Whether another engine has improved on all that this round has seen.
  bool overtaken_ = false;
  /// These three count the walker's work.
  Work set_up_ = 0;
  Work improved_at_ = 0;
  std::size_t least_violated_ = std::numeric_limits<std::size_t>::max();
  Work patience_ = 0;
};

}  // namespace clausecut
