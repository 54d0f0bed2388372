#include <algorithm>
#include <limits>

#include "presolve/techniques.h"

namespace clausecut::presolving {
namespace {

/// Tarjan's strongly connected components of the binary implication graph, without recursion.
class ImplicationCycles {
 public:
  explicit ImplicationCycles(Formula& formula) : formula_(formula), low_(2 * formula.variable_count(), kUnseen) {}

  void merge() {
    for (std::uint32_t index = 0; index < low_.size() && !formula_.done(); ++index) {
      if (low_[index] == kUnseen) explore(Literal::from_index(index));
    }
    formula_.replace(pairs_);
  }

 private:
  static constexpr std::uint32_t kUnseen = 0;
  static constexpr std::uint32_t kClosed = std::numeric_limits<std::uint32_t>::max();

  struct Frame {
    Literal literal;
    /// The length of `open_` once the literal was on it.
    std::uint32_t height;
    std::span<const ClauseId> rest;
  };

  void enter(Literal literal) {
    formula_.spend(Formula::kVisit);
    open_.push_back(literal);
    low_[literal.index()] = static_cast<std::uint32_t>(open_.size());
    path_.push_back({literal, low_[literal.index()], formula_.occurrences(~literal)});
  }

  void explore(Literal root) {
    for (enter(root); !path_.empty();) {
      Frame& frame = path_.back();
      std::uint32_t& low = low_[frame.literal.index()];
      if (frame.rest.empty()) {
        if (low == frame.height) close(frame.height - 1);
        path_.pop_back();
        continue;
      }
      formula_.spend(Formula::kVisit);
      if (const ClauseView clause = formula_.clause(frame.rest[0]); clause.size() == 2) {
        const Literal implied = partner(clause, ~frame.literal);
        if (low_[implied.index()] == kUnseen) {
          enter(implied);  // The same clause is looked at again on the way back.
          continue;
        }
        low = std::min(low, low_[implied.index()]);
      }
      frame.rest = frame.rest.subspan(1);
    }
  }

  void close(std::size_t first) {
    const std::span<Literal> component = std::span(open_).subspan(first);
    std::ranges::sort(component);
    for (const Literal literal : component) low_[literal.index()] = kClosed;
    if (std::ranges::adjacent_find(component, {}, &Literal::variable) != component.end()) {
      formula_.refute(component[0]);
    } else if (component[0].positive()) {  // Its mirror image says the same.
      for (const Literal literal : component.subspan(1)) pairs_.emplace_back(literal, component[0]);
    }
    open_.resize(first);
  }

  Formula& formula_;
  std::vector<std::uint32_t> low_;
  std::vector<Frame> path_;
  Clause open_;
  std::vector<std::pair<Literal, Literal>> pairs_;
};

}  // namespace

void merge_equivalent_literals(Formula& formula) { ImplicationCycles(formula).merge(); }

}  // namespace clausecut::presolving
