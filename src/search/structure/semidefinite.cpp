#include "search/structure/semidefinite.h"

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

void Semidefinite::load(const SquareMatrix<Cost>& matrix) {
  exact_ = &matrix;
  const std::size_t size = matrix.size();
  Cost bits = 0;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < i; ++j) bits |= magnitude(matrix[i][j]);
  }
  for (unit_bits_ = 0; bits >> unit_bits_ != 0;) unit_bits_ += 2;
  unit_ = std::ldexp(1.0, unit_bits_);
  // Converting 64 bits is one instruction; converting 128 is a call.
  const int dropped = std::max(unit_bits_ - 60, 0);
  const float factor = std::ldexp(1.0F, dropped - unit_bits_);
  scaled_.reset(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      scaled_[i][j] = scaled_[j][i] = static_cast<float>(static_cast<std::int64_t>(matrix[i][j] >> dropped)) * factor;
    }
  }
  multipliers_.assign(size, 0);
}

double Semidefinite::sweep(std::span<Direction> directions) {
  double value = 0;
  for (std::size_t i = 0; i < directions.size(); ++i) {
    const float* const row = scaled_[i];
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
  if (!factorise((-goal / unit_ - total) / static_cast<double>(scaled_.size()))) return std::nullopt;
  return bound_from_factor();
}

// Cholesky, by columns, so that the inner loop has no sum to reorder and runs in vector registers.
bool Semidefinite::factorise(double shift) {
  const std::size_t size = scaled_.size();
  factor_.reset(size);
  for (std::size_t i = 0; i < size; ++i) {
    double* const column = factor_[i];
    std::copy(scaled_[i] + i, scaled_[i] + size, column + i);
    column[i] = multipliers_[i] + shift;
    for (std::size_t earlier = 0; earlier < i; ++earlier) {
      const double* const other = factor_[earlier];
      const double entry = other[i];
      for (std::size_t j = i; j < size; ++j) column[j] -= entry * other[j];
    }
    if (!(column[i] > 1e-12)) return false;
    const double scale = 1 / std::sqrt(column[i]);
    for (std::size_t j = i; j < size; ++j) column[j] *= scale;
  }
  return true;
}

// For any matrix L, s'As >= s'(A - LL')s, and no term of that is below minus its magnitude. So the factor only advises.
Cost Semidefinite::bound_from_factor() {
  const std::size_t size = scaled_.size();
  rounded_.reset(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = i; j < size; ++j) {
      const double entry = std::clamp(factor_[i][j], -kLargestFactor, kLargestFactor);
      rounded_[j][i] = static_cast<std::int32_t>(entry * (1 << kFactorBits));
    }
  }
  const int matrix_shift = std::max(2 * kFactorBits - unit_bits_, 0);
  const int product_shift = std::max(unit_bits_ - 2 * kFactorBits, 0);
  Cost loss = 0;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      std::int64_t product = 0;
      for (std::size_t k = 0; k <= j; ++k) product += std::int64_t{rounded_[i][k]} * rounded_[j][k];
      loss += (i == j ? 1 : 2) * magnitude(((*exact_)[i][j] << matrix_shift) - (Cost{product} << product_shift));
    }
  }
  return -(loss >> matrix_shift);
}

Work Semidefinite::sweep_work() const {
  const auto size = static_cast<Work>(scaled_.size());
  return size * (60 + 2 * size);
}

Work Semidefinite::certify_work() const {
  const auto size = static_cast<Work>(scaled_.size());
  return size * size * (20 + size) / 5;
}

}  // namespace clausecut
