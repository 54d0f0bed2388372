#include "search/lookahead/kernel.h"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <string_view>

// Highway includes this file once for each instruction set. Those whose vectors have no fixed size are left out.
#undef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/lookahead/kernel.cpp"
#include <hwy/foreach_target.h>
// This comment keeps the formatter from moving the next lines above foreach_target.h.
#include <hwy/highway.h>

#include "search/lookahead/ascend-inl.h"
#include "search/lookahead/probe-inl.h"
#include "search/lookahead/score-inl.h"

HWY_BEFORE_NAMESPACE();
namespace clausecut::HWY_NAMESPACE {

class VectorKernel : public Kernel {
 public:
  explicit VectorKernel(const LaneFormula& formula)
      : formula_(formula), ascent_(formula_), scorer_(formula_), prober_(formula_) {}

  void price(Batch& batch) override {
    for (std::size_t slot = 0; slot < kSlots; slot += kLanes) HWY_NAMESPACE::price(formula_.lanes, batch, slot);
  }

  void harden(Batch& batch) override {
    for (std::size_t slot = 0; slot < kSlots; slot += kLanes) HWY_NAMESPACE::harden(formula_.lanes, batch, slot);
  }

  void ascend(Batch& batch, int passes) override {
    for (std::size_t slot = 0; slot < kSlots; slot += kLanes) ascent_.ascend(batch, slot, passes);
  }

  void choose(Batch& batch, int passes, bool guided) override {
    for (std::size_t slot = 0; slot < kSlots; slot += kLanes) {
      const Rows<std::uint16_t> urges = ascent_.urges(slot);
      scorer_.choose(batch, slot, passes, guided ? &urges : nullptr);
    }
  }

  void probe(Batch& batch, int sweeps) override {
    for (std::size_t slot = 0; slot < kSlots; slot += kLanes) prober_.probe(batch, slot, sweeps);
  }

 private:
  RowFormula formula_;
  DualAscent ascent_;
  Scorer scorer_;
  Prober prober_;
};

std::unique_ptr<Kernel> make_vector_kernel(const LaneFormula& formula) {
  return std::make_unique<VectorKernel>(formula);
}

}  // namespace clausecut::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace clausecut {

HWY_EXPORT(make_vector_kernel);

std::vector<std::int64_t> vector_targets() {
  // Asking the processor is slow in a virtual machine, and the answer never changes.
  static const std::vector<std::int64_t> kTargets = hwy::SupportedAndGeneratedTargets();
  return kTargets;
}

std::int64_t chosen_vector_target() {
  const std::vector<std::int64_t> targets = vector_targets();
  const char* const setting = std::getenv("CLAUSECUT_SIMD");
  const std::string_view name = setting == nullptr ? "" : setting;
  if (name.empty() || name == "avx512") return targets.front();
  if (name == "none") return targets.back();
  if (name != "avx2" && name != "sse4") {
    throw std::invalid_argument("CLAUSECUT_SIMD is '" + std::string(name) +
                                "', but must be avx512, avx2, sse4 or none");
  }
  // Highway gives better targets lower bits.
  const auto allowed = std::ranges::lower_bound(targets, name == "avx2" ? HWY_AVX2 : HWY_SSE4);
  return allowed == targets.end() ? targets.back() : *allowed;
}

std::unique_ptr<Kernel> make_kernel(const LaneFormula& formula, [[maybe_unused]] std::int64_t target) {
#if (HWY_TARGETS & (HWY_TARGETS - 1)) == 0
  return HWY_DYNAMIC_DISPATCH(make_vector_kernel)(formula);
#else
  hwy::ChosenTarget choice;  // our own: Highway's is shared with the rest of the process
  choice.Update(target);
  return HWY_DISPATCH_TABLE(make_vector_kernel)[choice.GetIndex()](formula);
#endif
}

}  // namespace clausecut
#endif
