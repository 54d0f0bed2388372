#pragma once

#include <optional>
#include <vector>

#include "clausecut/separator.h"
#include "model/row_sum.h"
#include "proof/log.h"

namespace clausecut {

/// A separator that counts its effort, so that a search can give it as much as it earns.
class MeteredSeparator : public Separator {
 public:
  std::vector<Inequality> separate(const SeparationContext& context) final { return find(context.point, kDefaultWork); }
  /// Spends about `budget` at most.
  virtual std::vector<Inequality> find(Point point, Work budget) = 0;
  /// Adds to `proof` the `cut` that the last find() returned at `index`, for the same `point`. False if it cannot.
  virtual bool prove(const Inequality& cut, std::size_t index, Point point, proof::Log& proof) = 0;
  Work work() const { return work_; }

 protected:
  void spend(Work work) { work_ += work; }

 private:
  static constexpr Work kDefaultWork = 30'000'000;

  Work work_ = 0;
};

/// One whose cuts are dropped under a proof.
class UnprovedSeparator : public MeteredSeparator {
 public:
  bool prove(const Inequality& /*cut*/, std::size_t /*index*/, Point /*point*/, proof::Log& /*proof*/) final {
    return false;
  }
};

inline bool is_fractional(double value) { return std::min(value, 1 - value) > kIntegralityTolerance; }

/// The distance by which `cut` passes `point`; negative if the point satisfies it.
double efficacy(const Inequality& cut, Point point);

/// A row that follows from `sum`, with numbers that suit floating point, and that loses little at `point`.
Inequality tame_cut(RowSum& sum, Point point);

}  // namespace clausecut
