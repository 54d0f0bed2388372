#pragma once

#include <algorithm>
#include <vector>

#include "clausecut/inequality.h"
#include "clausecut/literal.h"
#include "model/row.h"

namespace clausecut {

/// The variables of a problem that its user does not know of. Each is true just if its definition holds, which is an
/// inequality over earlier variables. The user's numbers skip them.
class Auxiliaries {
 public:
  /// `variable` must be past the last one.
  void add(Variable variable, Inequality definition);
  /// Keeps the first `size`.
  void truncate(Variable size) { entries_.resize(size); }

  Variable size() const { return static_cast<Variable>(entries_.size()); }
  /// These two take a position among the auxiliaries.
  Variable variable(Variable position) const { return entries_[position].users_before + position; }
  const Inequality& definition(Variable position) const { return entries_[position].definition; }
  /// How many of them are smaller than `variable`.
  Variable count_before(Variable variable) const;
  bool contains(Variable variable) const { return count_before(variable + 1) > count_before(variable); }

  /// The problem's literal for one of the user's.
  Literal from_user(Literal literal) const {
    const auto skipped = std::ranges::upper_bound(entries_, literal.variable(), {}, &Entry::users_before);
    return {literal.variable() + static_cast<Variable>(skipped - entries_.begin()), literal.positive()};
  }
  /// The user's literal for one of the problem's that is no auxiliary.
  Literal to_user(Literal literal) const {
    return {literal.variable() - count_before(literal.variable()), literal.positive()};
  }
  /// Puts their values into an assignment of the user's variables. Variables past its end are false.
  void insert_into(Assignment& assignment) const;
  /// Takes them out again. Allocates nothing.
  void erase_from(Assignment& assignment) const;

 private:
  struct Entry {
    Variable users_before = 0;
    Inequality definition;
  };

  std::vector<Entry> entries_;
};

}  // namespace clausecut
