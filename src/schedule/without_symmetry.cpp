#include "schedule/without_symmetry.h"

#include <algorithm>
#include <string>
#include <utility>

#include "base/technique.h"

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
  const auto judge = [&](const Assignment& model) {
    search.bounds.offer(model);
    return search.bounds.upper();
  };
  Bounds bounds(broken, judge, [&](Cost lower) { search.bounds.raise_lower(lower); });
  if (const std::optional<Assignment> incumbent = search.bounds.incumbent()) {
    Assignment model = least_image(generators, *incumbent);
    model.resize(broken.variable_count());
    for (const ClauseView clause : clauses) {
      if (!satisfies(model, clause)) model[clause.back().variable()] = true;
    }
    if (broken.is_model(model)) bounds.offer(model);
  }
  bounds.lower_upper(search.bounds.upper());
  bounds.raise_lower(search.bounds.lower());
  Options options = search.options;
  options.without.emplace(name_of(Technique::kSymmetry));
  Extensions extensions = search.extensions;
  extensions.on_cut = nullptr;
  ClauseStore store;
  run({broken, options, extensions, bounds, store, search.statistics, search.stop, search.effort, nullptr,
       search.nodes});
}

}  // namespace clausecut
