#include "search/structure/elimination_order.h"

#include <algorithm>
#include <queue>
#include <utility>

namespace clausecut {
namespace {

/// In entries of 8 bytes.
constexpr int kTableBits = 21;
constexpr std::size_t kLargestTable = std::size_t{1} << kTableBits;
constexpr std::size_t kAllTables = std::size_t{1} << 24;
/// Planning is not interrupted, so it must stay short.
constexpr Work kMostPlanningWork = 30'000'000;

/// Joins the choices that share a penalty, or will share a table.
class InteractionGraph {
 public:
  using Choice = CostNetwork::Choice;

  explicit InteractionGraph(const CostNetwork& network)
      : value_counts_(network.value_counts()), neighbours_(value_counts_.size()) {}

  void join(const Scope& choices) {
    for (const Choice choice : choices) {
      Scope& known = neighbours_[choice];
      for (const Choice other : choices) {
        const auto place = std::ranges::lower_bound(known, other);
        work_ += 20;
        if (other == choice || (place != known.end() && *place == other)) continue;
        work_ += 30 + (known.end() - place) / 8;
        known.insert(place, other);
      }
    }
  }

  /// Returns its neighbours, which now are each other's.
  Scope remove(Choice choice) {
    Scope others = std::move(neighbours_[choice]);
    for (const Choice other : others) {
      work_ += 100 + std::ssize(neighbours_[other]) / 8;
      neighbours_[other].erase(std::ranges::lower_bound(neighbours_[other], choice));
    }
    join(others);
    return others;
  }

  /// Stops counting past kLargestTable.
  std::size_t table_size(Choice choice) const {
    std::size_t size = value_counts_[choice];
    for (const Choice other : neighbours_[choice]) {
      size *= value_counts_[other];
      if (size > kLargestTable) return kLargestTable + 1;
    }
    return size;
  }

  Work work() const { return work_; }

 private:
  const std::vector<std::uint32_t>& value_counts_;
  std::vector<Scope> neighbours_;
  Work work_ = 0;
};

bool join_penalties(const CostNetwork& network, InteractionGraph& graph) {
  Scope choices;
  for (const CostNetwork::Penalty& penalty : network.penalties()) {
    if (penalty.conditions.size() > kTableBits || graph.work() > kMostPlanningWork) return false;
    choices.clear();
    for (const CostNetwork::Condition condition : penalty.conditions) choices.push_back(condition.choice);
    graph.join(choices);
  }
  return true;
}

std::optional<std::vector<Scope>> eliminate_smallest_first(InteractionGraph& graph, std::size_t count) {
  using Entry = std::pair<std::size_t, CostNetwork::Choice>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (CostNetwork::Choice choice = 0; choice < count; ++choice) queue.emplace(graph.table_size(choice), choice);
  std::vector<std::size_t> positions(count, count);
  std::vector<Scope> scopes;
  std::size_t entries = 0;
  while (scopes.size() < count) {
    const auto [size, choice] = queue.top();
    queue.pop();
    if (positions[choice] < count || size != graph.table_size(choice)) continue;
    entries += size;
    if (size > kLargestTable || entries > kAllTables || graph.work() > kMostPlanningWork) return std::nullopt;
    positions[choice] = scopes.size();
    Scope& scope = scopes.emplace_back(graph.remove(choice));
    for (const CostNetwork::Choice other : scope) queue.emplace(graph.table_size(other), other);
    scope.push_back(choice);
  }
  for (Scope& scope : scopes) {
    std::ranges::sort(scope, std::less(), [&](CostNetwork::Choice choice) { return positions[choice]; });
  }
  return scopes;
}

}  // namespace

std::optional<std::vector<Scope>> plan_elimination(const CostNetwork& network, Work& work) {
  InteractionGraph graph(network);
  std::optional<std::vector<Scope>> scopes;
  if (join_penalties(network, graph)) scopes = eliminate_smallest_first(graph, network.value_counts().size());
  work += 2 * graph.work();
  return scopes;
}

}  // namespace clausecut
