#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engines/special/lookahead/batch.h"
#include "engines/special/lookahead/lane_formula.h"

namespace clausecut {

/// The steps of a look-ahead on all nodes of a batch at once. All arithmetic is in integers and each slot has its own
/// lane, so the results do not depend on the width of the vectors.
class Kernel {
 public:
  Kernel() = default;
  Kernel(const Kernel&) = delete;
  Kernel& operator=(const Kernel&) = delete;
  virtual ~Kernel() = default;

  /// Adds to `truth` what each row implies, and sets `cost`.
  virtual void price(Batch& batch) = 0;
  /// Adds to `truth` the negation of each free literal that weighs more than the allowance.
  virtual void harden(Batch& batch) = 0;
  /// Sets `dual_bound`, and adds to `truth` what the allowance and the reduced costs force.
  virtual void ascend(Batch& batch, int passes) = 0;
  /// The values behind the last dual bound of `slot`, by clause.
  virtual void read_duals(std::size_t slot, std::span<std::int16_t> duals) const = 0;
  /// Sets `probes`, and adds to `truth` pure literals that cost nothing. If ascend() came just before, its reduced
  /// costs can guide the choice.
  virtual void choose(Batch& batch, int passes, bool guided) = 0;
  /// Propagates all probes through `sweeps` passes over the formula. Sets `failed` and `children`, and adds to `truth`
  /// the negations of failed probes and what both children have.
  virtual void probe(Batch& batch, int sweeps) = 0;
};

/// Instruction sets, best first. Every processor has the last.
enum class VectorTarget { kAvx512, kAvx2, kSse4, kNeon, kNone };

/// Those that this build and this processor have, best first.
std::vector<VectorTarget> vector_targets();

/// The best of them that the environment variable CLAUSECUT_SIMD allows. Throws std::invalid_argument if that is set
/// to a name that is not known.
VectorTarget chosen_vector_target();

/// `formula` must outlive the kernel.
std::unique_ptr<Kernel> make_kernel(const LaneFormula& formula, VectorTarget target);

}  // namespace clausecut
