#pragma once

#include <cstdint>
#include <vector>

#include "clausecut/literal.h"

namespace clausecut::sat {

/// Variables in a binary heap, by how much they took part in recent conflicts (VSIDS).
class ActivityHeap {
 public:
  /// `activity` is small, and orders the variables that no conflict has touched.
  void add_variable(double activity) {
    activities_.push_back(activity);
    positions_.push_back(kAbsent);
    insert(static_cast<Variable>(positions_.size() - 1));
  }

  void insert(Variable variable) {
    if (positions_[variable] != kAbsent) return;
    heap_.push_back(variable);
    sift_up(variable, heap_.size() - 1);
  }

  Variable top() const { return heap_.front(); }
  double activity(Variable variable) const { return activities_[variable]; }

  /// In units of the next bump.
  double share(Variable variable) const { return activities_[variable] / increment_; }

  void pop() {
    positions_[heap_.front()] = kAbsent;
    const Variable last = heap_.back();
    heap_.pop_back();
    if (!heap_.empty()) sift_down(last);
  }

  void bump(Variable variable) {
    activities_[variable] += increment_;
    if (positions_[variable] != kAbsent) sift_up(variable, positions_[variable]);
  }

  /// Ages all activities by `factor`, by making later bumps larger.
  void decay(double factor) {
    increment_ /= factor;
    if (increment_ < kRescaleAt) return;
    for (double& activity : activities_) activity = activity < 1 / kRescaleAt ? 0 : activity / kRescaleAt;
    increment_ /= kRescaleAt;
  }

 private:
  static constexpr std::uint32_t kAbsent = ~0U;
  static constexpr double kRescaleAt = 1e150;

  void place(Variable variable, std::size_t position) {
    heap_[position] = variable;
    positions_[variable] = static_cast<std::uint32_t>(position);
  }

  void sift_up(Variable variable, std::size_t position) {
    while (position > 0 && activities_[heap_[(position - 1) / 2]] < activities_[variable]) {
      place(heap_[(position - 1) / 2], position);
      position = (position - 1) / 2;
    }
    place(variable, position);
  }

  void sift_down(Variable variable) {
    std::size_t position = 0;
    for (std::size_t child = 1; child < heap_.size(); child = 2 * position + 1) {
      if (child + 1 < heap_.size() && activities_[heap_[child + 1]] > activities_[heap_[child]]) ++child;
      if (activities_[heap_[child]] <= activities_[variable]) break;
      place(heap_[child], position);
      position = child;
    }
    place(variable, position);
  }

  std::vector<double> activities_;
  std::vector<Variable> heap_;
  std::vector<std::uint32_t> positions_;
  double increment_ = 1;
};

}  // namespace clausecut::sat
