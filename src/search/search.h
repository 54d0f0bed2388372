#pragma once

#include <algorithm>
#include <cassert>
#include <functional>

#include "clausecut/extensions.h"
#include "clausecut/limits.h"
#include "clausecut/options.h"
#include "clausecut/statistics.h"
#include "model/cnfopt.h"
#include "proof/goal.h"
#include "search/bounds.h"
#include "search/clause_store.h"

namespace clausecut {

class IntegerView;

/// What is left of Options::node_limit, and the token that ends the solve.
struct NodeBudget {
  std::int64_t left;
  StopToken& stop;
};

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
  /// Null without a limit. With one there is a single worker.
  NodeBudget* nodes = nullptr;
  /// Null unless the integer engines take part.
  const IntegerView* integers = nullptr;
  /// If not null, the first worker calls it once the problem has proved hard. It returns its work, and may stop all.
  const std::function<Work()>* look_for_rows = nullptr;

  bool over() const { return bounds.closed() || stop.requested(); }
  /// The same search of a problem with the same variables and models.
  Search on(const CnfOpt& equivalent) const {
    return {equivalent, options, extensions, bounds, store, statistics, stop, effort, proof, nodes};
  }
  /// A tree then opens no further node.
  bool out_of_nodes() const { return nodes != nullptr && nodes->left <= 0; }
  void count_node() const {
    ++statistics.nodes;
    if (nodes != nullptr) --nodes->left;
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

/// The position of an engine or a separator in its list of Statistics, where it is added if it is new.
template <typename Account>
std::size_t account_of(std::vector<Account>& all, std::string_view name) {
  const auto position = static_cast<std::size_t>(std::ranges::find(all, name, &Account::name) - all.begin());
  if (position == all.size()) all.push_back({std::string(name)});
  return position;
}
/// The observers for a part of a search, whose LP values mean `shown` in the whole.
Extensions with_bounds_shown(Extensions extensions, const std::function<double(double)>& shown);
/// Adds up the statistics that count effort.
void add_effort(Statistics& total, const Statistics& more);

}  // namespace clausecut
