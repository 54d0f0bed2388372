#include "proof/knapsack.h"

#include <algorithm>
#include <map>

#include "model/row.h"

namespace clausecut::proof {
namespace {

/// A cut is seldom worth a longer proof.
constexpr int kMostKnapsackCases = 200;

/// Branch-and-bound on the knapsack whose items are false literals: those that fit into the row's room must not be
/// worth more than the room of the implied row.
class KnapsackProof {
 public:
  KnapsackProof(const Inequality& row, const Inequality& implied)
      : capacity_(room_of(row)), needed_(Cost{room_of(implied)} + 1) {
    auto term = row.terms.begin();
    for (const auto& [value, literal] : implied.terms) {
      while (term->literal != literal) ++term;
      items_.push_back({term->coefficient, value, literal, 0});
    }
    std::ranges::stable_sort(
        items_, [](const Item& one, const Item& other) { return one.weight * other.value < other.weight * one.value; });
    for (Item& item : items_) {
      Group& group = groups_[item.value];
      item.rank = group.most++;
      group.items.push_back(&item);
    }
  }

  bool is_short() {
    int cases = 0;
    return count_cases(cases);
  }

  Derivation write(Log& log, ConstraintId row, const Derivation& negation) {
    const Relaxed relaxed = relax();
    if (relaxed.refuted) return sum_for(relaxed, row, negation);
    Group& group = groups_[relaxed.split->value];
    const Group before = group;
    Constraint at_most{{}, std::ssize(group.items) - relaxed.split->rank};
    for (const Item* item : group.items) at_most.terms.push_back({1, item->literal});
    group.least = relaxed.split->rank + 1;
    group.least_row = log.suppose_false(at_most);
    const ConstraintId fewer = log.conclude(write(log, row, negation)).release();
    group = before;
    group.most = relaxed.split->rank;
    group.most_row = Derivation(fewer);
    Derivation contradiction = write(log, row, negation);
    group = before;
    return contradiction;
  }

 private:
  struct Item {
    Cost weight;
    Cost value;
    Literal literal;
    /// Among those of its value, by weight.
    std::ptrdiff_t rank;
  };
  /// The items of one value, and how many of them the present case packs.
  struct Group {
    std::vector<const Item*> items;
    std::ptrdiff_t least = 0;
    std::ptrdiff_t most = 0;
    Derivation least_row;
    Derivation most_row;
  };
  /// The lightest fractional packing of the needed value. Its last item has this weight and value.
  struct Relaxed {
    Cost weight;
    Cost value;
    bool refuted;
    /// The item that is packed in part, if one is.
    const Item* split = nullptr;
  };

  Relaxed relax() const {
    Cost room = capacity_;
    Cost missing = needed_;
    for (const Item& item : items_) {
      if (item.rank >= groups_.at(item.value).least) continue;
      room -= item.weight;
      missing -= item.value;
    }
    if (missing <= 0) return {0, 1, room < 0};
    for (const Item& item : items_) {
      const Group& group = groups_.at(item.value);
      if (item.rank < group.least || item.rank >= group.most) continue;
      if (item.value >= missing) {
        return {item.weight, item.value, missing * item.weight > room * item.value,
                item.value > missing ? &item : nullptr};
      }
      room -= item.weight;
      missing -= item.value;
    }
    return {1, 0, true};
  }

  bool count_cases(int& cases) {
    const Relaxed relaxed = relax();
    if (relaxed.refuted) return ++cases <= kMostKnapsackCases;
    if (relaxed.split == nullptr) return false;
    Group& group = groups_[relaxed.split->value];
    const std::ptrdiff_t least = std::exchange(group.least, relaxed.split->rank + 1);
    const bool first = count_cases(cases);
    group.least = least;
    const std::ptrdiff_t most = std::exchange(group.most, relaxed.split->rank);
    const bool both = first && count_cases(cases);
    group.most = most;
    return both;
  }

  Derivation sum_for(const Relaxed& relaxed, ConstraintId row, const Derivation& negation) const {
    const auto profit = [&](const Item* item) { return relaxed.weight * item->value - relaxed.value * item->weight; };
    Derivation sum;
    sum.add(row, relaxed.value);
    sum.add(negation, relaxed.weight);
    for (const auto& [value, group] : groups_) {
      if (group.least > 0) sum.add(group.least_row, std::max<Cost>(-profit(group.items[group.least - 1]), 0));
      if (!group.most_row.empty()) sum.add(group.most_row, std::max<Cost>(profit(group.items[group.most]), 0));
    }
    return sum;
  }

  Cost capacity_;
  Cost needed_;
  /// The lightest for its value first.
  std::vector<Item> items_;
  std::map<Cost, Group> groups_;
};

}  // namespace

bool add_implied_row(Log& log, const Inequality& row, const Inequality& implied) {
  KnapsackProof proof(row, implied);
  if (!proof.is_short()) return false;
  const ConstraintId given = log.id_of_row(row);
  Constraint claim{{}, implied.at_least};
  for (const auto& [coefficient, literal] : implied.terms) claim.terms.push_back({coefficient, literal});
  const Derivation negation = log.suppose_false(claim);
  log.add(implied, log.conclude(proof.write(log, given, negation)));
  return true;
}

}  // namespace clausecut::proof
