#include "engines/primal/choices.h"

#include <algorithm>
#include <functional>
#include <span>

namespace clausecut {
namespace {

constexpr std::uint64_t kMostRuns = 4;
constexpr Work kWorkPerVisitedClause = 20;

/// By Literal::index: its paths of one and two binary clauses. Probing would be more exact, but takes quadratic time.
std::vector<std::size_t> count_implications(const CnfOpt& problem) {
  std::vector<std::size_t> paths(problem.weights.size());
  for (int length = 1; length <= 2; ++length) {
    const std::vector<std::size_t> shorter = std::exchange(paths, std::vector<std::size_t>(paths.size()));
    for (const ClauseView clause : problem.clauses) {
      if (clause.size() != 2) continue;
      paths[(~clause[0]).index()] += 1 + shorter[clause[1].index()];
      paths[(~clause[1]).index()] += 1 + shorter[clause[0].index()];
    }
  }
  return paths;
}

}  // namespace

Choices::Choices(const CnfOpt& problem, const Columns& columns)
    : problem_(problem), columns_(columns), work_(30 * problem.literal_count()) {
  const std::vector<std::size_t> paths = count_implications(problem);
  for (std::uint32_t index = 0; index < paths.size(); ++index) {
    if (paths[index] > 0) candidates_.push_back(Literal::from_index(index));
  }
  std::ranges::stable_sort(candidates_, std::greater{}, [&](Literal literal) { return paths[literal.index()]; });
}

void Choices::read(Assignment model, Trail& trail) {
  model_ = std::move(model);
  choices_.clear();
  is_choice_.assign(model_.size(), false);
  const std::size_t base = trail.size();
  for (const Literal literal : candidates_) {
    if (!holds(model_, literal) || !trail.is_free(literal.variable())) continue;
    trail.assign(literal);
    choices_.push_back(literal);
    is_choice_[literal.variable()] = true;
  }
  trail.backtrack(base);
  std::ranges::sort(choices_);
  work_ += 5 * std::ssize(candidates_) + 50 * std::ssize(choices_);
}

/// In proportion to the weight that the model pays for it.
Variable Choices::draw_costly(Random& random) const {
  Variable drawn = 0;
  double total = 0;
  for (Variable variable = 0; variable < model_.size(); ++variable) {
    const auto weight = static_cast<double>(problem_.weight({variable, model_[variable]}));
    total += weight;
    if (weight > 0 && random.fraction() * total < weight) drawn = variable;
  }
  return drawn;
}

// A breadth-first walk through the clauses that hang on one literal. To flip that one, any other of the clause must
// flip too. And if it flips, any other may have to.
Clause Choices::all_but_blockers(std::size_t count, Random& random) {
  std::vector<bool> freed(model_.size());
  std::vector<bool> reached(model_.size());
  std::vector<Variable> queue{draw_costly(random)};
  reached[queue.front()] = true;
  const auto is_true = [&](Literal literal) { return holds(model_, literal); };
  for (std::size_t next = 0; next < queue.size() && count > 0; ++next) {
    const Variable variable = queue[next];
    freed[variable] = true;
    count -= is_choice_[variable] ? 1 : 0;
    const std::size_t known = queue.size();
    for (const ColumnEntry& entry : columns_[variable]) {
      if (entry.constraint >= problem_.clauses.size()) continue;
      const ClauseView clause = problem_.clauses[entry.constraint];
      work_ += kWorkPerVisitedClause + 2 * std::ssize(clause);
      if (std::ranges::count_if(clause, is_true) > 1) continue;
      const bool supports = (entry.gain > 0) == model_[variable];
      for (const Literal literal : clause) {
        if (reached[literal.variable()] || !(supports || is_true(literal))) continue;
        reached[literal.variable()] = true;
        queue.push_back(literal.variable());
      }
    }
    std::span fresh = std::span(queue).subspan(known);
    random.shuffle(fresh);
  }
  for (; count > 0 && !choices_.empty(); --count) freed[choices_[random.below(size())].variable()] = true;
  work_ += 5 * std::ssize(model_);
  return all_but(freed);
}

Clause Choices::all_but_runs(std::size_t count, Random& random) const {
  std::vector<bool> freed(model_.size());
  const std::size_t runs = 1 + random.below(kMostRuns);
  for (std::size_t run = 0; run < runs && !choices_.empty(); ++run) {
    const std::size_t first = random.below(size());
    for (std::size_t step = 0; step * runs < count; ++step) freed[choices_[(first + step) % size()].variable()] = true;
  }
  return all_but(freed);
}

Clause Choices::all_but(const std::vector<bool>& freed) const {
  Clause kept = choices_;
  std::erase_if(kept, [&](Literal literal) { return freed[literal.variable()]; });
  return kept;
}

}  // namespace clausecut
