#include "engines/branch_and_cut/cut_source.h"

#include <algorithm>
#include <cmath>

#include "base/parameter.h"
#include "base/technique.h"
#include "cuts/clique_separator.h"
#include "cuts/cover_separator.h"
#include "cuts/cut.h"
#include "cuts/rounding_cuts.h"
#include "engines/branch_and_cut/clause_cuts.h"
#include "engines/branch_and_cut/zero_half_separator.h"
#include "search/effort.h"
#include "search/turn.h"

namespace clausecut {
namespace {

/// Where clauses lead, a round with more cuts than this does without the later, denser separators.
constexpr std::size_t kEnoughCuts = 20;
/// In the tree, a call is a success if its cuts close this part of the node's gap.
constexpr double kSuccessfulGapShare = 0.1;
/// One call may cost one part in this many of the LP's effort so far.
constexpr Work kRootCallDivisor = 10;
constexpr Work kNodeCallDivisor = 100;
/// No cut is shallower than this.
constexpr double kLeastEfficacy = 1e-3;
/// The cuts of a round may always have so many terms.
constexpr double kLeastCutRoom = 1000;

double norm_of(const Inequality& cut) {
  double squares = 1e-9;
  for (const Term& term : cut.terms)
    squares += static_cast<double>(term.coefficient) * static_cast<double>(term.coefficient);
  return std::sqrt(squares);
}

}  // namespace

CutSource::CutSource(const Search& search, Relaxation& relaxation, sat::Cdcl& solver)
    : search_(search),
      relaxation_(relaxation),
      oracle_(
          search.problem, search.stop, [&bounds = search.bounds](const Assignment& model) { bounds.offer(model); }, 0,
          search.proof),
      reporter_(search),
      among_rows_(search.problem.row_weight() >= 1),
      direction_(search.problem.weights.size()) {
  oracle_.end_case_split();
  const CnfOpt& problem = search.problem;
  const double tree_cut_share = parameter(search.options, "node-cut-share");
  const auto longest = parameter<std::size_t>(search.options, "longest-clause-cut");
  const auto add = [&](Technique technique, Kind kind, double tree_share, auto make) {
    if (uses(search.options, technique)) sources_.push_back({technique, make(), kind, tree_share});
  };
  const auto inequalities = [&](Technique technique, double tree_share, auto make) {
    add(technique, Kind::kInequality, tree_share, make);
  };
  inequalities(Technique::kCliques, tree_cut_share, [&] { return std::make_unique<CliqueSeparator>(problem); });
  inequalities(Technique::kCovers, tree_cut_share, [&] { return std::make_unique<CoverSeparator>(problem.rows); });
  inequalities(Technique::kMir, 0, [&] { return std::make_unique<MirSeparator>(problem.rows); });
  add(Technique::kClauseCuts, Kind::kImprovingClause, tree_cut_share,
      [&] { return std::make_unique<DatabaseSeparator>(solver, longest); });
  inequalities(Technique::kZeroHalf, 0, [&] { return std::make_unique<ZeroHalfSeparator>(relaxation); });
  add(Technique::kClauseCuts, Kind::kImpliedClause, tree_cut_share / 2,
      [&] { return std::make_unique<AssumptionSeparator>(oracle_, search.stop, longest); });
  const auto row_proof = [&relaxation](int row) { return relaxation.prove_row(row); };
  inequalities(Technique::kGomory, 0,
               [&] { return std::make_unique<GomorySeparator>(relaxation.simplex(), row_proof); });
}

// Nothing if it is not its turn.
std::vector<Inequality> CutSource::call(Source& source, bool at_root) {
  const bool first = source.separator->work() == 0;
  const bool due = source.share.due(relaxation_.work() + (at_root ? kLongTurn : 0)) || (at_root && first);
  if (!due || (!at_root && source.tree_share == 0)) return {};
  Turn turn(search_, source.name);
  const Work budget = relaxation_.work() / (at_root ? kRootCallDivisor : kNodeCallDivisor);
  const Work before = source.separator->work();
  std::vector<Inequality> cuts = source.separator->find(relaxation_.point(), std::clamp(budget, kShortTurn, kLongTurn));
  source.spent = turn.spend(source.separator->work() - before);
  return cuts;
}

bool CutSource::add_cuts(bool at_root) {
  note_result(objective_before_);
  const Point point = relaxation_.point();
  objective_before_ = relaxation_.objective();
  last_at_root_ = at_root;
  std::vector<Candidate> candidates;
  for (Source& source : sources_) {
    if (search_.over() || (candidates.size() > kEnoughCuts && !among_rows_)) break;
    std::vector<Inequality> cuts = call(source, at_root);
    for (std::size_t index = 0; index < cuts.size(); ++index) {
      Inequality& cut = cuts[index];
      const double depth = efficacy(cut, point);
      work_ += 4 * std::ssize(cut.terms);
      if (depth >= (at_root ? kLeastEfficacy : parameter(search_.options, "node-cut-depth")))
        candidates.push_back({std::move(cut), depth, &source, index});
    }
  }
  bool added = (at_root || search_.options.tree_cuts) && add_plug_in_cuts();
  for (const Candidate& candidate :
       select(std::move(candidates), at_root ? parameter<std::size_t>(search_.options, "root-cuts")
                                             : parameter<std::size_t>(search_.options, "node-cuts"))) {
    added = admit(candidate) || added;
  }
  return added;
}

std::vector<CutSource::Candidate> CutSource::select(std::vector<Candidate> candidates, std::size_t limit) {
  if (candidates.empty()) return candidates;
  std::ranges::stable_sort(candidates, std::greater{}, &Candidate::efficacy);
  double room = std::max(kLeastCutRoom,
                         parameter(search_.options, "cut-room") * static_cast<double>(search_.problem.literal_count()));
  std::vector<Candidate> chosen;
  std::vector<double> norms;
  for (Candidate& candidate : candidates) {
    if (chosen.size() == limit || room <= 0) break;
    const double norm = norm_of(candidate.cut);
    for (const auto& [coefficient, literal] : candidate.cut.terms) {
      direction_[literal.index()] = static_cast<double>(coefficient) / norm;
      direction_[(~literal).index()] = -direction_[literal.index()];
    }
    bool distinct = true;
    for (std::size_t index = 0; index < chosen.size() && distinct; ++index) {
      double product = 0;
      for (const Term& term : chosen[index].cut.terms) {
        product += static_cast<double>(term.coefficient) * direction_[term.literal.index()];
      }
      work_ += 5 + std::ssize(chosen[index].cut.terms);
      distinct = product <= parameter(search_.options, "cut-cosine") * norms[index];
    }
    for (const Term& term : candidate.cut.terms)
      direction_[term.literal.index()] = direction_[(~term.literal).index()] = 0;
    if (!distinct) continue;
    room -= static_cast<double>(candidate.cut.terms.size());
    norms.push_back(norm);
    chosen.push_back(std::move(candidate));
  }
  return chosen;
}

bool CutSource::admit(const Candidate& candidate) {
  Source& source = *candidate.source;
  proof::Log* const proof = relaxation_.proof();
  if (proof != nullptr && !source.separator->prove(candidate.cut, candidate.index, relaxation_.point(), *proof)) {
    return false;
  }
  if (source.kind == Kind::kImpliedClause) {
    if (!reporter_.report(candidate.cut, source.separator->name())) return false;
    search_.publish(literals_of(candidate.cut), Validity::kImplied, this);
  } else if (source.kind == Kind::kImprovingClause) {
    reporter_.count(candidate.cut);
  }
  source.awaits_result = true;
  relaxation_.add_disposable(candidate.cut);
  return true;
}

bool CutSource::add_plug_in_cuts() {
  bool added = false;
  const SeparationContext context{relaxation_.point(), search_.problem.names, oracle_, search_.stop};
  const Work before = oracle_.effort().sat.work;
  for (const auto& separator : search_.extensions.separators) {
    const std::string name = separator->name();
    for (const Inequality& proposal : separator->separate(context)) {
      const Inequality cut = well_formed_cut(proposal, search_.problem.variable_count(), name);
      if (!violates(context.point, cut) || !prove_cut(cut, oracle_, search_.proof) || !reporter_.report(cut, name))
        continue;
      relaxation_.add(cut);
      added = true;
    }
  }
  work_ += oracle_.effort().sat.work - before;
  return added;
}

void CutSource::note_result(double objective) {
  const Cost upper = search_.bounds.upper();
  const double gap = upper < kInfiniteCost && !last_at_root_ ? static_cast<double>(upper) - objective_before_ : 0;
  const bool risen = objective - objective_before_ > 1e-6 + kSuccessfulGapShare * gap;
  const auto contributors = static_cast<double>(std::ranges::count_if(sources_, &Source::awaits_result));
  for (Source& source : sources_) {
    if (!source.spent) continue;
    const bool success = std::exchange(source.awaits_result, false) && risen;
    source.share.note_turn(success);
    const double part = (last_at_root_ ? parameter(search_.options, "root-cut-share") : source.tree_share) *
                        source.share.success_rate();
    source.share.spend(*std::exchange(source.spent, std::nullopt), part);
    if (!success || !last_at_root_ || objective >= static_cast<double>(kInfiniteCost)) continue;
    const std::size_t account = account_of(search_.statistics, name_of(source.name));
    search_.statistics.engines[account].bound_gain += (objective - objective_before_) / contributors;
  }
}

Work CutSource::work() const {
  Work total = work_;
  for (const Source& source : sources_) total += source.separator->work();
  return total;
}

}  // namespace clausecut
