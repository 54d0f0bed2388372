#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "clausecut/cost.h"
#include "clausecut/literal.h"

namespace clausecut {

/// A batch holds this many nodes, each in its own slot. A slot is one 16-bit lane of every vector.
inline constexpr std::size_t kSlots = 32;
/// Each bit of a lane follows one probe.
inline constexpr std::size_t kProbes = 16;

template <typename Value>
using BySlot = std::array<Value, kSlots>;

/// A set of literals for each slot. Literal l is bit l % 16 of word l / 16, and the same word of all slots is a vector.
class SlotSets {
 public:
  using Word = std::uint16_t;
  static constexpr std::size_t kWordBits = 16;

  static std::size_t word_of(Literal literal) { return literal.index() / kWordBits; }
  static Word bit_of(Literal literal) { return static_cast<Word>(1U << literal.index() % kWordBits); }

  explicit SlotSets(Variable variables) : words_((2 * variables + kWordBits - 1) / kWordBits) {}

  std::size_t word_count() const { return words_.size(); }
  Word* word(std::size_t index, std::size_t slot) { return &words_[index][slot]; }
  const Word* word(std::size_t index, std::size_t slot) const { return &words_[index][slot]; }

  bool contains(std::size_t slot, Literal literal) const {
    return (words_[word_of(literal)][slot] & bit_of(literal)) != 0;
  }
  void insert(std::size_t slot, Literal literal) { words_[word_of(literal)][slot] |= bit_of(literal); }

  void read(std::size_t slot, std::span<Word> set) const {
    for (std::size_t index = 0; index < set.size(); ++index) set[index] = words_[index][slot];
  }
  void write(std::size_t slot, std::span<const Word> set) {
    for (std::size_t index = 0; index < set.size(); ++index) words_[index][slot] = set[index];
  }
  void copy(std::size_t slot, const SlotSets& from) {
    for (std::size_t index = 0; index < words_.size(); ++index) words_[index][slot] = from.words_[index][slot];
  }

 private:
  std::vector<BySlot<Word>> words_;
};

/// The nodes that a Kernel works on, and what it finds out about them. Literals are those of the LaneFormula.
struct Batch {
  /// The first two probes are the branches.
  static constexpr unsigned kChildren = 3;
  /// In place of a probe, where too few variables are free.
  static constexpr std::uint16_t kNoProbe = 0xffff;

  explicit Batch(Variable variables) : truth(variables), children{SlotSets(variables), SlotSets(variables)} {}

  /// What is true at each node. It need not be propagated, nor even consistent.
  SlotSets truth;

  /// The weight of the true literals.
  BySlot<Weight> cost{};
  /// In scaled weights: the most that the free variables may cost, and the least that they do.
  BySlot<std::int32_t> allowance{};
  BySlot<std::int32_t> dual_bound{};

  /// By Literal::index. The first two are the literals to branch on; a node without them has no free variable.
  std::array<BySlot<std::uint16_t>, kProbes> probes{};
  /// One bit for each probe that led to a conflict. If the first two did, the node is refuted.
  BySlot<std::uint16_t> failed{};
  /// Empty, or for each sweep: the probes that had failed by its end.
  std::vector<BySlot<std::uint16_t>> failed_by_sweep;
  /// What is true under each of the first two probes.
  std::array<SlotSets, 2> children;
};

}  // namespace clausecut
