#pragma once

#include <atomic>
#include <cstddef>
#include <mutex>
#include <optional>
#include <vector>

#include "base/clause_list.h"
#include "presolve/symmetry.h"

namespace clausecut {

/// Why a derived clause holds. What rests on dominance or on a subtree's decisions is never stored.
enum class Validity {
  kImplied,    ///< The hard clauses imply it: a Clause Cut, valid for ever.
  kImproving,  ///< It holds in every solution better than the incumbent, so for this solve only.
};

struct DerivedClause {
  Clause literals;
  Validity validity = Validity::kImplied;
  /// Who added it, so that it need not read its own clauses back.
  const void* author = nullptr;
};

/// The derived clauses that engines and threads pass to each other, over the variables of one CnfOpt.
class ClauseStore {
 public:
  /// Past its capacity the store takes only units; sharing is never needed for correctness.
  void add(ClauseView clause, Validity validity, const void* author = nullptr) {
    const std::scoped_lock lock(mutex_);
    if (clause.size() > 1 && literals_ + clause.size() > kCapacity) return;
    clauses_.push_back({Clause(clause.begin(), clause.end()), validity, author});
    literals_ += clause.size();
  }

  /// The clauses from position `cursor` on, less those of `reader`. Moves the cursor to the end.
  std::vector<DerivedClause> read(std::size_t& cursor, const void* reader = nullptr) const {
    const std::scoped_lock lock(mutex_);
    std::vector<DerivedClause> fresh;
    for (; cursor < clauses_.size(); ++cursor) {
      if (reader == nullptr || clauses_[cursor].author != reader) fresh.push_back(clauses_[cursor]);
    }
    return fresh;
  }

  /// What a new presolve starts from: Clause Cuts, or units that hold in every solution better than the
  /// incumbent, or symmetries to break.
  struct Restart {
    ClauseList cuts;
    Clause units = {};
    std::vector<Symmetry> symmetries = {};
  };

  /// Whoever can start the search afresh allows this request, and the workers end as soon as it is made.
  void allow_restart() { may_restart_ = true; }
  void ask_for_restart(Restart restart) {
    const std::scoped_lock lock(mutex_);
    if (may_restart_) request_ = std::move(restart);
    restart_ = may_restart_;
  }
  bool wants_restart() const { return restart_; }
  /// Once the workers have ended.
  std::optional<Restart> take_restart() {
    may_restart_ = false;
    return restart_.exchange(false) ? std::optional(std::move(request_)) : std::nullopt;
  }

 private:
  static constexpr std::size_t kCapacity = std::size_t{1} << 22;  // literals

  mutable std::mutex mutex_;
  std::vector<DerivedClause> clauses_;
  std::size_t literals_ = 0;
  bool may_restart_ = false;
  std::atomic<bool> restart_ = false;
  Restart request_;
};

}  // namespace clausecut
