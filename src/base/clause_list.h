#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <vector>

#include "clausecut/literal.h"

namespace clausecut {

using ClauseView = std::span<const Literal>;

inline bool satisfies(const Assignment& assignment, ClauseView clause) {
  return std::any_of(clause.begin(), clause.end(), [&](Literal literal) { return holds(assignment, literal); });
}

/// Sorts the literals and drops repeats. False if a variable is left in both signs.
inline bool normalize(Clause& literals) {
  std::ranges::sort(literals);
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  return std::ranges::adjacent_find(literals, {}, &Literal::variable) == literals.end();
}

/// The clause that forbids a conjunction, or the conjunction that falsifies a clause.
inline Clause negation_of(ClauseView literals) {
  Clause negation(literals.size());
  std::transform(literals.begin(), literals.end(), negation.begin(), [](Literal literal) { return ~literal; });
  return negation;
}

/// Clauses end to end in one array.
class ClauseList {
 public:
  class Iterator {
   public:
    Iterator(const ClauseList& list, std::size_t index) : list_(&list), index_(index) {}
    ClauseView operator*() const { return (*list_)[index_]; }
    void operator++() { ++index_; }
    bool operator==(const Iterator&) const = default;

   private:
    const ClauseList* list_;
    std::size_t index_;
  };

  /// `clause` must not point into this list. If memory runs out, the list stays as it was.
  void add(ClauseView clause) {
    literals_.resize(starts_.back());
    literals_.insert(literals_.end(), clause.begin(), clause.end());
    starts_.push_back(literals_.size());
  }
  void add(std::initializer_list<Literal> clause) { add(ClauseView(clause.begin(), clause.size())); }

  void reserve(std::size_t clauses, std::size_t literals) {
    starts_.reserve(clauses + 1);
    literals_.reserve(literals);
  }

  /// Keeps the first `size` clauses.
  void truncate(std::size_t size) {
    starts_.resize(size + 1);
    literals_.resize(starts_.back());
  }

  std::size_t size() const { return starts_.size() - 1; }
  bool empty() const { return size() == 0; }
  /// The literals of all clauses.
  ClauseView literals() const { return {literals_.data(), starts_.back()}; }
  ClauseView operator[](std::size_t index) const {
    return {literals_.data() + starts_[index], starts_[index + 1] - starts_[index]};
  }
  Iterator begin() const { return {*this, 0}; }
  Iterator end() const { return {*this, size()}; }

 private:
  std::vector<Literal> literals_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace clausecut
