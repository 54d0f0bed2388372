#include "search/presolve/techniques.h"

namespace clausecut::presolving {
namespace {

class Prober {
 public:
  explicit Prober(Formula& formula) : formula_(formula), stamps_(2 * formula.variable_count()) {}

  void probe_all() {
    for (std::uint32_t index = 0; index < stamps_.size() && !formula_.done(); ++index) {
      // What follows from a literal that did not fail cannot fail either.
      if (stamps_[index] != 0 || !fails(Literal::from_index(index))) continue;
      for (const Literal literal : trail_) stamps_[literal.index()] = 0;
      formula_.assign(~Literal::from_index(index));
      formula_.propagate();
    }
  }

 private:
  bool is_true(Literal literal) const { return stamps_[literal.index()] == probe_; }

  void imply(Literal literal) {
    stamps_[literal.index()] = probe_;
    trail_.push_back(literal);
  }

  bool fails(Literal probe) {
    ++probe_;
    trail_.clear();
    imply(probe);
    for (std::size_t head = 0; head < trail_.size() && !formula_.done(); ++head) {
      formula_.spend(Formula::kVisit);
      for (const ClauseId id : formula_.occurrences(~trail_[head])) {
        if (!propagate(formula_.clause(id))) return true;
      }
    }
    return false;
  }

  /// False on a conflict.
  bool propagate(ClauseView clause) {
    const Literal* open = nullptr;
    formula_.spend(Formula::kVisit);
    for (const Literal& literal : clause) {
      formula_.spend(1);
      if (is_true(~literal)) continue;
      if (open != nullptr || is_true(literal)) return true;
      open = &literal;
    }
    if (open != nullptr) imply(*open);
    return open != nullptr;
  }

  Formula& formula_;
  /// By literal: the last probe that made it true.
  std::vector<std::uint32_t> stamps_;
  std::uint32_t probe_ = 0;
  Clause trail_;
};

}  // namespace

void probe_failed_literals(Formula& formula) { Prober(formula).probe_all(); }

}  // namespace clausecut::presolving
