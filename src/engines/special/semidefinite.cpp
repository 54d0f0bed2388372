#include "engines/special/semidefinite.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <numeric>

namespace clausecut {
namespace {

/// How far past its best position a direction is moved. It speeds up convergence, as in successive over-relaxation.
constexpr float kOvershoot = 0.5F;
/// Fractional bits of the rounded factor. Its entries are below kLargestFactor, so 256 products fit in 63 bits.
constexpr int kFactorBits = 22;
constexpr double kLargestFactor = 30;

Cost magnitude(Cost value) { return value < 0 ? -value : value; }

/// The sum of the directions times their factors. Left to itself the compiler vectorises the wrong loop.
Semidefinite::Direction combine(std::span<const Semidefinite::Direction> directions, const float* factors) {
  using Quad = float __attribute__((vector_size(16)));
  Quad sums[Semidefinite::kRank / 4] = {};
  for (const Semidefinite::Direction& direction : directions) {
    for (std::size_t part = 0; part < std::size(sums); ++part) {
      Quad quad;
      std::memcpy(&quad, &direction[4 * part], sizeof quad);
      sums[part] += *factors * quad;
    }
    ++factors;
  }
  return std::bit_cast<Semidefinite::Direction>(sums);
}

}  // namespace

float Semidefinite::dot(const Direction& a, const Direction& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0F);
}

void Semidefinite::load(const Matrix<Cost>& matrix) {
  exact_ = &matrix;
  const Eigen::Index size = matrix.cols();
  Cost bits = 0;
  for (Eigen::Index i = 0; i < size; ++i) {
    for (Eigen::Index j = 0; j < i; ++j) bits |= magnitude(matrix(j, i));
  }
  for (unit_bits_ = 0; bits >> unit_bits_ != 0;) unit_bits_ += 2;
  unit_ = std::ldexp(1.0, unit_bits_);
  // Converting 64 bits is one instruction; converting 128 is a call.
  const int dropped = std::max(unit_bits_ - 60, 0);
  const float factor = std::ldexp(1.0F, dropped - unit_bits_);
  scaled_.setZero(size, size);
  for (Eigen::Index i = 0; i < size; ++i) {
    for (Eigen::Index j = 0; j < i; ++j) {
      scaled_(i, j) = scaled_(j, i) = static_cast<float>(static_cast<std::int64_t>(matrix(j, i) >> dropped)) * factor;
    }
  }
  multipliers_.assign(size, 0);
}

double Semidefinite::sweep(std::span<Direction> directions) {
  double value = 0;
  for (std::size_t i = 0; i < directions.size(); ++i) {
    const float* const row = scaled_.col(static_cast<Eigen::Index>(i)).data();
    const Direction before = combine(directions.first(i), row);
    Direction force = combine(directions.subspan(i + 1), row + i + 1);
    for (std::size_t k = 0; k < kRank; ++k) force[k] += before[k];
    const float strength = std::sqrt(dot(force, force));
    multipliers_[i] = strength;
    Direction& direction = directions[i];
    if (strength > 1e-12F) {
      const float pull = (1 + kOvershoot) / strength;
      for (std::size_t k = 0; k < kRank; ++k) direction[k] = -pull * force[k] - kOvershoot * direction[k];
      const float shrink = 1 / std::sqrt(dot(direction, direction));
      for (float& coordinate : direction) coordinate *= shrink;
    }
    value += 2 * dot(direction, before);
  }
  return value * unit_;
}

// If A + diag(d) is positive semidefinite, then s'As >= -sum(d). The multipliers are raised until that is the goal.
std::optional<Cost> Semidefinite::certify(double goal) {
  const double total = std::accumulate(multipliers_.begin(), multipliers_.end(), 0.0);
  if (!factorise((-goal / unit_ - total) / static_cast<double>(scaled_.cols()))) return std::nullopt;
  return bound_from_factor();
}

bool Semidefinite::factorise(double shift) {
  factor_ = scaled_.cast<double>();
  factor_.diagonal() = Eigen::VectorXd::Map(multipliers_.data(), factor_.rows()).array() + shift;
  return Eigen::LLT<Eigen::Ref<Matrix<double>>>(factor_).info() == Eigen::Success && factor_.allFinite();
}

// For any matrix L, s'As >= s'(A - LL')s, and no term of that is below minus its magnitude. So the factor only advises.
Cost Semidefinite::bound_from_factor() {
  rounded_ = (factor_.transpose().cwiseMax(-kLargestFactor).cwiseMin(kLargestFactor) * (1 << kFactorBits))
                 .cast<std::int64_t>();
  const int matrix_shift = std::max(2 * kFactorBits - unit_bits_, 0);
  const int product_shift = std::max(unit_bits_ - 2 * kFactorBits, 0);
  Cost loss = 0;
  for (Eigen::Index i = 0; i < rounded_.cols(); ++i) {
    for (Eigen::Index j = 0; j <= i; ++j) {
      const std::int64_t product = rounded_.col(i).head(j + 1).dot(rounded_.col(j).head(j + 1));
      loss += (i == j ? 1 : 2) * magnitude(((*exact_)(j, i) << matrix_shift) - (Cost{product} << product_shift));
    }
  }
  return -(loss >> matrix_shift);
}

Work Semidefinite::sweep_work() const {
  const auto size = static_cast<Work>(scaled_.cols());
  return size * (60 + 2 * size);
}

Work Semidefinite::certify_work() const {
  const auto size = static_cast<Work>(scaled_.cols());
  return size * size * (20 + size) / 5;
}

}  // namespace clausecut
