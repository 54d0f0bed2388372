// Compiled once for each instruction set: see kernel.cpp.
#if defined(CLAUSECUT_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CLAUSECUT_LANES_INL_H
#undef CLAUSECUT_LANES_INL_H
#else
#define CLAUSECUT_LANES_INL_H
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "engines/special/lookahead/batch.h"
#include "engines/special/lookahead/lane_formula.h"

HWY_BEFORE_NAMESPACE();
namespace clausecut::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// A vector holds one lane for each of kLanes consecutive slots. Narrower vectors take the batch in several groups.
inline constexpr hn::CappedTag<std::uint16_t, kSlots> kU16;
inline constexpr hn::RebindToSigned<decltype(kU16)> kI16;
inline constexpr std::size_t kLanes = hn::MaxLanes(kU16);
using U16 = hn::Vec<decltype(kU16)>;
using I16 = hn::Vec<decltype(kI16)>;

/// The place of a vector in a table, in units of 8 bytes: an address mode scales that at no cost.
using Row = std::uint16_t;
inline constexpr std::size_t kRowUnit = 4;  // lanes
inline constexpr std::size_t kRowStep = (kLanes + kRowUnit - 1) / kRowUnit;
static_assert(2 * (LaneFormula::kMostVariables + 1) * kRowStep <= UINT16_MAX);

inline std::size_t row_of(std::size_t index) { return index * kRowStep; }
inline std::size_t row_of(Literal literal) { return row_of(literal.index()); }
inline std::size_t negated(std::size_t row) { return row ^ kRowStep; }

inline std::vector<Row> rows_of(ClauseView literals) {
  std::vector<Row> rows;
  rows.reserve(literals.size());
  for (const Literal literal : literals) rows.push_back(static_cast<Row>(row_of(literal)));
  return rows;
}

/// The vectors of one group of slots.
template <typename Lane>
class Rows {
 public:
  using Tag = hn::Rebind<Lane, decltype(kU16)>;

  explicit Rows(Lane* lanes) : lanes_(lanes) {}

  HWY_INLINE hn::Vec<Tag> operator[](std::size_t row) const { return hn::Load(Tag(), lanes_ + row * kRowUnit); }
  HWY_INLINE void set(std::size_t row, hn::Vec<Tag> value) const { hn::Store(value, Tag(), lanes_ + row * kRowUnit); }
  HWY_INLINE Lane& at(std::size_t row, std::size_t lane) const { return lanes_[row * kRowUnit + lane]; }

 private:
  Lane* lanes_;
};

/// Owns `size` vectors for each group of slots. They start as zero.
template <typename Lane>
class Table {
 public:
  explicit Table(std::size_t size)
      : group_size_(row_of(size) * kRowUnit), memory_(kSlots / kLanes * group_size_ + kCacheLine / sizeof(Lane)) {
    void* start = memory_.data();
    std::size_t space = memory_.size() * sizeof(Lane);
    lanes_ = static_cast<Lane*>(std::align(kCacheLine, 0, start, space));
  }
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  /// Of the group that starts at `slot`.
  Rows<Lane> group(std::size_t slot) const { return Rows<Lane>(lanes_ + slot / kLanes * group_size_); }
  /// For values that no group keeps: all use the same memory, which stays in the cache.
  Rows<Lane> scratch() const { return group(0); }

 private:
  static constexpr std::size_t kCacheLine = 64;

  std::size_t group_size_;
  std::vector<Lane> memory_;
  Lane* lanes_;
};

/// The formula's literals as rows.
struct RowFormula {
  explicit RowFormula(const LaneFormula& given)
      : lanes(given), premises(rows_of(given.premises.literals())), clauses(rows_of(given.clauses.literals())) {
    for (const ClauseView pairs : given.premises) premise_counts.push_back(static_cast<std::uint32_t>(pairs.size()));
    const Row* next = clauses.data();
    for (const ClauseView clause : given.clauses) {
      views.emplace_back(next, clause.size());
      next += clause.size();
    }
  }

  std::size_t literal_count() const { return premise_counts.size(); }
  std::size_t decision_literal_count() const { return 2 * std::size_t{lanes.first_relaxation}; }
  std::size_t widest() const { return views.empty() ? 0 : views.back().size(); }
  std::span<const std::span<const Row>> wide() const { return std::span(views).subspan(lanes.first_wide); }

  const LaneFormula& lanes;
  std::vector<Row> premises;
  std::vector<std::uint32_t> premise_counts;
  std::vector<Row> clauses;
  std::vector<std::span<const Row>> views;
};

/// Calls `visit(clause, spare)`, where `spare` has a row for each literal. For the usual widths the clause comes as a
/// span of fixed size and the rows are local, so that the visitor's loops unroll and work in registers.
template <typename Visitor>
HWY_INLINE void visit_unrolled(std::span<const Row> clause, Rows<std::uint16_t> long_spare, const Visitor& visit) {
  HWY_ALIGN std::uint16_t lanes[7 * kRowStep * kRowUnit];
  const Rows<std::uint16_t> spare(lanes);
  if (clause.size() == 4) return visit(clause.first<4>(), spare);
  if (clause.size() == 5) return visit(clause.first<5>(), spare);
  if (clause.size() == 6) return visit(clause.first<6>(), spare);
  if (clause.size() == 7) return visit(clause.first<7>(), spare);
  visit(clause, long_spare);
}

/// Calls `visit(row, row)` for the next `count` rows, in pairs. The vector loads set the pace, so each pair's rows are
/// read with one scalar load.
template <typename Visitor>
HWY_INLINE void visit_pairs(const Row*& pair, std::size_t count, const Visitor& visit) {
  const auto next = [&]() HWY_ATTR {
    std::uint32_t both = 0;
    hwy::CopyBytes<sizeof both>(pair, &both);
    pair += 2;
    visit(both & 0xffffU, both >> 16U);
  };
  const Row* const end = pair + count;
  if (count % 4 != 0) next();
  while (pair != end) next(), next();
}

HWY_INLINE U16 splat(std::size_t value) { return hn::Set(kU16, static_cast<std::uint16_t>(value)); }

/// All ones in the lanes whose set has the literal of this index.
HWY_INLINE U16 members(const SlotSets& sets, std::size_t slot, std::size_t index) {
  const U16 word = hn::LoadU(kU16, sets.word(index / SlotSets::kWordBits, slot));
  return hn::VecFromMask(kU16, hn::TestBit(word, splat(1U << index % SlotSets::kWordBits)));
}

/// Adds the literal of this index to the sets of the lanes in which `where` is all ones.
HWY_INLINE void insert_where(SlotSets& sets, std::size_t slot, std::size_t index, U16 where) {
  SlotSets::Word* const word = sets.word(index / SlotSets::kWordBits, slot);
  hn::StoreU(hn::OrAnd(hn::LoadU(kU16, word), where, splat(1U << index % SlotSets::kWordBits)), kU16, word);
}

/// For sums that outgrow 16 bits.
template <typename Vector, typename Total>
HWY_INLINE void accumulate(Vector vector, Total* HWY_RESTRICT totals) {
  const hn::DFromV<Vector> tag;
  HWY_ALIGN hn::TFromV<Vector> lanes[kLanes];
  hn::Store(vector, tag, lanes);
  for (std::size_t lane = 0; lane < kLanes; ++lane) totals[lane] += lanes[lane];
}

}  // namespace clausecut::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
