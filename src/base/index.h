#pragma once

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace clausecut {

/// A fixed list of values for each key from 0, end to end in one array: the occurrences of each literal, for example.
template <typename Value>
class Index {
 public:
  Index() = default;
  /// `enumerate(enter)` must call `enter(key, value)` for each entry. It runs twice, and must do the same both times.
  /// Each list has its values in the reverse of that order.
  template <typename Enumerate>
  Index(std::size_t keys, Enumerate enumerate) : starts_(keys + 1) {
    enumerate([&](std::size_t key, const Value& /*value*/) { ++starts_[key]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    values_.resize(starts_.back());
    enumerate([&](std::size_t key, const Value& value) { values_[--starts_[key]] = value; });
  }

  std::size_t key_count() const { return starts_.size() - 1; }
  /// Of all lists together.
  std::size_t size() const { return values_.size(); }
  std::span<const Value> operator[](std::size_t key) const {
    return {values_.data() + starts_[key], values_.data() + starts_[key + 1]};
  }

 private:
  std::vector<std::size_t> starts_{0};
  std::vector<Value> values_;
};

}  // namespace clausecut
