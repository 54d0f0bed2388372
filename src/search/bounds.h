#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <optional>

#include "clausecut/cost.h"
#include "model/cnfopt.h"

namespace clausecut {

/// The incumbent and the proven lower bound that all engines and threads of one search share.
class Bounds {
 public:
  /// Gets each model that beats the incumbent, checks it against the problem that it stands for, reports it, and
  /// returns its cost there. That can be less than its CNFOPT cost, if a relaxation variable is true without need.
  using Judge = std::function<Cost(const Assignment&)>;
  using LowerListener = std::function<void(Cost)>;

  /// The callbacks run one at a time, under this object's lock.
  explicit Bounds(const CnfOpt& problem, Judge judge = {}, LowerListener on_lower = {});

  /// Takes `model` as the incumbent if it is better, and says whether it was. Variables beyond the problem's are
  /// ignored. Throws std::logic_error if a better assignment is no model.
  bool offer(const Assignment& model);
  /// Notes that only solutions below `cost` are wanted, as when another process holds one of that cost.
  void lower_upper(Cost cost);
  /// Notes that no solution costs less than the smaller of `bound` and upper(). A search that has ruled out
  /// everything better than the incumbent passes kInfiniteCost.
  void raise_lower(Cost bound);

  /// kInfiniteCost until there is a solution. A search looks only for what costs strictly less.
  Cost upper() const;
  Cost lower() const;
  bool closed() const { return closed_.load(std::memory_order_relaxed); }
  std::optional<Assignment> incumbent() const;
  /// For assertions. True without an incumbent.
  bool satisfied_by_incumbent(ClauseView clause) const;
  /// Changes whenever upper() does, and is cheap enough to read at every node.
  unsigned version() const { return version_.load(std::memory_order_relaxed); }

 private:
  void set_upper(Cost cost);

  const CnfOpt& problem_;
  Judge judge_;
  LowerListener on_lower_;
  mutable std::mutex mutex_;
  std::optional<Assignment> incumbent_;
  Cost upper_ = kInfiniteCost;
  Cost lower_;
  std::atomic<unsigned> version_ = 0;
  std::atomic<bool> closed_ = false;
};

}  // namespace clausecut
