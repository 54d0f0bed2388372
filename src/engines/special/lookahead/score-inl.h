// Compiled once for each instruction set: see kernel.cpp.
#if defined(CLAUSECUT_SCORE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CLAUSECUT_SCORE_INL_H
#undef CLAUSECUT_SCORE_INL_H
#else
#define CLAUSECUT_SCORE_INL_H
#endif

#include <cmath>

#include "engines/special/lookahead/lanes-inl.h"
#include "engines/special/lookahead/shortlist-inl.h"

HWY_BEFORE_NAMESPACE();
namespace clausecut::HWY_NAMESPACE {

/// Recursively weighted literal scores. The score of a literal guesses how likely it is to be true: the sum, over its
/// clauses, of the product of the scores of the other literals' negations. An assigned literal has score 0 or
/// kCertain, so the formula never needs to be reduced. Each slot goes on from the scores of its last node.
class Scorer {
 public:
  explicit Scorer(const RowFormula& formula)
      : formula_(formula),
        scores_(formula.literal_count() + 1),
        wide_support_(formula.literal_count()),
        prefixes_(formula.widest()) {
    gains_.fill(kUnitGain);
    corrections_.fill(kUnitGain);
  }

  /// `urges`, if given, adds to the support of each literal.
  void choose(Batch& batch, std::size_t slot, int passes, const Rows<std::uint16_t>* urges) {
    restart(batch, slot);
    score_relaxations(batch, slot, urges);
    for (int pass = 1; pass < passes; ++pass) {
      update<false>(batch, slot, urges);
      correct(slot);
    }
    update<true>(batch, slot, urges);
  }

 private:
  /// Scores have 14 fractional bits; their products, and the sums of those, have 12.
  static constexpr std::uint16_t kCertain = (1U << 14) - 1;
  /// The least score of a free literal. No product of two is zero, so no support means no open clause.
  static constexpr std::uint16_t kLeast = 256;
  /// The mean score of a free literal. The lower it is, the more a short clause counts against a long one.
  static constexpr std::uint16_t kMean = 3300;
  /// What every literal has without any clause. It damps the recursion.
  static constexpr std::uint16_t kBaseSupport = 180;
  /// Where the bound closes the nodes, long chains of clauses say less about them.
  static constexpr std::uint16_t kGuidedBaseSupport = 700;
  /// For soft clauses, by scaled weight. Their urge, at the greatest gain, comes on top.
  static constexpr int kLeastFirmness = 300;
  static constexpr int kFirmnessPerWeight = 2;
  /// Factors have 11 fractional bits.
  static constexpr int kGainHeadroom = 5;
  static constexpr std::uint16_t kUnitGain = 1U << (16 - kGainHeadroom);
  /// Sums over this many variables fit in 16 bits.
  static constexpr std::size_t kBlock = 32;

  static HWY_INLINE U16 amplify(U16 value, U16 gain) {
    const U16 product = hn::Min(hn::MulHigh(value, gain), splat(kCertain >> kGainHeadroom));
    return hn::Max(hn::ShiftLeft<kGainHeadroom>(product), splat(kLeast));
  }

  /// Like amplify(), but with all 16 bits, so that the best candidates do not tie at the cap.
  static HWY_INLINE U16 widen(U16 value, U16 gain) {
    return hn::ShiftLeft<kGainHeadroom>(hn::Min(hn::MulHigh(value, gain), splat(0xffff >> kGainHeadroom)));
  }

  /// Takes on the assignments of the batch. A variable that was assigned and is now free starts from the mean.
  void restart(const Batch& batch, std::size_t slot) const {
    const Rows<std::uint16_t> scores = scores_.group(slot);
    const U16 correction = hn::LoadU(kU16, &corrections_[slot]);
    const U16 mean = splat(kMean);
    scores.set(row_of(formula_.lanes.always()), splat(kCertain));
    for (std::size_t index = 0; index < formula_.decision_literal_count(); index += 2) {
      const U16 is_positive = members(batch.truth, slot, index);
      const U16 is_negative = members(batch.truth, slot, index + 1);
      const U16 assigned = hn::Or(is_positive, is_negative);
      const U16 positive = scores[row_of(index)];
      const U16 negative = scores[row_of(index + 1)];
      const auto stale = hn::Eq(hn::Min(positive, negative), hn::Zero(kU16));
      const U16 if_free = hn::IfThenElse(stale, mean, amplify(positive, correction));
      const U16 negation_if_free = hn::IfThenElse(stale, mean, amplify(negative, correction));
      scores.set(row_of(index), hn::OrAnd(hn::AndNot(assigned, if_free), is_positive, splat(kCertain)));
      scores.set(row_of(index + 1), hn::OrAnd(hn::AndNot(assigned, negation_if_free), is_negative, splat(kCertain)));
    }
  }

