#pragma once

#include <functional>

#include "clausecut/extensions.h"
#include "clausecut/limits.h"
#include "clausecut/options.h"
#include "clausecut/statistics.h"
#include "model/cnfopt.h"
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

  bool over() const { return bounds.closed() || stop.requested(); }
};

/// What closes the bounds of a search: optimize(), one of its stages, or a front end's way of spreading it over
/// machines.
using Optimizer = std::function<void(const Search&)>;

/// Runs the method that the options name until the bounds meet or it is told to stop. The bounds and the store may
/// hold knowledge from an earlier solve, and the store holds the Clause Cuts of this one afterwards.
void optimize(const Search& search);

/// The same, where `run_portfolios` sets the workers to the presolved problem, as for a search among processes.
void optimize_with(const Search& search, const Optimizer& run_portfolios);

/// Adds up the statistics that count effort.
void add_effort(Statistics& total, const Statistics& more);

}  // namespace clausecut
