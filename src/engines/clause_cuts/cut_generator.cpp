#include "engines/clause_cuts/cut_generator.h"

#include <utility>

#include "base/technique.h"
#include "cuts/cut.h"
#include "cuts/metered_separator.h"
#include "engines/clause_cuts/lookahead_decider.h"
#include "search/relaxation/lp_state.h"

namespace clausecut {

CutGenerator::CutGenerator(const Search& search, Relaxation& relaxation)
    : search_(search),
      relaxation_(relaxation),
      oracle_(
          search.problem, search.stop, [this](const Assignment& model) { take_model(model); }, search.options.seed,
          search.proof),
      separators_(search.extensions.separators),
      reporter_(search) {
  if (!uses(search.options, Technique::kCaseSplit)) oracle_.end_case_split();
  oracle_.set_case_decider(make_lookahead_decider(search));
  const std::string_view own = search.options.method == Method::kIcca ? "icca" : "lcca";
  if (search.options.method != Method::kMilp && !has_built_in(separators_, own)) {
    separators_.insert(separators_.begin(), built_in_separator(own));
  }
  for (auto& separator : separators_) {
    separator = instantiate(separator, search, relaxation, oracle_);
    account_of(search.statistics.separators, separator->name());
  }
}

void CutGenerator::take_model(const Assignment& model) {
  if (search_.options.method != Method::kMilp) return void(search_.bounds.offer(model));
  if (!held_model_ || search_.problem.cost(model) < search_.problem.cost(*held_model_)) held_model_ = model;
}

std::vector<Inequality> CutGenerator::separate(std::size_t depth, const StopToken& stop, double lp_seconds,
                                               std::size_t limit) {
  const LpState state(search_.problem, relaxation_, &search_.bounds, depth);
  const SeparationContext context{relaxation_.point(), search_.problem.names, oracle_, stop, state};
  std::vector<Inequality> cuts;
  reporter_.begin_round(relaxation_.objective(), lp_seconds);
  std::size_t waiting = separators_.size();
  for (const auto& separator : separators_) {
    if (cuts.size() >= limit || stop.requested()) break;
    // None may use up the limit before the later ones have had a turn.
    const std::size_t quota = cuts.size() + (limit - cuts.size() - 1) / waiting-- + 1;
    const std::string name = separator->name();
    auto* const metered = dynamic_cast<MeteredSeparator*>(separator.get());
    std::vector<Inequality> proposals;
    work_ -= metered != nullptr ? metered->work() : 0;
    CutRound call = reporter_.measure(name, &oracle_, [&] { proposals = separator->separate(context); });
    work_ += metered != nullptr ? metered->work() : 0;

    for (std::size_t index = 0; index < proposals.size() && cuts.size() < quota; ++index) {
      Inequality& cut = proposals[index];
      if (metered == nullptr) cut = well_formed_cut(cut, search_.problem.variable_count(), name);
      if (!violates(context.point, cut)) continue;
      const bool proved = metered != nullptr && search_.proof != nullptr
                              ? metered->prove(cut, index, context.point, *relaxation_.proof())
                              : prove_cut(cut, oracle_, search_.proof);
      if (!proved || !reporter_.report(cut, name)) continue;
      if (const std::optional<Clause> clause = clause_of(cut)) search_.publish(*clause, Validity::kImplied, this);
      ++call.cuts;
      call.length_after += std::ssize(cut.terms);
      cuts.push_back(std::move(cut));
    }
    reporter_.end_call(call);
  }
  return cuts;
}

}  // namespace clausecut