  /// A soft clause counts for a part of a hard one: the score of leaving it unrelaxed.
  void score_relaxations(const Batch& batch, std::size_t slot, const Rows<std::uint16_t>* urges) const {
    const Rows<std::uint16_t> scores = scores_.group(slot);
    for (std::size_t index = formula_.decision_literal_count(); index < formula_.literal_count(); index += 2) {
      U16 firmness = splat(kLeastFirmness + kFirmnessPerWeight * formula_.lanes.scaled_weights[index]);
      if (urges)
        firmness =
            hn::Min(splat(kCertain), hn::SaturatedAdd(firmness, amplify((*urges)[row_of(index + 1)], splat(0xffff))));
      const U16 unless_relaxed = hn::AndNot(members(batch.truth, slot, index), firmness);
      scores.set(row_of(index + 1), hn::OrAnd(unless_relaxed, members(batch.truth, slot, index + 1), splat(kCertain)));
    }
  }

  /// Brings the mean score of the free literals back to kMean. Without this the recursion would blow up or die out.
  void correct(std::size_t slot) const {
    const Rows<std::uint16_t> scores = scores_.group(slot);
    const U16 correction = hn::LoadU(kU16, &corrections_[slot]);
    for (std::size_t index = 0; index < formula_.decision_literal_count(); index += 2) {
      const U16 positive = scores[row_of(index)];
      const U16 negative = scores[row_of(index + 1)];
      const auto free = is_free(positive, negative);
      scores.set(row_of(index), hn::IfThenElse(free, amplify(positive, correction), positive));
      scores.set(row_of(index + 1), hn::IfThenElse(free, amplify(negative, correction), negative));
    }
  }

  /// amplify() gives neither 0 nor kCertain.
  static HWY_INLINE hn::Mask<decltype(kU16)> is_free(U16 positive, U16 negative) {
    return hn::Lt(hn::Max(positive, negative), splat(kCertain));
  }

  static HWY_INLINE U16 pull(Rows<std::uint16_t> scores, U16 support, const Row*& pair, std::size_t count) {
    visit_pairs(pair, count, [&](std::size_t a, std::size_t b) HWY_ATTR {
      support = hn::SaturatedAdd(support, hn::MulHigh(scores[a], scores[b]));
    });
    return support;
  }

  HWY_NOINLINE void support_from_wide_clauses(Rows<std::uint16_t> scores) const {
    const Rows<std::uint16_t> supports = wide_support_.scratch();
    for (std::size_t index = 0; index < formula_.literal_count(); ++index) supports.set(row_of(index), hn::Zero(kU16));
    const auto support = [scores, supports](auto clause, Rows<std::uint16_t> prefixes) HWY_ATTR {
      U16 before = splat(0xffff);
      U16 open = splat(1);  // what a product that underflows must still come to
      for (std::size_t i = 0; i < clause.size(); ++i) {
        const U16 score = scores[negated(clause[i])];
        prefixes.set(row_of(i), before);
        before = hn::MulHigh(before, hn::ShiftLeft<2>(score));
        open = hn::Min(open, score);
      }
      U16 after = splat(0xffff);
      for (std::size_t i = clause.size(); i-- > 0;) {
        const std::size_t row = clause[i];
        const U16 product = hn::Max(hn::ShiftRight<4>(hn::MulHigh(prefixes[row_of(i)], after)), open);
        supports.set(row, hn::SaturatedAdd(supports[row], product));
        after = hn::MulHigh(after, hn::ShiftLeft<2>(scores[negated(row)]));
      }
    };
    for (const std::span<const Row> clause : formula_.wide()) visit_unrolled(clause, prefixes_.scratch(), support);
  }

