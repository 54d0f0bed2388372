// Compiled once for each instruction set: see kernel.cpp.
#if defined(CLAUSECUT_ASCEND_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CLAUSECUT_ASCEND_INL_H
#undef CLAUSECUT_ASCEND_INL_H
#else
#define CLAUSECUT_ASCEND_INL_H
#endif

#include <bit>

#include "engines/special/lookahead/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace clausecut::HWY_NAMESPACE {

/// The exact weight of the true literals. Weights are cut into digits so small that no sum of them overflows a lane.
inline void price(const LaneFormula& formula, Batch& batch, std::size_t slot) {
  const int digit_bits = 16 - static_cast<int>(std::bit_width(formula.variable_count()));
  const Weight digit_mask = (Weight{1} << digit_bits) - 1;
  std::fill_n(&batch.cost[slot], kLanes, 0);
  for (int shift = 0; shift < LaneFormula::kWeightBits - formula.shift; shift += digit_bits) {
    U16 sum = hn::Zero(kU16);
    for (std::size_t index = 0; index < formula.weights.size(); index += 2) {
      const std::size_t costly = index + (formula.weights[index] == 0 ? 1 : 0);
      const U16 digit = splat((formula.weights[costly] >> shift) & digit_mask);
      sum = hn::Add(sum, hn::And(members(batch.truth, slot, costly), digit));
    }
    std::array<Weight, kLanes> sums{};
    accumulate(sum, sums.data());
    for (std::size_t lane = 0; lane < kLanes; ++lane) batch.cost[slot + lane] += sums[lane] << shift;
  }
}

inline void harden(const LaneFormula& formula, Batch& batch, std::size_t slot) {
  std::array<std::int16_t, kLanes> allowances{};
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    allowances[lane] = static_cast<std::int16_t>(std::min(batch.allowance[slot + lane], INT16_MAX));
  }
  const I16 allowance = hn::LoadU(kI16, allowances.data());
  for (std::size_t index = 0; index < formula.weights.size(); index += 2) {
    const std::size_t costly = index + (formula.weights[index] == 0 ? 1 : 0);
    const I16 too_dear = hn::VecFromMask(kI16, hn::Gt(hn::Set(kI16, formula.scaled_weights[costly]), allowance));
    insert_where(batch.truth, slot, costly ^ 1U,
                 hn::AndNot(members(batch.truth, slot, costly), hn::BitCast(kU16, too_dear)));
  }
}

/// A violated row makes its false literals true as well, and probing then finds the contradiction.
inline void propagate_row(const Inequality& row, Batch& batch, std::size_t slot) {
  U16 slack = splat(static_cast<std::size_t>(-row.at_least));
  for (const auto& [coefficient, literal] : row.terms) {
    slack = hn::Add(slack, hn::AndNot(members(batch.truth, slot, (~literal).index()), splat(coefficient)));
  }
  const auto exceeds = [slack](std::int64_t coefficient) HWY_ATTR {
    const auto more = hn::Gt(hn::BitCast(kI16, splat(coefficient)), hn::BitCast(kI16, slack));
    return hn::BitCast(kU16, hn::VecFromMask(kI16, more));
  };
  const U16 satisfiable = hn::Not(exceeds(0));
  for (const auto& [coefficient, literal] : row.terms) {
    const U16 given_up = hn::And(members(batch.truth, slot, (~literal).index()), satisfiable);
    insert_where(batch.truth, slot, literal.index(), hn::AndNot(given_up, exceeds(coefficient)));
  }
}

/// Coordinate ascent on the dual of the clause LP. Each clause has a dual value y >= 0, and the reduced cost of a
/// literal is its weight less the values of its clauses. Whatever the values, a model costs at least their sum plus the
/// reduced costs of its true literals. So each slot can go on from the values of its last node.
class DualAscent {
 public:
  explicit DualAscent(const RowFormula& formula)
      : formula_(formula),
        duals_(formula.views.size()),
        reduced_(formula.literal_count()),
        urges_(formula.literal_count()) {
    std::vector<int> degrees(formula.literal_count());
    for (const Literal literal : formula.lanes.clauses.literals()) ++degrees[literal.index()];
    for (const ClauseView clause : formula.lanes.clauses) {
      int most = kMostDual;
      for (const Literal literal : clause) most = std::min(most, kMostLoad / degrees[literal.index()]);
      caps_.push_back(static_cast<std::int16_t>(most));
    }
    for (std::size_t slot = 0; slot < kSlots; slot += kLanes) {
      for (std::size_t index = 0; index < formula.literal_count(); ++index) {
        reduced_.group(slot).set(row_of(index), weight(index));
      }
    }
  }

  void ascend(Batch& batch, std::size_t slot, int passes) const {
    const Rows<std::int16_t> reduced = reduced_.group(slot);
    for (std::size_t index = 0; index < formula_.literal_count(); ++index) {
      reduced.set(row_of(index), hn::Add(reduced[row_of(index)], penalty(batch, slot, index)));
    }
    for (int pass = 0; pass < passes; ++pass) balance_clauses(slot);
    for (std::size_t index = 0; index < formula_.literal_count(); ++index) {
      reduced.set(row_of(index), hn::Sub(reduced[row_of(index)], penalty(batch, slot, index)));
    }
    evaluate(batch, slot);
    fix_and_urge(batch, slot);
  }

  std::int16_t dual(std::size_t slot, std::size_t clause) const {
    return duals_.group(slot).at(row_of(clause), slot % kLanes);
  }

