#include <algorithm>

#include "presolve/techniques.h"

namespace clausecut::presolving {
namespace {

class Subsumer {
 public:
  explicit Subsumer(Formula& formula) : formula_(formula), stamps_(2 * formula.variable_count()) {}

  /// Applies all binary clauses that hold `shared` in one pass over its occurrences.
  void use_binaries(Literal shared) {
    ++stamp_;
    bool any = false;
    candidates_.clear();
    formula_.spend(Formula::kVisit * (1 + formula_.count(shared)));
    for (const ClauseId id : formula_.occurrences(shared)) {
      const ClauseView clause = formula_.clause(id);
      if (clause.size() > 2) {
        candidates_.push_back(id);
        continue;
      }
      const Literal other = partner(clause, shared);
      if (marked(other)) formula_.remove(id);
      if (marked(~other)) formula_.assign(shared);
      stamps_[other.index()] = stamp_;
      any = true;
    }
    for (std::size_t i = 0; any && i < candidates_.size() && !formula_.done(); ++i) {
      const ClauseView clause = formula_.clause(candidates_[i]);
      formula_.spend(Formula::kVisit + 2 * clause.size());
      const auto clash = std::ranges::find_if(clause, [&](Literal literal) { return marked(~literal); });
      if (std::ranges::any_of(clause, [&](Literal literal) { return marked(literal); })) {
        formula_.remove(candidates_[i]);
      } else if (clash != clause.end()) {
        formula_.strengthen(candidates_[i], *clash);
      }
    }
    formula_.propagate();
  }

  /// Applies a longer clause to the clauses that hold its rarest variable. No unit can come of it.
  void use_clause(ClauseId id) {
    constexpr std::uint32_t kMaxCandidates = 200;  // A clause of common variables seldom repays the scan.
    const ClauseView clause = formula_.clause(id);
    formula_.spend(Formula::kVisit + 4 * clause.size());
    if (clause.size() <= 2) return;
    const auto frequency = [&](Literal literal) { return formula_.count(literal) + formula_.count(~literal); };
    const Literal rarest = *std::ranges::min_element(clause, {}, frequency);
    if (frequency(rarest) > kMaxCandidates) return;
    ++stamp_;
    for (const Literal literal : clause) stamps_[literal.index()] = stamp_;
    const std::size_t size = clause.size();
    candidates_.clear();
    for (const Literal side : {rarest, ~rarest}) {
      const auto list = formula_.occurrences(side);
      candidates_.insert(candidates_.end(), list.begin(), list.end());
    }
    for (const ClauseId candidate : candidates_) {
      if (candidate != id) apply_marked(size, candidate);
    }
  }

 private:
  bool marked(Literal literal) const { return stamps_[literal.index()] == stamp_; }

  void apply_marked(std::size_t size, ClauseId id) {
    const ClauseView clause = formula_.clause(id);
    formula_.spend(Formula::kVisit);
    if (clause.size() < size) return;
    formula_.spend(2 * clause.size());
    std::size_t shared = 0;
    for (const Literal literal : clause) shared += marked(literal) ? 1 : 0;
    if (shared == size) return formula_.remove(id);
    if (shared + 1 < size) return;
    const auto clash = std::ranges::find_if(clause, [&](Literal literal) { return marked(~literal); });
    if (clash != clause.end()) formula_.strengthen(id, *clash);
  }

  Formula& formula_;
  std::vector<std::uint32_t> stamps_;
  std::uint32_t stamp_ = 0;
  std::vector<ClauseId> candidates_;
};

}  // namespace

void subsume(Formula& formula, ClauseId first) {
  Subsumer subsumer(formula);
  for (std::uint32_t index = 0; index < 2 * formula.variable_count() && !formula.done(); ++index) {
    subsumer.use_binaries(Literal::from_index(index));
  }
  for (ClauseId id = first; id < formula.end_id() && !formula.done(); ++id) subsumer.use_clause(id);
}

}  // namespace clausecut::presolving
