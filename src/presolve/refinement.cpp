#include "presolve/refinement.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/random.h"

namespace clausecut::presolving {
namespace {

constexpr Work kWorkPerRefinedEdge = 12;
constexpr Work kWorkPerSortedVertex = 30;

}  // namespace

Refinement::Refinement(const Graph& graph, std::span<const std::int64_t> colours)
    : graph_(graph),
      order_(colours.size()),
      cells_(colours.size()),
      counts_(colours.begin(), colours.end()),
      sizes_(colours.size()),
      counted_(colours.size()),
      is_queued_(colours.size()) {
  if (colours.empty()) return;
  std::iota(order_.begin(), order_.end(), 0);
  places_ = order_;
  sizes_[0] = counted_[0] = static_cast<std::uint32_t>(colours.size());
  enqueue(0);
  divide(0);
  refine();
}

std::uint64_t Refinement::single_out(Vertex vertex) {
  trace_ = 0;
  count(vertex);
  return refine();
}

void Refinement::merge(std::size_t count) {
  for (; splits_.size() > count; splits_.pop_back()) {
    const Cell cell = splits_.back();
    const Cell parent = cells_[order_[cell - 1]];
    for (const Vertex vertex : members(cell)) cells_[vertex] = parent;
    sizes_[parent] += sizes_[cell];
  }
}

std::uint64_t Refinement::refine() {
  for (std::size_t next = 0;; ++next) {
    std::ranges::sort(touched_);
    for (const Cell cell : touched_) divide(cell);
    touched_.clear();
    if (next == queue_.size()) break;
    is_queued_[queue_[next]] = false;
    splitter_.assign(members(queue_[next]).begin(), members(queue_[next]).end());
    for (const Vertex vertex : splitter_) {
      work_ += kWorkPerRefinedEdge * (1 + std::ssize(graph_[vertex]));
      for (const Vertex neighbour : graph_[vertex]) count(neighbour);
    }
  }
  queue_.clear();
  return trace_;
}

void Refinement::count(Vertex vertex) {
  const Cell cell = cells_[vertex];
  if (sizes_[cell] == 1 || counts_[vertex]++ > 0) return;
  if (counted_[cell]++ == 0) touched_.push_back(cell);
  const Vertex displaced = order_[cell + sizes_[cell] - counted_[cell]];
  std::swap(order_[places_[vertex]], order_[places_[displaced]]);
  std::swap(places_[vertex], places_[displaced]);
}

/// Splits it by the counts, from the end, in a time that does not depend on the vertices without one.
void Refinement::divide(Cell cell) {
  const Cell end = cell + sizes_[cell];
  const Cell first = end - std::exchange(counted_[cell], 0);
  work_ += kWorkPerSortedVertex * (end - first);
  std::sort(order_.begin() + first, order_.begin() + end,
            [&](Vertex left, Vertex right) { return counts_[left] < counts_[right]; });
  for (Cell place = end; place-- > first;) {
    places_[order_[place]] = place;
    const std::int64_t own = std::exchange(counts_[order_[place]], 0);
    if (place == cell || counts_[order_[place - 1]] == own) continue;
    split_off(cell, place);
    trace_ = Random(trace_ + place + (static_cast<std::uint64_t>(own) << 32)).next();
  }
  // The counts from one part follow from those from the others and from the whole.
  Cell largest = cell;
  for (Cell part = cell; part != end && !is_queued_[cell]; part += sizes_[part]) {
    if (sizes_[part] > sizes_[largest]) largest = part;
  }
  for (Cell part = cell; part != end; part += sizes_[part]) {
    if (part != largest) enqueue(part);
  }
}

void Refinement::split_off(Cell cell, Cell rest) {
  sizes_[rest] = cell + sizes_[cell] - rest;
  sizes_[cell] = rest - cell;
  for (const Vertex vertex : members(rest)) cells_[vertex] = rest;
  splits_.push_back(rest);
}

void Refinement::enqueue(Cell cell) {
  is_queued_[cell] = true;
  queue_.push_back(cell);
}

}  // namespace clausecut::presolving
