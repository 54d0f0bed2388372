#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/index.h"
#include "clausecut/limits.h"

namespace clausecut::presolving {

using Vertex = std::uint32_t;
/// By vertex: its neighbours.
using Graph = Index<Vertex>;

/// An ordered partition of a graph's vertices in which those of a cell have equally many neighbours in each cell. A
/// cell is named by the place where it begins. Neither that nor the trace depends on how the vertices are numbered.
class Refinement {
 public:
  using Cell = std::uint32_t;

  /// The coarsest one that keeps different `colours` apart.
  Refinement(const Graph& graph, std::span<const std::int64_t> colours);

  /// Gives `vertex` a cell of its own, and refines. Returns a hash of the splits: the trace.
  std::uint64_t single_out(Vertex vertex);
  /// The cells that have been split off, oldest first.
  std::span<const Cell> splits() const { return splits_; }
  /// Undoes all but the first `count` splits.
  void merge(std::size_t count);

  Cell cell_of(Vertex vertex) const { return cells_[vertex]; }
  std::span<const Vertex> members(Cell cell) const { return std::span(order_).subspan(cell, sizes_[cell]); }
  Work work() const { return work_; }

 private:
  std::uint64_t refine();
  void count(Vertex vertex);
  void divide(Cell cell);
  void split_off(Cell cell, Cell rest);
  void enqueue(Cell cell);

  const Graph& graph_;
  std::vector<Vertex> order_;
  /// These three are by vertex.
  std::vector<std::uint32_t> places_;
  std::vector<Cell> cells_;
  std::vector<std::int64_t> counts_;
  /// These three are by cell. Its vertices that have a count stand last.
  std::vector<std::uint32_t> sizes_;
  std::vector<std::uint32_t> counted_;
  std::vector<bool> is_queued_;
  std::vector<Cell> queue_;
  std::vector<Cell> touched_;
  std::vector<Cell> splits_;
  std::vector<Vertex> splitter_;
  std::uint64_t trace_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut::presolving
