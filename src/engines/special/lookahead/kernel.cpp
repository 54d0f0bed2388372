#include "engines/special/lookahead/kernel.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <string_view>

// Highway includes this file once for each of these instruction sets.
#undef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_NEON | HWY_EMU128 | HWY_SCALAR))
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/special/lookahead/kernel.cpp"
#include <hwy/foreach_target.h>
// This comment keeps the formatter from moving the next lines above foreach_target.h.
#include <hwy/highway.h>

#include "engines/special/lookahead/ascend-inl.h"
#include "engines/special/lookahead/probe-inl.h"
#include "engines/special/lookahead/score-inl.h"

HWY_BEFORE_NAMESPACE();
namespace clausecut::HWY_NAMESPACE {

class VectorKernel : public Kernel {
 public:
  explicit VectorKernel(const LaneFormula& formula)
      : formula_(formula), ascent_(formula_), scorer_(formula_), prober_(formula_) {}

  void price(Batch& batch) override {
    for (std::size_t slot = 0; slot < kSlots; slot += kLanes) {
      for (const Inequality& row : formula_.lanes.rows) propagate_row(row, batch, slot);
      HWY_NAMESPACE::price(formula_.lanes, batch, slot);
    }
  }

  void harden(Batch& batch) override {
    for (std::size_t slot = 0; slot < kSlots; slot += kLanes) HWY_NAMESPACE::harden(formula_.lanes, batch, slot);
  }

  void ascend(Batch& batch, int passes) override {
    for (std::size_t slot = 0; slot < kSlots; slot += kLanes) ascent_.ascend(batch, slot, passes);
  }

  void read_duals(std::size_t slot, std::span<std::int16_t> duals) const override {
    for (std::size_t clause = 0; clause < duals.size(); ++clause) duals[clause] = ascent_.dual(slot, clause);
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

namespace {

using KernelFactory = std::unique_ptr<Kernel> (*)(const LaneFormula&);

// Only Highway's headers are used. Its own dispatch is in its shared library, which spends milliseconds calibrating a
// timer when it is loaded: longer than many problems take.
constexpr std::array<KernelFactory, 5> kKernelFactories{
    HWY_CHOOSE_AVX3(make_vector_kernel), HWY_CHOOSE_AVX2(make_vector_kernel), HWY_CHOOSE_SSE4(make_vector_kernel),
    HWY_CHOOSE_NEON(make_vector_kernel), HWY_CHOOSE_FALLBACK(make_vector_kernel)};
constexpr std::array<std::string_view, 5> kTargetNames{"avx512", "avx2", "sse4", "neon", "none"};

bool processor_has([[maybe_unused]] VectorTarget target) {
#if HWY_ARCH_X86
  const bool sse4 = __builtin_cpu_supports("sse4.2");
  const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  if (target == VectorTarget::kSse4) return sse4;
  if (target == VectorTarget::kAvx2) return avx2;
  if (target == VectorTarget::kAvx512) return avx512;
#endif
  return true;
}

}  // namespace

std::vector<VectorTarget> vector_targets() {
  std::vector<VectorTarget> targets;
  for (std::size_t index = 0; index < kKernelFactories.size(); ++index) {
    const auto target = static_cast<VectorTarget>(index);
    if (kKernelFactories[index] != nullptr && processor_has(target)) targets.push_back(target);
  }
  return targets;
}

VectorTarget chosen_vector_target() {
  const std::vector<VectorTarget> targets = vector_targets();
  const char* const setting = std::getenv("CLAUSECUT_SIMD");
  if (setting == nullptr || *setting == '\0') return targets.front();
  const auto* const name = std::ranges::find(kTargetNames, setting);
  if (name == kTargetNames.end()) {
    throw std::invalid_argument("CLAUSECUT_SIMD is '" + std::string(setting) +
                                "', but must be avx512, avx2, sse4, neon or none");
  }
  return *std::ranges::lower_bound(targets, static_cast<VectorTarget>(name - kTargetNames.begin()));
}

std::unique_ptr<Kernel> make_kernel(const LaneFormula& formula, VectorTarget target) {
  return kKernelFactories[static_cast<std::size_t>(target)](formula);
}

}  // namespace clausecut
#endif
