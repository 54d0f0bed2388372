#include "presolve/symmetry.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>

#include "presolve/refinement.h"

namespace clausecut {
namespace {

using presolving::Graph;
using presolving::Refinement;
using presolving::Vertex;

/// Later variables of a generator seldom decide the comparison.
constexpr std::size_t kMostComparedVariables = 50;
constexpr Work kWorkPerGraphEdge = 20;

struct ColouredGraph {
  Graph graph;
  std::vector<std::int64_t> colours;
};

/// The vertices are the literals by index, then the variables, then the clauses that are no edges. Each row has one,
/// and one more for each of its coefficients but 1.
ColouredGraph graph_of(const CnfOpt& problem) {
  enum Kind : std::uint8_t { kLiteral, kVariable, kClause, kRow, kCoefficient };
  std::map<std::pair<Kind, std::uint64_t>, std::int64_t> palette;
  std::vector<std::int64_t> colours;
  const auto add_vertex = [&](Kind kind, std::uint64_t number) {
    colours.push_back(palette.try_emplace({kind, number}, std::ssize(palette)).first->second);
    return static_cast<Vertex>(colours.size() - 1);
  };
  const Variable variables = problem.variable_count();
  std::vector<std::pair<Vertex, Vertex>> edges;
  for (const Weight weight : problem.weights) add_vertex(kLiteral, weight);
  for (Variable variable = 0; variable < variables; ++variable) add_vertex(kVariable, 0);
  for (Vertex literal = 0; literal < 2 * variables; ++literal) edges.emplace_back(literal, 2 * variables + literal / 2);
  for (const ClauseView clause : problem.clauses) {
    if (clause.size() == 2) {
      edges.emplace_back(clause[0].index(), clause[1].index());
      continue;
    }
    const Vertex own = add_vertex(kClause, 0);
    for (const Literal literal : clause) edges.emplace_back(literal.index(), own);
  }
  for (const Inequality& row : problem.rows) {
    std::map<std::int64_t, Vertex> ends{{1, add_vertex(kRow, row.at_least)}};
    for (const auto& [coefficient, literal] : row.terms) {
      if (!ends.contains(coefficient))
        edges.emplace_back(ends[1], ends[coefficient] = add_vertex(kCoefficient, coefficient));
      edges.emplace_back(literal.index(), ends[coefficient]);
    }
  }
  const auto next = static_cast<Vertex>(colours.size());
  const auto both_ways = [&](auto enter) {
    for (const auto& [from, to] : edges) enter(from, to), enter(to, from);
  };
  // A binary clause may be given twice.
  const Graph repeating(next, both_ways);
  Graph graph(next, [&](auto enter) {
    std::vector<Vertex> last_seen_from(next, next);
    for (Vertex from = 0; from < next; ++from) {
      for (const Vertex to : repeating[from]) {
        if (std::exchange(last_seen_from[to], from) != from) enter(from, to);
      }
    }
  });
  return {std::move(graph), std::move(colours)};
}

/// Individualisation and refinement, with the early end for sparse symmetries of Darga, Sakallah and Markov (2008).
/// It singles out literals in order until all stand alone. On the way back it tries to map each to the others of its
/// cell, and so finds the swaps of neighbours where things are interchangeable. It never revises a choice.
class SymmetrySearch {
 public:
  SymmetrySearch(ColouredGraph given, Variable variables, Work budget, const StopToken& stop)
      : literals_(2 * variables),
        budget_(budget),
        stop_(stop),
        graph_(std::move(given.graph)),
        left_(graph_, given.colours),
        right_(left_),
        images_(graph_.key_count()),
        stamps_(graph_.key_count()),
        work_(kWorkPerGraphEdge * static_cast<Work>(graph_.size()) - left_.work()) {
    std::iota(images_.begin(), images_.end(), 0);
    orbits_ = images_;
  }

  Symmetries run() && {
    std::vector<std::pair<Vertex, std::size_t>> path;
    for (Vertex literal = 0; literal < literals_ && !spent(); ++literal) {
      if (left_.members(left_.cell_of(literal)).size() == 1) continue;
      path.emplace_back(literal, left_.splits().size());
      descend(literal, literal);
    }
    for (; !path.empty() && !spent(); path.pop_back()) {
      const auto [literal, splits] = path.back();
      ascend(splits);
      const std::span<const Vertex> cell = left_.members(left_.cell_of(literal));
      work_ += kWorkPerGraphEdge * std::ssize(cell);
      std::vector<Vertex> others(cell.begin(), cell.end());
      std::ranges::sort(others);
      for (const Vertex other : others) {
        if (orbit_of(other) != other || other == orbit_of(literal) || spent()) continue;
        if (descend(literal, other) && complete(splits)) keep_if_symmetry();
        ascend(splits);
      }
    }
    return {std::move(generators_), work()};
  }

 private:
  Work work() const { return work_ + left_.work() + right_.work(); }
  bool spent() const { return work() > budget_ || stop_.requested(); }

  /// False if no symmetry maps the one to the other.
  bool descend(Vertex from, Vertex to) {
    return left_.single_out(from) == right_.single_out(to) && left_.splits().size() == right_.splits().size();
  }
  void ascend(std::size_t splits) {
    left_.merge(splits);
    right_.merge(splits);
  }

