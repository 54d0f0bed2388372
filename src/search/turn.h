#pragma once

#include <string_view>

#include "base/stopwatch.h"
#include "base/technique.h"
#include "search/search.h"

namespace clausecut {

/// While it lives, what this thread spends and gains goes on the account of one engine in Statistics::engines.
/// A turn within another is taken out of that one's account, unless it belongs to a search with statistics of its own.
class Turn {
 public:
  Turn(const Search& search, Technique engine);
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn();

  /// Includes the work of the turns within. Returns `work`.
  Work spend(Work work);

  /// Whose turn it is on this thread. Empty between turns.
  static std::string_view engine();
  /// For the progress table: the nodes that wait in the queue of this thread's branch-and-cut.
  static std::size_t& waiting_nodes();
  /// Called by all Bounds. It counts for those of the search in which the outermost turn began.
  static void credit(const Bounds& bounds, int solutions, Cost bound_gain);

 private:
  EngineStatistics& account() const { return statistics_.engines[position_]; }

  Turn* outer_;
  Statistics& statistics_;
  const Bounds* bounds_;
  Technique engine_;
  std::size_t position_;
  Stopwatch watch_;
};

}  // namespace clausecut
