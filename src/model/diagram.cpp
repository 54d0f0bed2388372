#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "clausecut/cost.h"
#include "model/linear.h"

namespace clausecut {
namespace {

// A node says "the terms from this level on sum to at least some need". The needs for which that is one and the same
// function form an interval, so one node serves them all.
class Diagram {
 public:
  explicit Diagram(const Inequality& normal)
      : normal_(normal), levels_(normal.terms.size()), rest_(levels_.size() + 1) {
    for (std::size_t level = levels_.size(); level-- > 0;) {
      rest_[level] = rest_[level + 1] + normal.terms[level].coefficient;
    }
  }

  // Depth first, with a stack of its own, as the depth is the number of terms. The root is the last node.
  bool build(std::size_t max_nodes) {
    std::vector<Cost> needs{normal_.at_least};  // by level
    while (!needs.empty()) {
      if (nodes_.size() > max_nodes) return false;
      const std::size_t level = needs.size() - 1;
      const Cost need = needs.back();
      const Term term = normal_.terms[level];
      const std::optional<Interval> with = find(level + 1, need - term.coefficient);
      const std::optional<Interval> without = find(level + 1, need);
      if (!with || !without) {
        needs.push_back(with ? need : need - term.coefficient);
        continue;
      }
      if (with->node != without->node) nodes_.push_back({term.literal, with->node, without->node});
      const Interval interval{std::max(with->least + term.coefficient, without->least),
                              std::min(with->most + term.coefficient, without->most),
                              with->node != without->node ? static_cast<int>(nodes_.size()) - 1 : with->node};
      levels_[level].emplace(interval.most, interval);
      needs.pop_back();
    }
    return true;
  }

  // The function is monotone, so two clauses define a node.
  void add_to(CnfOpt& form) const {
    const Variable first = form.variable_count();
    const auto literal_of = [&](int node) { return Literal(first + static_cast<Variable>(node), true); };
    for (const Node& node : nodes_) {
      const Literal self(form.add_variable(0), true);
      if (node.with != kTrue) form.clauses.add({~self, literal_of(node.with)});
      if (node.without == kFalse) {
        form.clauses.add({~self, node.literal});
      } else {
        form.clauses.add({~self, node.literal, literal_of(node.without)});
      }
    }
    form.clauses.add({Literal(form.variable_count() - 1, true)});
  }

 private:
  static constexpr int kTrue = -1;
  static constexpr int kFalse = -2;

  struct Node {
    Literal literal;
    int with = 0;     // never kFalse
    int without = 0;  // never kTrue
  };
  struct Interval {
    Cost least = 0;
    Cost most = 0;
    int node = 0;
  };

  std::optional<Interval> find(std::size_t level, Cost need) const {
    if (need <= 0) return Interval{-kInfiniteCost, 0, kTrue};
    if (need > rest_[level]) return Interval{Cost{rest_[level]} + 1, kInfiniteCost, kFalse};
    const auto known = levels_[level].lower_bound(need);
    if (known == levels_[level].end() || known->second.least > need) return std::nullopt;
    return known->second;
  }

  const Inequality& normal_;
  std::vector<std::map<Cost, Interval>> levels_;  // keyed by Interval::most
  std::vector<std::int64_t> rest_;                // by level: the sum of the coefficients from there on
  std::vector<Node> nodes_;
};

}  // namespace

bool encode_as_diagram(const Inequality& normal, std::size_t max_nodes, CnfOpt& form) {
  Diagram diagram(normal);
  if (!diagram.build(max_nodes)) return false;
  diagram.add_to(form);
  return true;
}

}  // namespace clausecut
