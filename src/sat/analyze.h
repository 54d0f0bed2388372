#pragma once

#include <cstdint>
#include <vector>

#include "sat/propagate.h"

namespace clausecut::sat {

/// Turns a conflict into a clause, by walking the reasons on the trail.
class Analyzer {
 public:
  struct Learned {
    /// The asserting literal comes first, and one from the jump level second.
    Clause literals;
    unsigned jump_level = 0;
    unsigned glue = 0;
  };

  explicit Analyzer(Propagator& propagator) : propagator_(propagator), trail_(propagator.trail()) {}
  void grow(Variable count) { marks_.resize(count); }

  /// The minimised first-UIP clause of the current conflict. The first `assumed_levels` levels count as one for glue,
  /// as they are set together in every descent.
  const Learned& learn(unsigned assumed_levels);
  /// The variables that took part in the last learn().
  std::span<const Variable> involved() const { return involved_; }

  /// The decisions that gave the variables of `assigned` their values.
  Clause decisions_behind(ClauseView assigned);

 private:
  enum class Mark : std::uint8_t { kNone, kSeen, kRedundant, kNeeded };

  struct Level {
    /// How many literals of the clause being learned stand on it.
    unsigned literals = 0;
    std::uint64_t stamp = 0;
  };

  void resolve_to_first_uip();
  void minimize();
  bool is_implied(Literal literal, unsigned depth);
  void note_use(StoredClause& clause);
  unsigned glue_of(ClauseView clause);
  void unmark(std::vector<Variable>& variables);

  Propagator& propagator_;
  const Trail& trail_;
  std::vector<Mark> marks_;
  std::vector<Variable> involved_;
  std::vector<Variable> explored_;
  std::vector<Level> levels_;
  std::uint64_t stamp_ = 0;
  unsigned assumed_levels_ = 0;
  Learned learned_;
};

}  // namespace clausecut::sat
