#include "sat/walk.h"

#include <algorithm>
#include <array>
#include <vector>

#include "base/index.h"

namespace clausecut::sat {
namespace {

constexpr Work kWalkSetUpPerLiteral = 12;
constexpr Work kWalkWorkPerOccurrence = 5;

class Walker {
 public:
  Walker(const UnitPropagator& propagator, const Phases& phases) {
    const Trail& trail = propagator.trail();
    for (Variable variable = 0; variable < trail.variable_count(); ++variable) {
      current_.push_back(phases.pick(variable, false));
    }
    best_ = current_;
    Clause open;
    propagator.for_each_irredundant([&](ClauseView clause) {
      open.clear();
      for (const Literal literal : clause) {
        if (trail.is_true(literal)) return;
        if (trail.is_open(literal)) open.push_back(literal);
      }
      clauses_.add(open);
    });
    index_clauses();

    // Each broken clause divides a flip's odds by a base that is best near 2.5 for width 3 and grows with the width.
    const double width = static_cast<double>(clauses_.literals().size()) / static_cast<double>(clauses_.size() + 1);
    const double base = std::clamp(0.85 * width, 2.0, 5.4);
    odds_[0] = 1;
    for (std::size_t breaks = 1; breaks < odds_.size(); ++breaks) odds_[breaks] = odds_[breaks - 1] / base;
  }

  Work run(Random& random, Work budget) {
    for (std::size_t fewest = broken_.size(); !broken_.empty() && work_ < budget;) {
      flip_to(choose(clauses_[broken_[random.below(broken_.size())]], random));
      if (broken_.size() >= fewest) continue;
      fewest = broken_.size();
      for (const Variable variable : flipped_since_best_) best_[variable] = current_[variable];
      flipped_since_best_.clear();
    }
    return work_;
  }

  const Clause& best() const { return best_; }

 private:
  void index_clauses() {
    occurrences_ = Index<std::uint32_t>(2 * current_.size(), [&](auto enter) {
      for (std::uint32_t clause = 0; clause < clauses_.size(); ++clause) {
        for (const Literal literal : clauses_[clause]) enter(literal.index(), clause);
      }
    });
    true_counts_.resize(clauses_.size());
    broken_positions_.resize(clauses_.size());
    for (std::uint32_t clause = 0; clause < clauses_.size(); ++clause) {
      for (const Literal literal : clauses_[clause]) {
        true_counts_[clause] += static_cast<unsigned>(current_[literal.variable()] == literal);
      }
      if (true_counts_[clause] == 0) note_broken(clause);
    }
  }

  std::span<const std::uint32_t> visit(Literal literal) {
    work_ += kWalkWorkPerOccurrence * (std::ssize(occurrences_[literal.index()]) + 2);
    return occurrences_[literal.index()];
  }

  Literal choose(ClauseView clause, Random& random) {
    cumulative_odds_.clear();
    double total = 0;
    for (const Literal literal : clause) {
      std::size_t breaks = 0;
      for (const std::uint32_t other : visit(~literal)) breaks += static_cast<std::size_t>(true_counts_[other] == 1);
      cumulative_odds_.push_back(total += odds_[std::min(breaks, odds_.size() - 1)]);
    }
    const auto chosen =
        std::lower_bound(cumulative_odds_.begin(), cumulative_odds_.end() - 1, random.fraction() * total);
    return clause[chosen - cumulative_odds_.begin()];
  }

  void flip_to(Literal literal) {
    current_[literal.variable()] = literal;
    flipped_since_best_.push_back(literal.variable());
    for (const std::uint32_t clause : visit(literal)) {
      if (true_counts_[clause]++ > 0) continue;
      broken_positions_[broken_.back()] = broken_positions_[clause];
      broken_[broken_positions_[clause]] = broken_.back();
      broken_.pop_back();
    }
    for (const std::uint32_t clause : visit(~literal)) {
      if (--true_counts_[clause] == 0) note_broken(clause);
    }
  }

  void note_broken(std::uint32_t clause) {
    broken_positions_[clause] = static_cast<std::uint32_t>(broken_.size());
    broken_.push_back(clause);
  }

  ClauseList clauses_;
  Index<std::uint32_t> occurrences_;
  std::vector<unsigned> true_counts_;
  std::vector<std::uint32_t> broken_;
  std::vector<std::uint32_t> broken_positions_;
  /// By variable: its true literal.
  Clause current_;
  Clause best_;
  std::vector<Variable> flipped_since_best_;
  std::array<double, 32> odds_{};
  std::vector<double> cumulative_odds_;
  Work work_ = 0;
};

}  // namespace

bool walk(UnitPropagator& propagator, Phases& phases, Random& random, Work budget) {
  const Work set_up = kWalkSetUpPerLiteral * (propagator.size() + propagator.trail().variable_count());
  if (budget < 2 * set_up || !propagator.rows().empty()) return false;
  Walker walker(propagator, phases);
  propagator.charge(set_up + walker.run(random, budget - set_up));
  for (const Literal literal : walker.best()) phases.save(literal);
  return true;
}

}  // namespace clausecut::sat
