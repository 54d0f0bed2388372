#include "cuts/cover_separator.h"

#include <algorithm>

#include "model/row.h"
#include "proof/knapsack.h"

namespace clausecut {
namespace {

constexpr double kLeastCoverViolation = 0.01;

struct KnapsackItem {
  std::int64_t weight;
  Literal literal;
  double value;
};

/// An inequality "the coefficients of the packed items add up to at most `most_`" that grows an item at a time. It
/// holds for the items so far in a knapsack of `capacity_`.
class Lifting {
 public:
  Lifting(std::span<const KnapsackItem> cover, std::int64_t capacity, std::int64_t full_capacity)
      : capacity_(capacity), full_capacity_(full_capacity), most_(std::ssize(cover) - 1) {
    for (const KnapsackItem& item : cover) take(item, 1);
  }

  /// For an item that was left out so far.
  void lift_up(const KnapsackItem& item) {
    take(item, item.weight > capacity_ ? most_ : most_ - best_within(capacity_ - item.weight));
  }

  /// For an item whose room was set aside so far.
  void lift_down(const KnapsackItem& item) {
    capacity_ += item.weight;
    const std::int64_t coefficient = std::max<std::int64_t>(best_within(capacity_) - most_, 0);
    most_ += coefficient;
    take(item, coefficient);
  }

  double violation() const { return activity_ - static_cast<double>(most_); }
  Inequality cut() const { return normal_row({negated_, -most_}); }
  Work work() const { return work_; }

 private:
  std::int64_t best_within(std::int64_t capacity) const {
    return std::ranges::upper_bound(lightest_, capacity) - lightest_.begin() - 1;
  }

  void take(const KnapsackItem& item, std::int64_t coefficient) {
    work_ += 15;
    if (coefficient == 0) return;
    negated_.push_back({-coefficient, item.literal});
    activity_ += static_cast<double>(coefficient) * item.value;
    const auto old_size = std::ssize(lightest_);
    lightest_.resize(old_size + coefficient);
    for (auto value = std::ssize(lightest_) - 1; value > 0; --value) {
      const std::int64_t with = lightest_[std::max<std::int64_t>(value - coefficient, 0)] + item.weight;
      lightest_[value] = value < old_size ? std::min(lightest_[value], with) : with;
    }
    work_ += std::ssize(lightest_);
    while (lightest_.back() > full_capacity_) lightest_.pop_back();
  }

  std::int64_t capacity_;
  std::int64_t full_capacity_;
  std::int64_t most_;
  std::vector<Term> negated_;
  double activity_ = 0;
  /// By value: the least weight of a set of items whose coefficients add up to at least that.
  std::vector<std::int64_t> lightest_{0};
  Work work_ = 0;
};

/// Moves a minimal set of `items` that exceeds `capacity` to the front, and returns its size; 0 if there is none.
std::size_t find_cover(std::vector<KnapsackItem>& items, std::int64_t capacity) {
  std::size_t size = 0;
  for (; size < items.size() && capacity >= 0; ++size) capacity -= items[size].weight;
  if (capacity >= 0) return 0;
  for (std::size_t index = size; index-- > 0;) {
    if (capacity + items[index].weight >= 0) continue;
    capacity += items[index].weight;
    const auto place = items.begin() + static_cast<std::ptrdiff_t>(index);
    std::rotate(place, place + 1, items.begin() + static_cast<std::ptrdiff_t>(size--));
  }
  return size;
}

std::optional<Inequality> lifted_cover(const Inequality& row, Point point, Work budget, Work& work) {
  std::vector<KnapsackItem> packed;
  std::vector<KnapsackItem> partial;
  std::vector<KnapsackItem> absent;
  const std::int64_t room = room_of(row);
  std::int64_t capacity = room;
  for (const auto& [weight, literal] : row.terms) {
    const double value = value_at(point, ~literal);
    (is_fractional(value) ? partial : value > 0.5 ? packed : absent).push_back({weight, ~literal, value});
    if (!is_fractional(value) && value > 0.5) capacity -= weight;
  }
  work += 100 + 8 * std::ssize(row.terms) + 30 * std::ssize(partial);
  std::ranges::stable_sort(partial, std::greater{}, &KnapsackItem::value);
  const std::size_t size = find_cover(partial, capacity);
  if (size == 0) return std::nullopt;

  Lifting lifting({partial.data(), size}, capacity, room);
  for (const KnapsackItem& item : std::span(partial).subspan(size)) lifting.lift_up(item);
  const bool violated = lifting.violation() >= kLeastCoverViolation;
  if (violated) {
    std::ranges::stable_sort(packed, {}, &KnapsackItem::weight);
    std::ranges::stable_sort(absent, std::greater{}, &KnapsackItem::weight);
    for (; !packed.empty() && lifting.work() < budget; packed.pop_back()) lifting.lift_down(packed.back());
    for (auto item = absent.begin(); item != absent.end() && lifting.work() < budget; ++item) lifting.lift_up(*item);
    work += 60 * std::ssize(row.terms);
  }
  work += lifting.work();
  return violated && packed.empty() ? std::optional(lifting.cut()) : std::nullopt;
}

}  // namespace

CoverSeparator::CoverSeparator(std::span<const Inequality> rows) {
  for (const Inequality& row : rows) {
    if (room_of(row) + row.at_least > std::ssize(row.terms)) rows_.push_back(&row);
  }
}

std::vector<Inequality> CoverSeparator::find(Point point, Work budget) {
  std::vector<Inequality> cuts;
  sources_.clear();
  Work work = 0;
  for (std::size_t tried = 0; tried < rows_.size() && work < budget; ++tried) {
    cursor_ = (cursor_ + 1) % rows_.size();
    if (std::optional<Inequality> cut = lifted_cover(*rows_[cursor_], point, budget, work)) {
      cuts.push_back(std::move(*cut));
      sources_.push_back(rows_[cursor_]);
    }
  }
  spend(work);
  return cuts;
}

bool CoverSeparator::prove(const Inequality& cut, std::size_t index, Point /*point*/, proof::Log& proof) {
  return proof::add_implied_row(proof, *sources_[index], cut);
}

}  // namespace clausecut
