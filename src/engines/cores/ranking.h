#pragma once

#include <cstddef>
#include <optional>
#include <unordered_set>
#include <utility>
#include <vector>

#include "engines/cores/capped_sat.h"
#include "engines/cores/sweep.h"
#include "model/encoding.h"

namespace clausecut {

/// Lists the solutions of a problem in order of cost, on one SAT solver. It sweeps through those below a cap, lists
/// them, and sweeps again with a higher cap. Solutions that agree on the telling variables form a class, of which the
/// best is listed. The caller may list classes by other means too, as this search has no bound but that of the cores.
class Ranking {
 public:
  /// `optimum` is proven. Nothing that costs more than `most` is wanted, nor more than `limit` classes.
  Ranking(const Encoding& encoding, std::vector<Variable> telling, Cost optimum, Cost most, std::size_t limit,
          std::uint64_t seed);

  /// kSatisfiable: `model` is a best one of the classes that are not listed, and is now listed. kUnsatisfiable: there
  /// is none. kUnknown: it was stopped, or has spent `credit`, to which each new class that it meets adds `reward`.
  /// Between calls, the form may gain clauses that rule out listed classes.
  SatResult next(Work& credit, Work reward, const StopToken& stop, Assignment& model);
  /// Notes that the caller has listed `model`, a best one of the classes that were not listed.
  void list(const Assignment& model);
  /// For each class that was listed since the last call, the clause that rules it out.
  std::vector<Clause> take_blocking_clauses();
  std::int64_t conflicts() { return sat_.solver().statistics().conflicts; }

 private:
  struct Candidate {
    Cost cost;
    Assignment model;
  };

  Assignment class_of(const Assignment& model) const;
  Clause literals_of_class(const Assignment& values) const;
  Candidate last_model();
  void open_sweep();
  void close_sweep();
  SatResult improve_met(Work budget);
  void keep_best(std::size_t count);

  const Encoding& encoding_;
  std::vector<Variable> telling_;
  Cost optimum_;
  Cost most_;
  std::size_t limit_;
  CappedSat sat_;

  std::unordered_set<Assignment> listed_;
  std::vector<const Assignment*> unblocked_;
  /// No class that is not listed costs less.
  Cost floor_;
  /// Those whose rank is proven, the best last.
  std::vector<Candidate> ready_;

  std::optional<Sweep> sweep_;
  /// The sweep has met all classes of at most this cost that lie behind it.
  Cost cap_;
  /// How many classes had been listed when the sweep began, and how many it may add.
  std::size_t listed_before_ = 0;
  std::size_t quota_ = 0;
  /// The class that the sweep has just met, until its best model is known.
  std::optional<Candidate> met_;
  std::vector<Candidate> pool_;
  /// By how much the next cap exceeds the last.
  Cost step_ = 0;
};

}  // namespace clausecut
