#pragma once

#include <cstddef>
#include <utility>

#include "base/random.h"
#include "model/columns.h"
#include "search/tree/trail.h"

namespace clausecut {

/// A model of clauses, seen as the few literals from which propagation gives the rest: "this lesson is on Monday", and
/// not the counters that follow from it. A neighbourhood of the model keeps most of these choices.
class Choices {
 public:
  /// `columns` are those of `problem`. Both must outlive this object.
  Choices(const CnfOpt& problem, const Columns& columns);

  /// `trail` has the problem's clauses, and is left as it was.
  void read(Assignment model, Trail& trail);
  const Assignment& model() const { return model_; }
  std::size_t size() const { return choices_.size(); }

  /// All choices but the `count` that stand most directly in the way of sparing a random costly literal.
  Clause all_but_blockers(std::size_t count, Random& random);
  /// All but about `count`, in a few runs of consecutive variables: encoders number together what belongs together.
  Clause all_but_runs(std::size_t count, Random& random) const;

  /// The effort since the last call.
  Work take_work() { return std::exchange(work_, 0); }

 private:
  Variable draw_costly(Random& random) const;
  Clause all_but(const std::vector<bool>& freed) const;

  const CnfOpt& problem_;
  const Columns& columns_;
  /// The literals that imply others, those that imply the most first.
  Clause candidates_;
  Assignment model_;
  /// In order.
  Clause choices_;
  std::vector<bool> is_choice_;
  Work work_ = 0;
};

}  // namespace clausecut
