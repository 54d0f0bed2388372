// Compiled once for each instruction set: see kernel.cpp.
#if defined(CLAUSECUT_PROBE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CLAUSECUT_PROBE_INL_H
#undef CLAUSECUT_PROBE_INL_H
#else
#define CLAUSECUT_PROBE_INL_H
#endif

#include <bit>

#include "engines/special/lookahead/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace clausecut::HWY_NAMESPACE {

/// Failed-literal probing. The row of a literal has a bit for each probe of each slot under which it is true, so one
/// AND and one OR propagate a clause for all of them. There is no queue: each sweep reads the whole formula.
class Prober {
 public:
  explicit Prober(const RowFormula& formula)
      : formula_(formula), table_(formula.literal_count() + 1), prefixes_(formula.widest()) {
    table_.scratch().set(row_of(formula.lanes.always()), splat(kAllProbes));
  }

  void probe(Batch& batch, std::size_t slot, int sweeps) const {
    start(batch, slot);
    U16 failed = hn::Zero(kU16);
    for (int done = 0; done < sweeps; ++done) {
      sweep_wide_clauses();
      const U16 conflicts = sweep();
      refute(batch, slot, hn::AndNot(failed, conflicts));
      failed = conflicts;
      if (!batch.failed_by_sweep.empty()) hn::StoreU(failed, kU16, &batch.failed_by_sweep[done][slot]);
    }
    finish(batch, slot, failed);
  }

 private:
  static constexpr std::uint16_t kAllProbes = 0xffff;

  void start(const Batch& batch, std::size_t slot) const {
    const Rows<std::uint16_t> rows = table_.scratch();
    const std::size_t literals = formula_.literal_count();
    for (std::size_t index = 0; index < literals; ++index) rows.set(row_of(index), members(batch.truth, slot, index));
    for (std::size_t probe = 0; probe < kProbes; ++probe) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const std::size_t literal = batch.probes[probe][slot + lane];
        if (literal != Batch::kNoProbe) rows.at(row_of(literal), lane) |= static_cast<std::uint16_t>(1U << probe);
      }
    }
  }

  /// Returns the probes under which some variable has both values.
  HWY_NOINLINE U16 sweep() const {
    const Rows<std::uint16_t> rows = table_.scratch();
    const Row* pair = formula_.premises.data();
    const std::uint32_t* const counts = formula_.premise_counts.data();
    const std::size_t literals = formula_.literal_count();
    U16 conflicts = hn::Zero(kU16);
    for (std::size_t index = 0; index < literals; index += 2) {
      const U16 positive = pull(rows, row_of(index), pair, counts[index]);
      const U16 negative = pull(rows, row_of(index + 1), pair, counts[index + 1]);
      conflicts = hn::OrAnd(conflicts, positive, negative);
    }
    return conflicts;
  }

  static HWY_INLINE U16 pull(Rows<std::uint16_t> rows, std::size_t row, const Row*& pair, std::size_t count) {
    U16 implied = rows[row];
    visit_pairs(pair, count,
                [&](std::size_t a, std::size_t b) HWY_ATTR { implied = hn::OrAnd(implied, rows[a], rows[b]); });
    rows.set(row, implied);
    return implied;
  }

  /// A literal follows if all before it and all after it are false.
  HWY_NOINLINE void sweep_wide_clauses() const {
    const Rows<std::uint16_t> rows = table_.scratch();
    const auto propagate = [rows](auto clause, Rows<std::uint16_t> prefixes) HWY_ATTR {
      U16 before = splat(kAllProbes);
      for (std::size_t i = 0; i < clause.size(); ++i) {
        prefixes.set(row_of(i), before);
        before = hn::And(before, rows[negated(clause[i])]);
      }
      U16 after = splat(kAllProbes);
      for (std::size_t i = clause.size(); i-- > 0;) {
        const std::size_t row = clause[i];
        rows.set(row, hn::OrAnd(rows[row], prefixes[row_of(i)], after));
        after = hn::And(after, rows[negated(row)]);
      }
    };
    for (const std::span<const Row> clause : formula_.wide()) visit_unrolled(clause, prefixes_.scratch(), propagate);
  }

  /// The negation of a failed probe holds at the node, and so under all its other probes.
  void refute(const Batch& batch, std::size_t slot, U16 newly_failed) const {
    const Rows<std::uint16_t> rows = table_.scratch();
    std::array<std::uint16_t, std::max<std::size_t>(kLanes, 4)> lanes{};
    hn::StoreU(newly_failed, kU16, lanes.data());
    for (std::size_t first = 0; first < kLanes; first += 4) {
      std::uint64_t bits = 0;
      for (std::size_t i = 0; i < 4; ++i) bits |= std::uint64_t{lanes[first + i]} << (kProbes * i);
      for (; bits != 0; bits &= bits - 1) {
        const auto bit = static_cast<std::size_t>(std::countr_zero(bits));
        const std::size_t lane = first + bit / kProbes;
        const std::size_t literal = batch.probes[bit % kProbes][slot + lane];
        if (literal != Batch::kNoProbe) rows.at(negated(row_of(literal)), lane) = kAllProbes;
      }
    }
  }

  /// A child that has failed counts as having every literal, so the node inherits all of the other one.
  void finish(Batch& batch, std::size_t slot, U16 failed) const {
    const Rows<std::uint16_t> rows = table_.scratch();
    hn::StoreU(failed, kU16, &batch.failed[slot]);
    for (std::size_t word = 0; word < batch.truth.word_count(); ++word) {
      U16 first = hn::Zero(kU16);
      U16 second = hn::Zero(kU16);
      const std::size_t begin = word * SlotSets::kWordBits;
      for (std::size_t index = std::min(begin + SlotSets::kWordBits, formula_.literal_count()); index-- > begin;) {
        const U16 probes = hn::Or(rows[row_of(index)], failed);
        first = hn::OrAnd(hn::Add(first, first), probes, splat(1));
        second = hn::OrAnd(hn::Add(second, second), hn::ShiftRight<1>(probes), splat(1));
      }
      hn::StoreU(first, kU16, batch.children[0].word(word, slot));
      hn::StoreU(second, kU16, batch.children[1].word(word, slot));
      hn::StoreU(hn::And(first, second), kU16, batch.truth.word(word, slot));
    }
  }

  const RowFormula& formula_;
  Table<std::uint16_t> table_;
  Table<std::uint16_t> prefixes_;
};

}  // namespace clausecut::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