  /// For each literal, what its negation would use up of the room below the incumbent.
  Rows<std::uint16_t> urges(std::size_t slot) const { return urges_.group(slot); }

 private:
  // A weight, the load on a literal and a penalty add up to less than 2^15, so no reduced cost overflows.
  static constexpr int kMostDual = (1 << 11) - 1;
  static constexpr int kMostLoad = 14'000;
  static constexpr std::uint16_t kPenalty = 16'000;
  static constexpr std::size_t kDualsInLane = 16;
  /// The support, in the scorer's units, of a literal whose negation would use up all the room.
  static constexpr int kUrge = 2000;
  /// Added to the room, so that urges do not drown the clauses when little is left.
  static constexpr int kLeastRoom = 500;

  HWY_INLINE I16 weight(std::size_t index) const { return hn::Set(kI16, formula_.lanes.scaled_weights[index]); }

  /// A false literal looks too dear to satisfy any clause.
  static HWY_INLINE I16 penalty(const Batch& batch, std::size_t slot, std::size_t index) {
    return hn::BitCast(kI16, hn::And(members(batch.truth, slot, index ^ 1U), splat(kPenalty)));
  }

  /// Any value between the two least margins of a clause's literals is best for it alone. Half-way leaves room for the
  /// other clauses, where the ends would soon get stuck.
  HWY_NOINLINE void balance_clauses(std::size_t slot) const {
    const Rows<std::int16_t> reduced = reduced_.group(slot);
    const Rows<std::int16_t> duals = duals_.group(slot);
    for (std::size_t index = 0; index < caps_.size(); ++index) {
      const std::span<const Row> clause = formula_.views[index];
      I16 least = hn::Set(kI16, INT16_MAX);
      I16 second = least;
      for (const std::size_t row : clause) {
        const I16 margin = hn::Sub(reduced[row], reduced[negated(row)]);
        second = hn::Min(second, hn::Max(least, margin));
        least = hn::Min(least, margin);
      }
      const I16 old = duals[row_of(index)];
      const I16 best = hn::Add(old, hn::ShiftRight<1>(hn::SaturatedAdd(least, second)));
      const I16 dual = hn::Min(hn::Max(best, hn::Zero(kI16)), hn::Set(kI16, caps_[index]));
      const I16 rise = hn::Sub(dual, old);
      duals.set(row_of(index), dual);
      for (const std::size_t row : clause) reduced.set(row, hn::Sub(reduced[row], rise));
    }
  }

  /// The weights of the true literals are left out: they are known exactly.
  void evaluate(Batch& batch, std::size_t slot) const {
    const Rows<std::int16_t> reduced = reduced_.group(slot);
    const Rows<std::int16_t> duals = duals_.group(slot);
    std::array<std::int32_t, kLanes> totals{};
    for (std::size_t first = 0; first < caps_.size(); first += kDualsInLane) {
      I16 sum = hn::Zero(kI16);
      for (std::size_t index = first; index < std::min(first + kDualsInLane, caps_.size()); ++index) {
        sum = hn::Add(sum, duals[row_of(index)]);
      }
      accumulate(sum, totals.data());
    }
    for (std::size_t index = 0; index < formula_.literal_count(); index += 2) {
      I16 least = hn::Min(reduced[row_of(index)], reduced[row_of(index + 1)]);
      for (std::size_t literal = index; literal < index + 2; ++literal) {
        const auto holds = hn::MaskFromVec(hn::BitCast(kI16, members(batch.truth, slot, literal)));
        least = hn::IfThenElse(holds, hn::Sub(reduced[row_of(literal)], weight(literal)), least);
      }
      accumulate(least, totals.data());
    }
    std::ranges::copy(totals, &batch.dual_bound[slot]);
  }

  void fix_and_urge(Batch& batch, std::size_t slot) const {
    const Rows<std::int16_t> reduced = reduced_.group(slot);
    const Rows<std::uint16_t> urges = urges_.group(slot);
    std::array<std::int16_t, kLanes> rooms{};
    std::array<std::uint16_t, kLanes> pressures{};
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const std::int32_t room = std::max(batch.allowance[slot + lane] - batch.dual_bound[slot + lane], 0);
      rooms[lane] = static_cast<std::int16_t>(std::min(room, INT16_MAX));
      pressures[lane] = static_cast<std::uint16_t>(std::min(65535, kUrge * 2048 / (room + kLeastRoom)));
    }
    const I16 room = hn::LoadU(kI16, rooms.data());
    const U16 pressure = hn::LoadU(kU16, pressures.data());
    for (std::size_t index = 0; index < formula_.literal_count(); index += 2) {
      const U16 assigned = hn::Or(members(batch.truth, slot, index), members(batch.truth, slot, index + 1));
      for (std::size_t literal = index; literal < index + 2; ++literal) {
        const I16 saving = hn::Sub(reduced[row_of(literal ^ 1U)], reduced[row_of(literal)]);
        const U16 forced = hn::BitCast(kU16, hn::VecFromMask(kI16, hn::Gt(saving, room)));
        insert_where(batch.truth, slot, literal, hn::AndNot(assigned, forced));
        const U16 gain = hn::BitCast(kU16, hn::Min(hn::Max(saving, hn::Zero(kI16)), hn::Set(kI16, 2047)));
        urges.set(row_of(literal), hn::MulHigh(hn::ShiftLeft<5>(gain), pressure));
      }
    }
  }

  const RowFormula& formula_;
  std::vector<std::int16_t> caps_;
  Table<std::int16_t> duals_;
  Table<std::int16_t> reduced_;
  Table<std::uint16_t> urges_;
};

}  // namespace clausecut::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
