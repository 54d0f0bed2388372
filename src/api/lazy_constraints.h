#pragma once

#include <cstddef>
#include <deque>
#include <vector>

#include "api/supervisor.h"
#include "model/encoding.h"
#include "search/search.h"

namespace clausecut {

/// Searches under the constraints of Callbacks::lazy_constraints, in rounds.
///
/// Each round is an ordinary search of the problem with some of those that are known. That is a relaxation, so its
/// bounds are true, whatever presolve, symmetry and hardening have assumed of it. A candidate that the user rejects
/// serves the round as an incumbent, but goes no further, and the next round has the constraints that it violates.
class LazyConstraints {
 public:
  /// `encoding` has all variables of the problem.
  LazyConstraints(const Problem& problem, const Encoding& encoding) : problem_(problem), encoding_(encoding) {}

  /// Whether a model of the form is a solution.
  bool accepts(const Assignment& model, Supervisor& supervisor) {
    return violated_by(model, supervisor).empty() && sound_;
  }
  void optimize(const Search& search, const Optimizer& optimizer, Supervisor& supervisor);

 private:
  /// Positions in `known_`.
  using Rows = std::vector<std::size_t>;
  struct Rejected {
    Assignment model;
    Rows violated;
  };

  Rows violated_by(const Assignment& model, Supervisor& supervisor);
  std::deque<Rejected> run_round(const Search& search, const Optimizer& optimizer, Supervisor& supervisor,
                                 Cost& proven);
  void seek_solution(const Search& search, const Assignment& hint, std::size_t attempts, Supervisor& supervisor);

  const Problem& problem_;
  const Encoding& encoding_;
  /// Over the variables of the form, and whether the rounds have each.
  std::vector<Inequality> known_;
  std::vector<bool> active_;
  /// How many further looks at the stop token a round may go on for while its incumbent is a rejected one.
  std::size_t patience_ = 0;
  /// False once the user's function has thrown.
  bool sound_ = true;
};

}  // namespace clausecut
