#pragma once

#include <cstddef>
#include <optional>

#include "api/query.h"
#include "engines/cores/ranking.h"

namespace clausecut {

/// An enumeration between its solutions. The whole method finds the first. The others come from a Ranking while that is
/// the quicker way, and otherwise from the whole method again, under blocking clauses. A Ranking takes no wide weights,
/// and no lazy constraints.
class Listing {
 public:
  /// `distinct_on` stands in for the member of `which`. The problem must stay as it is while this lasts.
  Listing(const Problem& problem, Encoding& encoding, Carryover& carryover, const Enumeration& which,
          Clause distinct_on, Clause assumptions);

  /// kOptimum: solution() is the next. kUnsatisfiable: there are no more. kUnknown: it was stopped, and can go on.
  /// `best` gets the result of the search for the first, which begins at `start`, and the effort for the others.
  Status advance(const Settings& settings, Supervisor& supervisor, const std::optional<Assignment>& start,
                 Result& best);
  const Solution& solution() const { return solution_; }
  /// How many it has found.
  std::size_t count() const { return count_; }
  bool at_limit() const { return count_ >= limit_; }

 private:
  Status find_first(const Settings& settings, Supervisor& supervisor, const std::optional<Assignment>& start,
                    Result& best);
  Status find_next(const Settings& settings, Supervisor& supervisor, Statistics& statistics);
  Status search_next(const std::vector<Clause>& blocking, Statistics& statistics);
  Status take(const Result& found);
  Assignment dense_solution() const;
  std::vector<Variable> telling_variables() const;

  const Problem& problem_;
  Encoding& encoding_;
  Carryover& carryover_;
  bool only_optima_;
  std::size_t limit_;
  Clause distinct_on_;
  Clause assumptions_;

  std::optional<Query> query_;
  std::optional<Ranking> ranking_;
  Solution solution_;
  std::size_t count_ = 0;
  /// What the Ranking may still spend, and what it earns with each solution of either search.
  Work credit_;
  Work reward_ = 0;
};

}  // namespace clausecut
