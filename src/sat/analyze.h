#pragma once

#include <cstdint>
#include <vector>

#include "sat/abbreviation.h"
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
    /// Whether a row took part in the conflict.
    bool used_row = false;
  };

  explicit Analyzer(UnitPropagator& propagator) : propagator_(propagator), trail_(propagator.trail()) {}
  void grow(Variable count) {
    marks_.resize(count);
    in_block_.resize(count);
  }

  /// The minimised and shrunk first-UIP clause of the current conflict. The first `assumed_levels` levels count as one
  /// for glue, as they are set together in every descent.
  /// An `abbreviation` is the last assumption, below the level of the conflict, and replaces those levels.
  const Learned& learn(unsigned assumed_levels, Abbreviation* abbreviation = nullptr);
  /// The variables that took part in the last learn().
  std::span<const Variable> involved() const { return involved_; }

  /// The number of levels among assigned literals. Only after learn(), on that level or below.
  unsigned glue_of(ClauseView clause);
  /// The decisions that gave the variables of `assigned` their values, or all if those take too long to find.
  Clause decisions_behind(ClauseView assigned);

 private:
  enum class Mark : std::uint8_t { kNone, kSeen, kRedundant, kNeeded };

  struct Level {
    /// How many literals of the clause being learned stand on it.
    unsigned literals = 0;
    std::uint64_t stamp = 0;
  };

  void resolve_to_first_uip();
  Clause all_decisions() const;
  void minimize();
  void abbreviate();
  template <typename Test>
  bool all_causes(Literal implied, const Test& test);
  bool is_implied(Literal literal, unsigned depth);
  bool is_covered(Literal literal, unsigned depth);
  void shrink();
  std::optional<Literal> implication_point(ClauseView block);
  void involve_reasons();
  void note_use(StoredClause& clause);
  void unmark(std::vector<Variable>& variables);

  UnitPropagator& propagator_;
  const Trail& trail_;
  std::vector<Mark> marks_;
  std::vector<Variable> involved_;
  std::vector<Variable> explored_;
  std::vector<Level> levels_;
  /// The literals of one level that implication_point() has reached, and by variable whether it is among them.
  std::vector<bool> in_block_;
  Clause block_;
  std::uint64_t stamp_ = 0;
  unsigned assumed_levels_ = 0;
  Abbreviation* abbreviation_ = nullptr;
  /// What the abbreviation does not cover yet.
  Clause uncovered_;
  Learned learned_;
};

}  // namespace clausecut::sat
