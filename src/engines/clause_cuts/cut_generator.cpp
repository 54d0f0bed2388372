#include "engines/clause_cuts/cut_generator.h"

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <utility>

#include "base/stopwatch.h"
#include "base/technique.h"
#include "cuts/clause_separators.h"
#include "cuts/cut.h"
#include "engines/clause_cuts/lookahead_decider.h"

namespace clausecut {
namespace {

void add_oracle_effort(CutRound& round, const OracleEffort& before, const OracleEffort& after) {
  round.length_before = round.length_after + after.knocked_out - before.knocked_out;
  round.sat_calls = after.sat.calls - before.sat.calls;
  round.sat_seconds = after.sat_seconds - before.sat_seconds;
  round.scan_seconds = after.scan_seconds - before.scan_seconds;
  round.strengthen_seconds = after.strengthen_seconds - before.strengthen_seconds;
}

}  // namespace

CutGenerator::CutGenerator(const Search& search)
    : search_(search),
      oracle_(
          search.problem, search.stop, [&bounds = search.bounds](const Assignment& model) { bounds.offer(model); },
          search.options.seed, search.proof),
      reporter_(search) {
  if (!uses(search.options, Technique::kCaseSplit)) oracle_.end_case_split();
  oracle_.set_case_decider(make_lookahead_decider(search));
  if (search.options.method == Method::kIcca) {
    separators_.push_back(std::make_shared<IntegralClauseSeparator>());
  } else if (search.options.method != Method::kMilp) {
    separators_.push_back(std::make_shared<LearnedClauseSeparator>(oracle_, search.extensions.select_clause));
  }
  for (const auto& separator : search.extensions.separators) {
    if (!separator) throw std::invalid_argument("a separator in Extensions::separators is null");
    separators_.push_back(separator);
  }
}

std::vector<Inequality> CutGenerator::separate(const LpSolution& solution, const StopToken& stop, std::size_t limit) {
  const SeparationContext context{solution.point, search_.problem.names, oracle_, stop};
  std::vector<Inequality> cuts;
  double lp_seconds = solution.seconds;
  ++rounds_;
  for (const auto& separator : separators_) {
    if (cuts.size() >= limit || stop.requested()) break;
    const std::string name = separator->name();
    CutRound round{.round = rounds_, .separator = name, .bound = solution.objective};
    round.lp_seconds = std::exchange(lp_seconds, 0);
    const OracleEffort before = oracle_.effort();
    const Stopwatch watch;
    const std::vector<Inequality> proposals = separator->separate(context);
    round.seconds = watch.seconds();

    for (const Inequality& proposal : proposals) {
      Inequality cut = well_formed_cut(proposal, search_.problem.variable_count(), name);
      if (cuts.size() >= limit || !violates(solution.point, cut)) continue;
      if (!prove_cut(cut, oracle_, search_.proof) || !reporter_.report(cut, name)) continue;
      if (const std::optional<Clause> clause = clause_of(cut)) search_.store.add(*clause, Validity::kImplied, this);
      ++round.cuts;
      round.length_after += std::ssize(cut.terms);
      cuts.push_back(std::move(cut));
    }
    add_oracle_effort(round, before, oracle_.effort());
    round.known_clauses = static_cast<std::int64_t>(oracle_.pool().size());
    if (search_.extensions.on_round) search_.extensions.on_round(round);
  }
  return cuts;
}

}  // namespace clausecut
