#include "engines/special/tables/elimination_order.h"

#include <algorithm>
#include <queue>
#include <tuple>
#include <utility>

#include "search/effort.h"

namespace clausecut {
namespace {

/// In entries of 8 bytes.
constexpr int kTableBits = 21;
constexpr std::uint32_t kLargestTable = 1U << kTableBits;
constexpr std::size_t kAllTables = std::size_t{1} << 25;
constexpr std::size_t kEntriesPerChoice = 8;  // on top of kAllTables
/// In literals and variables.
constexpr std::size_t kAlwaysPlannedSize = 300'000;
constexpr std::size_t kPairsPerVariable = 3;

using Choices = std::vector<CostNetwork::Choice>;

/// Joins the choices that share a penalty, or will share a table.
class InteractionGraph {
 public:
  using Choice = CostNetwork::Choice;

  InteractionGraph(const CostNetwork& network, const StopToken& stop)
      : value_counts_(network.value_counts()), neighbours_(value_counts_.size()), stop_(stop) {}

  void join(const Choices& choices) {
    for (const Choice choice : choices) {
      Choices& known = neighbours_[choice];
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
  Choices remove(Choice choice) {
    Choices others = std::move(neighbours_[choice]);
    for (const Choice other : others) {
      work_ += 100 + std::ssize(neighbours_[other]) / 8;
      neighbours_[other].erase(std::ranges::lower_bound(neighbours_[other], choice));
    }
    join(others);
    return others;
  }

  /// Stops counting past kLargestTable.
  std::uint32_t table_size(Choice choice) const {
    std::uint32_t size = value_counts_[choice];
    for (const Choice other : neighbours_[choice]) {
      size *= value_counts_[other];
      if (size > kLargestTable) return kLargestTable + 1;
    }
    return size;
  }

  Work work() const { return work_; }

  bool out_of_time() {
    if (work_ < next_poll_) return false;
    next_poll_ = work_ + kPollWork;
    return work_ > kLongTurn + kPassWork * std::ssize(neighbours_) || stop_.requested();
  }

 private:
  const std::vector<std::uint32_t>& value_counts_;
  std::vector<Choices> neighbours_;
  const StopToken& stop_;
  Work work_ = 0;
  Work next_poll_ = 0;
};

bool join_penalties(const CostNetwork& network, InteractionGraph& graph) {
  Choices choices;
  for (std::size_t number = 0; number < network.penalty_count(); ++number) {
    choices.clear();
    for (const CostNetwork::Condition condition : network.penalty(number).conditions)
      choices.push_back(condition.choice);
    if (choices.size() > kTableBits || graph.out_of_time()) return false;
    graph.join(choices);
  }
  return true;
}

/// A `sweep` goes outward from its first choice, layer by layer. On a long grid it keeps one short front, where the
/// free choice opens many that then merge.
std::optional<EliminationOrder> eliminate_smallest_first(InteractionGraph& graph, std::uint32_t count, bool sweep) {
  // Its layer, its table's size, and the choice.
  using Entry = std::tuple<std::uint32_t, std::uint32_t, CostNetwork::Choice>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (CostNetwork::Choice choice = 0; choice < count; ++choice) queue.emplace(count, graph.table_size(choice), choice);
  std::vector<std::uint32_t> layers(count, count);
  EliminationOrder order;
  order.positions.resize(count, count);
  const std::size_t most_entries = std::min<std::size_t>(kAllTables + kEntriesPerChoice * count, ~std::uint32_t{0});
  for (std::size_t entries = 0; order.size() < count;) {
    const auto [layer, size, choice] = queue.top();
    queue.pop();
    if (order.positions[choice] < count || size != graph.table_size(choice)) continue;
    entries += size;
    if (size > kLargestTable || entries > most_entries || graph.out_of_time()) return std::nullopt;
    order.positions[choice] = static_cast<std::uint32_t>(order.size());
    order.scopes.push_back(choice);
    for (const CostNetwork::Choice other : graph.remove(choice)) {
      if (sweep && layers[other] == count) layers[other] = (layer + 1) % (count + 1);
      queue.emplace(layers[other], graph.table_size(other), other);
      order.scopes.push_back(other);
    }
    order.starts.push_back(static_cast<std::uint32_t>(order.scopes.size()));
  }
  const auto earlier = [&](auto left, auto right) { return order.positions[left] < order.positions[right]; };
  for (std::size_t position = 0; position < count; ++position) {
    const auto first = order.scopes.begin();
    std::sort(first + order.starts[position], first + order.starts[position + 1], earlier);
  }
  return order;
}

}  // namespace

bool may_be_narrow(const CnfOpt& problem) {
  if (problem.clauses.literals().size() + problem.variable_count() <= kAlwaysPlannedSize) return true;
  std::size_t pairs = 0;
  for (const ClauseView clause : problem.clauses) pairs += clause.size() * (clause.size() - 1) / 2;
  return pairs <= kPairsPerVariable * problem.variable_count();
}

std::optional<EliminationOrder> plan_elimination(const CostNetwork& network, const StopToken& stop, Work& work) {
  for (const bool sweep : {false, true}) {
    InteractionGraph graph(network, stop);
    const auto count = static_cast<std::uint32_t>(network.value_counts().size());
    const bool joined = join_penalties(network, graph);
    std::optional<EliminationOrder> order = joined ? eliminate_smallest_first(graph, count, sweep) : std::nullopt;
    work += 2 * graph.work();
    if (order || !joined || graph.work() > kLongTurn) return order;
  }
  return std::nullopt;
}

}  // namespace clausecut