  /// One pass, in place. The last one also fixes pure literals and picks the probes.
  template <bool kLast>
  HWY_NOINLINE void update(Batch& batch, std::size_t slot, const Rows<std::uint16_t>* urges) {
    const Rows<std::uint16_t> scores = scores_.group(slot);
    const Rows<std::uint16_t> wide_support = wide_support_.scratch();
    const bool wide = !formula_.wide().empty();
    if (wide) support_from_wide_clauses(scores);
    if (kLast) shortlist_.clear();
    const Row* pair = formula_.premises.data();
    const std::uint32_t* const counts = formula_.premise_counts.data();
    const std::uint8_t* const harmless = formula_.lanes.harmless.data();
    const std::size_t literals = formula_.decision_literal_count();
    const U16 gain = hn::LoadU(kU16, &gains_[slot]);
    const U16 zero = hn::Zero(kU16);
    const U16 floor = splat(urges ? kGuidedBaseSupport : kBaseSupport);
    Shortlist::Leader leader{zero, splat(Batch::kNoProbe)};
    U16 free_count = zero;
    std::array<std::uint32_t, kLanes> totals{};

    for (std::size_t block = 0; block < literals; block += 2 * kBlock) {
      U16 total = zero;
      for (std::size_t index = block; index < std::min(block + 2 * kBlock, literals); index += 2) {
        const std::size_t row = row_of(index);
        const std::size_t other = row_of(index + 1);
        U16 positive = pull(scores, wide ? wide_support[row] : zero, pair, counts[index]);
        U16 negative = pull(scores, wide ? wide_support[other] : zero, pair, counts[index + 1]);
        auto free = is_free(scores[row], scores[other]);
        if (kLast) {
          if (harmless[index] != 0) free = fix_if_pure(batch, slot, index, free, negative);
          if (harmless[index + 1] != 0) free = fix_if_pure(batch, slot, index + 1, free, positive);
        }
        positive = hn::SaturatedAdd(positive, urges ? hn::SaturatedAdd((*urges)[row], floor) : floor);
        negative = hn::SaturatedAdd(negative, urges ? hn::SaturatedAdd((*urges)[other], floor) : floor);
        const U16 positive_score = amplify(positive, gain);
        const U16 negative_score = amplify(negative, gain);
        scores.set(row, hn::IfThenElse(free, positive_score, scores[row]));
        scores.set(other, hn::IfThenElse(free, negative_score, scores[other]));
        total = hn::Add(total, hn::IfThenElseZero(free, hn::ShiftRight<4>(hn::Add(positive_score, negative_score))));
        free_count = hn::Sub(free_count, hn::VecFromMask(kU16, free));
        if (kLast) shortlist_.offer(index, free, widen(positive, gain), widen(negative, gain), leader);
      }
      accumulate(total, totals.data());
    }
    retune(slot, totals, free_count);
    if (kLast) shortlist_.write_probes(batch, slot, leader.literal);
  }

  /// Returns the lanes in which the variable is still free.
  static HWY_INLINE hn::Mask<decltype(kU16)> fix_if_pure(Batch& batch, std::size_t slot, std::size_t index,
                                                         hn::Mask<decltype(kU16)> free, U16 support_of_negation) {
    const auto pure = hn::And(free, hn::Eq(support_of_negation, hn::Zero(kU16)));
    insert_where(batch.truth, slot, index, hn::VecFromMask(kU16, pure));
    return hn::AndNot(pure, free);
  }

  /// A pass feeds on its own output, so the gain takes only half of the correction; with all of it, it oscillates.
  void retune(std::size_t slot, const std::array<std::uint32_t, kLanes>& totals, U16 free_count) {
    std::array<std::uint32_t, kLanes> counts{};
    accumulate(free_count, counts.data());
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const float wanted = static_cast<float>(kMean) / 8 * static_cast<float>(counts[lane]) + 1;
      const float ratio = std::min(std::max(wanted / static_cast<float>(totals[lane] + 1), 0.125F), 8.0F);
      const float gain =
          std::min(std::max(std::sqrt(ratio) * static_cast<float>(gains_[slot + lane]), 64.0F), 65535.0F);
      corrections_[slot + lane] = static_cast<std::uint16_t>(ratio * kUnitGain);
      gains_[slot + lane] = static_cast<std::uint16_t>(gain);
    }
  }

  const RowFormula& formula_;
  Table<std::uint16_t> scores_;
  Table<std::uint16_t> wide_support_;
  Table<std::uint16_t> prefixes_;
  Shortlist shortlist_;
  /// From the support of a literal to its score.
  BySlot<std::uint16_t> gains_{};
  /// By how much the scores of the last pass missed the mean.
  BySlot<std::uint16_t> corrections_{};
};

}  // namespace clausecut::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
