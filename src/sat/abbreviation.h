#pragma once

#include <vector>

#include "base/clause_list.h"

namespace clausecut::sat {

/// A literal that stands for some of the assumptions together, and takes their place in learned clauses. Among
/// thousands of assumptions that makes the clauses far shorter (after Lagniez and Biere 2013, with one abbreviation).
/// It comes to stand for more as the search goes on, which keeps the earlier clauses true.
class Abbreviation {
 public:
  Abbreviation(Literal literal, Variable variables) : literal_(literal), covered_(2 * std::size_t{variables}) {}

  Literal literal() const { return literal_; }
  /// Whether the assumptions that it stands for imply `consequence`.
  bool covers(Literal consequence) const {
    return consequence.index() < covered_.size() && covered_[consequence.index()];
  }
  /// Makes it stand for `assumptions` too, which imply `consequences`.
  void widen(ClauseView assumptions, ClauseView consequences) {
    for (const Literal assumption : assumptions) {
      if (assumption != literal_) meaning_.push_back(assumption);
    }
    for (const Literal consequence : consequences) {
      if (consequence.index() >= covered_.size()) covered_.resize(consequence.index() + 1);
      covered_[consequence.index()] = true;
    }
    if (meaning_.size() > covered_.size()) normalize(meaning_);
  }

  /// Puts the assumptions in its place, if it is in `core`.
  void expand(Clause& core) const {
    if (std::erase(core, literal_) == 0) return;
    core.insert(core.end(), meaning_.begin(), meaning_.end());
    normalize(core);
  }

 private:
  Literal literal_;
  Clause meaning_;
  /// By Literal::index.
  std::vector<bool> covered_;
};

}  // namespace clausecut::sat
