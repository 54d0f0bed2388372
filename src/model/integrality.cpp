#include "model/integrality.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace clausecut {
namespace {

/// No value would fit in an integer with more.
constexpr int kMostColumnPlaces = 18;

/// The decimal places of a quotient, or more than a column may have.
int places_of_quotient(const Decimal& number, const Decimal& divisor) {
  const int shift = number.exponent - divisor.exponent;
  const BigInteger scaled = number.digits * power_of_ten(std::max(0, shift + kMostColumnPlaces));
  const BigInteger whole = divisor.digits * power_of_ten(std::max(0, -shift - kMostColumnPlaces));
  return scaled % whole == 0 ? Decimal{scaled / whole, -kMostColumnPlaces}.places() : kMostColumnPlaces + 1;
}

/// Union-find in which each element also knows whether it is on the side of its root.
class Sides {
 public:
  explicit Sides(std::size_t count) : parents_(count), turned_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  std::pair<std::size_t, bool> find(std::size_t element) {
    bool turned = false;
    for (; parents_[element] != element; element = parents_[element]) {
      turned_[element] = turned_[element] != turned_[parents_[element]];
      parents_[element] = parents_[parents_[element]];
      turned = turned != turned_[element];
    }
    return {element, turned};
  }

  /// False if that contradicts what is known.
  bool join(std::size_t first, std::size_t second, bool apart) {
    const auto [one, one_turned] = find(first);
    const auto [other, other_turned] = find(second);
    const bool turned = (one_turned != other_turned) != apart;
    if (one == other) return !turned;
    parents_[one] = other;
    turned_[one] = turned;
    return true;
  }

 private:
  std::vector<std::size_t> parents_;
  std::vector<bool> turned_;
};

/// Its nodes are the columns and then the rows, and its edges the entries of the columns whose places are still open.
class IntegralityGraph {
 public:
  explicit IntegralityGraph(Integers& integers)
      : columns_(integers.columns),
        rows_(integers.rows),
        edges_(columns_.size() + rows_.size()),
        degrees_(edges_.size()),
        gone_(edges_.size()),
        parts_(edges_.size()) {
    for (std::size_t at = 0; at < columns_.size(); ++at) {
      IntegerColumn& column = columns_[at];
      if (column.continuous) column.places = places_of_bounds(column);
      gone_[at] = !column.continuous || is_fixed(column);
    }
    for (std::size_t row = columns_.size(); row < edges_.size(); ++row) {
      for (const auto& [coefficient, column] : row_at(row).entries) {
        if (gone_[column]) continue;
        edges_[row].push_back({column, coefficient.digits > 0});
        edges_[column].push_back({row, coefficient.digits > 0});
        ++degrees_[row];
        ++degrees_[column];
      }
    }
  }

  std::optional<std::uint32_t> settle() {
    settle_defined_columns();
    const std::vector<bool> settled = gone_;
    std::vector<int> places = places_of_parts();
    // A line with one entry does not affect total unimodularity.
    peel([](std::size_t /*node*/, std::size_t /*neighbour*/) { return false; });
    const std::vector<bool> no_network = unbalanced_parts(0, columns_.size());
    const std::vector<bool> no_differences = unbalanced_parts(columns_.size(), edges_.size());
    for (std::uint32_t at = 0; at < columns_.size(); ++at) {
      const std::size_t part = parts_.find(at).first;
      if (!settled[at]) columns_[at].places = places[part];
      if (columns_[at].places > kMostColumnPlaces || (no_network[part] && no_differences[part])) return at;
    }
    return std::nullopt;
  }

 private:
  struct Edge {
    std::size_t node;
    bool positive;
  };

  template <typename Bounded>
  static bool is_fixed(const Bounded& limits) {
    return limits.lower && limits.upper && limits.lower->compare(*limits.upper) == 0;
  }
  static int places_of_bounds(const IntegerColumn& column) {
    return std::max(column.lower.value_or(Decimal()).places(), column.upper.value_or(Decimal()).places());
  }
  const IntegerRow& row_at(std::size_t node) const { return rows_[node - columns_.size()]; }

