#pragma once

#include <Eigen/Core>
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
using Matrix = Eigen::Matrix<Value, Eigen::Dynamic, Eigen::Dynamic>;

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
  void load(const Matrix<Cost>& matrix);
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

  const Matrix<Cost>* exact_ = nullptr;
  /// The matrix divided by `unit_`, a power of four, so that its entries are below 1.
  Matrix<float> scaled_;
  int unit_bits_ = 0;
  double unit_ = 1;
  /// The length of the force on each direction. At the optimum, A plus these on its diagonal is positive semidefinite.
  std::vector<double> multipliers_;
  /// The Cholesky factor is its lower triangle. The rounded one is transposed.
  Matrix<double> factor_;
  Matrix<std::int64_t> rounded_;
};

}  // namespace clausecut
