#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "clausecut/cost.h"
#include "clausecut/limits.h"

namespace clausecut {

template <typename Value>
class SquareMatrix {
 public:
  /// All zero.
  void reset(std::size_t size) {
    size_ = size;
    values_.assign(size * size, Value{});
  }
  std::size_t size() const { return size_; }
  Value* operator[](std::size_t row) { return values_.data() + row * size_; }
  const Value* operator[](std::size_t row) const { return values_.data() + row * size_; }

 private:
  std::size_t size_ = 0;
  std::vector<Value> values_;
};

/// Bounds the least value of s'As over vectors s of +1 and -1, for a symmetric A with a zero diagonal. The relaxation
/// gives each s_i a unit vector instead, and improves those one at a time (the mixing method of Wang, Chang and
/// Kolter).
class Semidefinite {
 public:
  /// An optimal solution needs about sqrt(2n) dimensions at the most.
  static constexpr std::size_t kRank = 12;
  using Direction = std::array<float, kRank>;

  static float dot(const Direction& a, const Direction& b);

  /// `matrix` must stay as it is until the next call. It may have up to 256 rows.
  void load(const SquareMatrix<Cost>& matrix);
  /// Improves each direction once, and returns an estimate of their value, which falls towards that of the relaxation.
  double sweep(std::span<Direction> directions);
  /// Tries to prove a bound close to `goal`, which must be below the last sweep's value. What it returns is exact.
  std::optional<Cost> certify(double goal);

  /// How hard the other directions pushed this one in the last sweep.
  double strength(std::size_t index) const { return multipliers_[index]; }

  Work sweep_work() const;
  Work certify_work() const;

 private:
  bool factorise(double shift);
  Cost bound_from_factor();

  const SquareMatrix<Cost>* exact_ = nullptr;
  /// The matrix divided by `unit_`, a power of four, so that its entries are below 1.
  SquareMatrix<float> scaled_;
  int unit_bits_ = 0;
  double unit_ = 1;
  /// The length of the force on each direction. At the optimum, A plus these on its diagonal is positive semidefinite.
  std::vector<double> multipliers_;
  SquareMatrix<double> factor_;
  SquareMatrix<std::int32_t> rounded_;
};

}  // namespace clausecut