  /// Of the row, once it is divided by the coefficients of its open columns.
  int places_of(const IntegerRow& row) const {
    const auto is_open = [&](const IntegerEntry& entry) { return !gone_[entry.column]; };
    const Decimal& divisor = std::ranges::find_if(row.entries, is_open)->coefficient;
    int places = std::max(places_of_quotient(row.lower.value_or(Decimal()), divisor),
                          places_of_quotient(row.upper.value_or(Decimal()), divisor));
    for (const IntegerEntry& entry : row.entries) {
      const Decimal step = entry.coefficient * Decimal{1, -columns_[entry.column].places};
      if (!is_open(entry)) places = std::max(places, places_of_quotient(step, divisor));
      if (is_open(entry) && entry.coefficient.compare(divisor) != 0 && entry.coefficient.compare(-divisor) != 0) {
        return kMostColumnPlaces + 1;
      }
    }
    return places;
  }

  void remove(std::size_t node) {
    gone_[node] = true;
    for (const Edge& edge : edges_[node]) {
      if (--degrees_[edge.node] == 1) leaves_.push_back(edge.node);
    }
  }

  /// Visits each node as soon as it has one edge left, and removes it unless `keep(node, neighbour)`.
  template <typename Keep>
  void peel(Keep keep) {
    leaves_.resize(edges_.size());
    std::iota(leaves_.begin(), leaves_.end(), 0);
    while (!leaves_.empty()) {
      const std::size_t node = leaves_.back();
      leaves_.pop_back();
      if (gone_[node] || degrees_[node] != 1) continue;
      const auto edge = std::ranges::find_if(edges_[node], [&](const Edge& one) { return !gone_[one.node]; });
      if (!keep(node, edge->node)) remove(node);
    }
  }

  void settle_defined_columns() {
    peel([&](std::size_t node, std::size_t column) {
      if (node < columns_.size() || !is_fixed(row_at(node)) || row_at(node).is_conditional()) return true;
      const int places = places_of(row_at(node));
      if (places > kMostColumnPlaces) return true;
      columns_[column].places = places;
      remove(column);
      return true;
    });
  }

  /// By the root of each connected part.
  std::vector<int> places_of_parts() {
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      for (const Edge& edge : edges_[column]) {
        if (!gone_[column]) parts_.join(column, edge.node, false);
      }
    }
    std::vector<int> places(edges_.size());
    for (std::size_t node = 0; node < edges_.size(); ++node) {
      int& most = places[parts_.find(node).first];
      if (node < columns_.size() && !gone_[node]) most = std::max(most, columns_[node].places);
      if (node >= columns_.size() && degrees_[node] > 0) most = std::max(most, places_of(row_at(node)));
    }
    return places;
  }

  /// The test of Heller and Tompkins on these nodes: each has two edges, whose ends can be put on two sides so that
  /// just those with equal signs are apart. Marks the roots of the parts that fail.
  std::vector<bool> unbalanced_parts(std::size_t begin, std::size_t end) {
    std::vector<bool> failed(edges_.size());
    Sides sides(edges_.size());
    for (std::size_t node = begin; node < end; ++node) {
      if (gone_[node] || degrees_[node] < 2) continue;
      std::vector<Edge> left = edges_[node];
      std::erase_if(left, [&](const Edge& edge) { return gone_[edge.node]; });
      if (left.size() > 2 || !sides.join(left[0].node, left[1].node, left[0].positive == left[1].positive)) {
        failed[parts_.find(node).first] = true;
      }
    }
    return failed;
  }

  std::vector<IntegerColumn>& columns_;
  const std::vector<IntegerRow>& rows_;
  std::vector<std::vector<Edge>> edges_;
  std::vector<std::size_t> degrees_;
  std::vector<bool> gone_;
  std::vector<std::size_t> leaves_;
  Sides parts_;
};

}  // namespace

std::optional<std::uint32_t> imply_integrality(Integers& integers) {
  if (std::ranges::none_of(integers.columns, &IntegerColumn::continuous)) return std::nullopt;
  return IntegralityGraph(integers).settle();
}

}  // namespace clausecut
