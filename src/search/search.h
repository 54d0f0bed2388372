#pragma once

#include <functional>

#include <cassert>
#include "clausecut/extensions.h"
#include "clausecut/limits.h"
#include "clausecut/options.h"
#include "clausecut/statistics.h"
#include "model/cnfopt.h"
#include "proof/goal.h"
#include "search/bounds.h"
#include "search/clause_store.h"

namespace clausecut {

/// What an engine is built on. Its parts take only the members that they need.
struct Search {
  const CnfOpt& problem;
  const Options& options;
  const Extensions& extensions;
  Bounds& bounds;
  ClauseStore& store;
  /// One thread's own.
  Statistics& statistics;
  const StopToken& stop;
  /// A worker of the default method gives up after this much.
  Work effort = kUnlimitedWork;
  /// Null without a proof. With one there is a single worker, and its goal gets every bound that `bounds` gets.
  proof::Log* proof = nullptr;

  bool over() const { return bounds.closed() || stop.requested(); }
  /// The same search of a problem with the same variables and models.
  Search on(const CnfOpt& equivalent) const {
    return {equivalent, options, extensions, bounds, store, statistics, stop, effort, proof};
  }
  /// Stores a clause. Under a proof, propagation must refute its negation.
  void publish(ClauseView clause, Validity validity, const void* author) const {
    assert((validity != Validity::kImplied || bounds.satisfied_by_incumbent(clause)) &&
           "a Clause Cut keeps every model");
    if (proof != nullptr) proof->add(clause);
    store.add(clause, validity, author);
  }
};

/// What closes the bounds of a search: optimize(), one of its stages, or a front end's way of spreading it over
/// machines.
using Optimizer = std::function<void(const Search&)>;

/// The position of an engine in Statistics::engines, where it is added if it is new.
std::size_t account_of(Statistics& statistics, std::string_view engine);
/// Adds up the statistics that count effort.
void add_effort(Statistics& total, const Statistics& more);

}  // namespace clausecut