  /// The least vertex known to be symmetric to it.
  Vertex orbit_of(Vertex vertex) {
    while (orbits_[vertex] != vertex) vertex = orbits_[vertex] = orbits_[orbits_[vertex]];
    return vertex;
  }

  /// Lists the vertices whose cells differ between the two sides.
  void list_moved(std::size_t splits) {
    moved_.clear();
    ++stamp_;
    for (const Refinement* side : {&left_, &right_}) {
      for (const Refinement::Cell cell : side->splits().subspan(splits)) {
        work_ += 4 * std::ssize(side->members(cell));
        for (const Vertex vertex : side->members(cell)) {
          if (left_.cell_of(vertex) != right_.cell_of(vertex) && std::exchange(stamps_[vertex], stamp_) != stamp_)
            moved_.push_back(vertex);
        }
      }
    }
  }

  /// Goes on until each vertex that moves is alone in its cell.
  bool complete(std::size_t splits) {
    const auto least_moved = [&](const auto& wanted) {
      std::optional<Vertex> least;
      for (const Vertex vertex : moved_) {
        if ((!least || vertex < *least) && wanted(vertex)) least = vertex;
      }
      return least;
    };
    while (!spent()) {
      list_moved(splits);
      const auto from = least_moved([&](Vertex vertex) { return left_.members(left_.cell_of(vertex)).size() > 1; });
      if (!from) return true;
      const auto to = least_moved([&](Vertex vertex) { return right_.cell_of(vertex) == left_.cell_of(*from); });
      if (!to || !descend(*from, *to)) break;
    }
    return false;
  }

  /// Whether `images_` maps the neighbours of `vertex` onto those of its image.
  bool keeps_edges(Vertex vertex) {
    work_ += kWorkPerGraphEdge * std::ssize(graph_[vertex]);
    ++stamp_;
    for (const Vertex neighbour : graph_[images_[vertex]]) stamps_[neighbour] = stamp_;
    return std::ranges::all_of(graph_[vertex], [&](Vertex next) { return stamps_[images_[next]] == stamp_; });
  }

  void keep_if_symmetry() {
    // Equal traces could be a coincidence of the hash.
    if (!std::ranges::equal(left_.splits(), right_.splits())) return;
    for (const Vertex vertex : moved_) images_[vertex] = right_.members(left_.cell_of(vertex)).front();
    if (std::ranges::all_of(moved_, [&](Vertex vertex) { return keeps_edges(vertex); })) {
      std::ranges::sort(moved_);
      Symmetry& generator = generators_.emplace_back();
      for (const Vertex vertex : moved_) {
        if (vertex >= literals_) break;
        const auto [least, greatest] = std::minmax({orbit_of(vertex), orbit_of(images_[vertex])});
        orbits_[greatest] = least;
        const Literal literal = Literal::from_index(vertex);
        if (literal.positive()) generator.emplace_back(literal, Literal::from_index(images_[vertex]));
      }
    }
    for (const Vertex vertex : moved_) images_[vertex] = vertex;
  }

  Vertex literals_;
  Work budget_;
  const StopToken& stop_;
  Graph graph_;
  /// A symmetry is to map each cell of the one onto that of the other.
  Refinement left_, right_;
  std::vector<Vertex> moved_;
  /// These three are by vertex.
  std::vector<Vertex> images_;
  std::vector<Vertex> orbits_;
  std::vector<std::uint64_t> stamps_;
  std::uint64_t stamp_ = 0;
  std::vector<Symmetry> generators_;
  Work work_;
};

}  // namespace

Symmetries find_symmetries(const CnfOpt& problem, Work budget, const StopToken& stop) {
  return SymmetrySearch(graph_of(problem), problem.variable_count(), budget, stop).run();
}

Assignment least_image(const std::vector<Symmetry>& generators, Assignment model) {
  for (bool changed = true; std::exchange(changed, false);) {
    for (const Symmetry& generator : generators) {
      const auto first = std::ranges::find_if(
          generator, [&](const auto& pair) { return holds(model, pair.first) != holds(model, pair.second); });
      if (first == generator.end() || !holds(model, first->first)) continue;
      const Assignment before = model;
      for (const auto& [literal, image] : generator) model[literal.variable()] = holds(before, image);
      changed = true;
    }
  }
  return model;
}

ClauseList breaking_clauses(const std::vector<Symmetry>& generators, Variable first_new) {
  ClauseList clauses;
  for (const Symmetry& generator : generators) {
    Symmetry compared;
    for (const auto& [literal, image] : generator) {
      // The second of two swapped variables is equal to its image if the first is.
      const std::pair mirror(Literal(image.variable(), true), image.positive() ? literal : ~literal);
      if (std::ranges::find(compared, mirror) == compared.end()) compared.emplace_back(literal, image);
      if (compared.size() == kMostComparedVariables || image == ~literal) break;
    }
    // Empty, or the negation of a variable that is true if all pairs so far are equal.
    Clause unless;
    const auto add = [&](Literal first, Literal second) {
      Clause clause = unless;
      clause.insert(clause.end(), {first, second});
      if (normalize(clause)) clauses.add(clause);
    };
    for (const auto& [literal, image] : compared) {
      add(~literal, image);
      if (literal == compared.back().first) break;
      const Literal equal(first_new++, true);
      add(~literal, equal);
      add(image, equal);
      unless = {~equal};
    }
  }
  return clauses;
}

}  // namespace clausecut
