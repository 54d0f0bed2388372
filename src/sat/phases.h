#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "sat/trail.h"

namespace clausecut::sat {

/// The value that a decision gives to each variable.
class Phases {
 public:
  void grow(Variable count) {
    saved_.resize(count);
    is_target_.resize(2 * std::size_t{count});
  }

  void save(Literal literal) { saved_[literal.variable()] = static_cast<std::uint8_t>(literal.positive()); }

  void set_guide(Assignment guide) { guide_ = std::move(guide); }
  bool guided() const { return !guide_.empty(); }

  /// The variable's value in the guide. Or else its last one, or `toward_target` that in the largest consistent
  /// assignment seen.
  Literal pick(Variable variable, bool toward_target) const {
    if (variable < guide_.size()) return {variable, guide_[variable]};
    const Literal saved(variable, saved_[variable] != 0);
    return toward_target && is_target_[(~saved).index()] != 0 ? ~saved : saved;
  }

  /// The first `consistent` literals of the trail propagated without a conflict.
  void offer_target(const Trail& trail, std::size_t consistent) {
    if (consistent <= target_.size()) return;
    clear_target();
    for (std::size_t position = 0; position < consistent; ++position) {
      target_.push_back(trail[position]);
      is_target_[trail[position].index()] = 1;
    }
  }

  void clear_target() {
    for (const Literal literal : target_) is_target_[literal.index()] = 0;
    target_.clear();
  }

  /// Makes the target the saved phase, and starts a new one.
  void adopt_target() {
    for (const Literal literal : target_) save(literal);
    clear_target();
  }

 private:
  std::vector<std::uint8_t> saved_;
  Assignment guide_;
  Clause target_;
  std::vector<std::uint8_t> is_target_;
};

}  // namespace clausecut::sat
