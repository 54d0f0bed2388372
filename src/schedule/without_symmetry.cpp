#include "schedule/without_symmetry.h"

#include <algorithm>
#include <string>
#include <utility>

#include "base/technique.h"
#include "schedule/stand_in.h"

namespace clausecut {

Work SymmetryFinder::run(Work /*budget*/) {
  // Each may do no more than halve the search.
  constexpr std::size_t kLeastGenerators = 4;
  const CnfOpt& problem = search_.problem;
  Symmetries found = find_symmetries(problem, kEasyWork + kPassWork * problem.literal_count() / 4, search_.stop);
  std::vector<bool> moved(problem.variable_count());
  for (const Symmetry& generator : found.generators) {
    for (const auto& [literal, image] : generator) moved[literal.variable()] = true;
  }
  if (found.generators.size() >= kLeastGenerators &&
      2 * std::count(moved.begin(), moved.end(), true) > std::ssize(moved)) {
    search_.store.ask_for_restart({.cuts = {}, .symmetries = std::move(found.generators)});
  }
  return found.work;
}

void run_without_symmetry(const Search& search, const std::vector<Symmetry>& generators, const Optimizer& run) {
  CnfOpt broken = search.problem;
  const ClauseList clauses = breaking_clauses(generators, broken.variable_count());
  for (const Literal literal : clauses.literals()) {
    while (broken.variable_count() <= literal.variable()) broken.add_variable(0);
  }
  for (const ClauseView clause : clauses) broken.clauses.add(clause);
  std::optional<Assignment> start = search.bounds.incumbent();
  if (start) {
    start = least_image(generators, *start);
    start->resize(broken.variable_count());
    for (const ClauseView clause : clauses) {
      if (!satisfies(*start, clause)) (*start)[clause.back().variable()] = true;
    }
  }
  Options options = search.options;
  options.without.emplace(name_of(Technique::kSymmetry));
  run_on_stand_in(search, broken, nullptr, start, std::identity(), [&](const Search& inner) {
    run({broken, options, inner.extensions, inner.bounds, inner.store, inner.statistics, inner.stop, inner.effort,
         nullptr, inner.nodes});
  });
}

}  // namespace clausecut
