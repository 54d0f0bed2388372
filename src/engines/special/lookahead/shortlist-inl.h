// Compiled once for each instruction set: see kernel.cpp.
#if defined(CLAUSECUT_SHORTLIST_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CLAUSECUT_SHORTLIST_INL_H
#undef CLAUSECUT_SHORTLIST_INL_H
#else
#define CLAUSECUT_SHORTLIST_INL_H
#endif

#include "engines/special/lookahead/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace clausecut::HWY_NAMESPACE {

/// Keeps, in each lane, the variable to branch on and the literals most likely to fail.
class Shortlist {
 public:
  /// The best branch so far. The caller holds it, so that it stays in registers.
  struct Leader {
    U16 key;
    U16 literal;
  };

  Shortlist() : keys_(kBuckets + kKept), literals_(kBuckets) {}

  void clear() const {
    for (std::size_t index = 0; index < kBuckets + kKept; ++index) keys_.scratch().set(row_of(index), hn::Zero(kU16));
  }

  /// Takes the scores of a variable's literals, of which `index` is the first. A good branch has a high product. Its
  /// likelier literal is the better first child, and the negation of that is the one that may fail.
  HWY_INLINE void offer(std::size_t index, hn::Mask<decltype(kU16)> free, U16 first, U16 second, Leader& leader) const {
    const U16 likelier = hn::Sub(splat(index), hn::VecFromMask(kU16, hn::Gt(second, first)));
    const U16 product = hn::IfThenElseZero(free, hn::Max(hn::MulHigh(first, second), splat(1)));
    leader.literal = hn::IfThenElse(hn::Gt(product, leader.key), likelier, leader.literal);
    leader.key = hn::Max(leader.key, product);

    // A full sort would cost more than the probing, so only the best of each bucket goes on to it. Key 0 never does.
    const U16 bonus = hn::MulHigh(hn::Min(first, second), splat(kProbeBalance));
    const U16 key = hn::IfThenElseZero(free, hn::SaturatedAdd(hn::Max(first, second), bonus));
    const Rows<std::uint16_t> keys = keys_.scratch();
    const Rows<std::uint16_t> literals = literals_.scratch();
    const std::size_t row = row_of(index / 2 % kBuckets);
    literals.set(row, hn::IfThenElse(hn::Gt(key, keys[row]), hn::Xor(likelier, splat(1)), literals[row]));
    keys.set(row, hn::Max(key, keys[row]));
  }

  void write_probes(Batch& batch, std::size_t slot, U16 branch) const {
    const Rows<std::uint16_t> keys = keys_.scratch();
    const Rows<std::uint16_t> literals = literals_.scratch();
    const U16 sibling = hn::IfThenElse(hn::Eq(branch, splat(Batch::kNoProbe)), branch, hn::Xor(branch, splat(1)));
    hn::StoreU(branch, kU16, &batch.probes[0][slot]);
    hn::StoreU(sibling, kU16, &batch.probes[1][slot]);

    // An insertion sort on keys whose low bits name their bucket.
    for (std::size_t bucket = 0; bucket < kBuckets; ++bucket) {
      const auto probed_anyway = hn::Lt(hn::Xor(literals[row_of(bucket)], branch), splat(2));
      U16 key =
          hn::OrAnd(splat(bucket), hn::IfThenZeroElse(probed_anyway, keys[row_of(bucket)]), splat(~(kBuckets - 1)));
      for (std::size_t rank = 0; rank < kKept; ++rank) {
        const U16 held = keys[row_of(kBuckets + rank)];
        keys.set(row_of(kBuckets + rank), hn::Max(held, key));
        key = hn::Min(held, key);
      }
    }
    for (std::size_t rank = 0; rank < kKept; ++rank) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const std::size_t key = keys.at(row_of(kBuckets + rank), lane);
        batch.probes[2 + rank][slot + lane] =
            key < kBuckets ? Batch::kNoProbe : literals.at(row_of(key % kBuckets), lane);
      }
    }
  }

 private:
  static constexpr std::size_t kBuckets = 64;
  static constexpr std::size_t kKept = kProbes - 2;
  /// Of 2^16: how much a probe's rank owes to its negation, since a failure is worth more if that propagates too.
  static constexpr std::uint16_t kProbeBalance = 24000;

  Table<std::uint16_t> keys_;
  Table<std::uint16_t> literals_;
};

}  // namespace clausecut::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
