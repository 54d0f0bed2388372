#include "engines/branch_and_cut/cut_source.h"

#include <algorithm>
#include <cmath>

#include "base/parameter.h"
#include "base/technique.h"
#include "cuts/cut.h"
#include "engines/branch_and_cut/clause_cuts.h"
#include "search/effort.h"
#include "search/relaxation/lp_state.h"
#include "search/relaxation/separators.h"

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
constexpr double kRenewedRoom = 5;
constexpr Work kRenewedCredit = 2 * kEasyWork;

double norm_of(const Inequality& cut) {
  double squares = 1e-9;
  for (const Term& term : cut.terms)
    squares += static_cast<double>(term.coefficient) * static_cast<double>(term.coefficient);
  return std::sqrt(squares);
}

bool is_wanted(const Options& options, const std::string& separator) {
  return !options.without.contains(separator.ends_with("cca") ? "clause-cuts" : separator);
}

/// Dense cuts do not pay in the tree.
double tree_share_of(const Options& options, const std::string& separator) {
  const bool sparse = separator == "lcca" || separator == "cliques" || separator == "covers" || separator == "paths" ||
                      separator == "parity";
  return (separator == "icca" ? 0.5 : sparse ? 1 : 0) * parameter(options, "node-cut-share");
}

}  // namespace

CutSource::CutSource(const Search& search, Relaxation& relaxation,
                     const std::vector<std::shared_ptr<MeteredSeparator>>& separators, Work terms)
    : search_(search),
      relaxation_(relaxation),
      oracle_(
          search.problem, search.stop, [&bounds = search.bounds](const Assignment& model) { bounds.offer(model); }, 0,
          search.proof),
      reporter_(search),
      terms_(terms),
      direction_(2 * relaxation.point().size()) {
  for (const std::shared_ptr<MeteredSeparator>& separator : separators) {
    const std::string name = separator->name();
    if (!is_wanted(search.options, name)) continue;
    sources_.push_back({name, separator, separator.get(), Kind::kInequality, tree_share_of(search.options, name)});
  }
}

CutSource::CutSource(const Search& search, Relaxation& relaxation, sat::Cdcl& solver)
    : CutSource(search, relaxation, {}, search.problem.literal_count()) {
  among_rows_ = search.problem.row_weight() >= 1;
  oracle_.end_case_split();
  if (std::ranges::none_of(search.extensions.separators, is_built_in)) {
    for (const std::string name : {"parity", "cliques", "covers", "mir", "lcca", "zero-half", "icca", "gomory"}) {
      if (name == "parity" && search.proof != nullptr) continue;
      if (is_wanted(search.options, name)) add_source(built_in_separator(name), solver);
    }
  }
  for (const auto& chosen : search.extensions.separators) add_source(chosen, solver);
}

void CutSource::add_source(const std::shared_ptr<Separator>& chosen, sat::Cdcl& solver) {
  const std::string name = chosen->name();
  const auto is = [&](std::string_view built_in) { return is_built_in(chosen) && name == built_in; };
  const auto longest = parameter<std::size_t>(search_.options, "longest-clause-cut");
  // The paper's two algorithms have forms that keep to a budget.
  const std::shared_ptr<Separator> separator =
      is("lcca")   ? std::make_shared<DatabaseSeparator>(solver, longest)
      : is("icca") ? std::make_shared<AssumptionSeparator>(oracle_, search_.stop, longest)
                   : instantiate(chosen, search_, relaxation_, oracle_);
  auto* const metered = dynamic_cast<MeteredSeparator*>(separator.get());
  const Kind kind = is("lcca")                         ? Kind::kImprovingClause
                    : is("icca") || metered == nullptr ? Kind::kImplied
                                                       : Kind::kInequality;
  sources_.push_back({name, separator, metered, kind, is_built_in(chosen) ? tree_share_of(search_.options, name) : 0});
  account_of(search_.statistics.separators, name);
}

// Nothing if it is not its turn.
std::vector<Inequality> CutSource::call(Source& source, bool at_root, std::size_t depth) {
  std::vector<Inequality> cuts;
  if (source.metered == nullptr) {
    if (!at_root && !search_.options.tree_cuts) return cuts;
    const LpState state(search_.problem, relaxation_, &search_.bounds, depth);
    const SeparationContext context{relaxation_.point(), search_.problem.names, oracle_, search_.stop, state};
    work_ -= oracle_.work();
    source.call = reporter_.measure(source.name, &oracle_, [&] { cuts = source.separator->separate(context); });
    work_ += oracle_.work() + search_.problem.variable_count();
    for (Inequality& cut : cuts) cut = well_formed_cut(cut, search_.problem.variable_count(), source.name);
    return cuts;
  }
  const Work before = source.metered->work();
  const bool due = source.share.due(relaxation_.work() + (at_root ? kLongTurn : 0)) || (at_root && before == 0);
  if (!due || (!at_root && source.tree_share == 0)) return cuts;
  const Work budget =
      std::clamp(relaxation_.work() / (at_root ? kRootCallDivisor : kNodeCallDivisor), kShortTurn, kLongTurn);
  source.call =
      reporter_.measure(source.name, &oracle_, [&] { cuts = source.metered->find(relaxation_.point(), budget); });
  source.spent = source.metered->work() - before;
  return cuts;
}

bool CutSource::add_cuts(bool at_root, std::size_t depth) {
  note_result(objective_before_);
  const Point point = relaxation_.point();
  objective_before_ = relaxation_.objective();
  last_at_root_ = at_root;
  reporter_.begin_round(objective_before_);
  const double least_efficacy = at_root ? kLeastEfficacy : parameter(search_.options, "node-cut-depth");
  std::vector<Candidate> candidates;
  std::vector<Candidate> taken;
  for (Source& source : sources_) {
    if (search_.over() || (candidates.size() > kEnoughCuts && !among_rows_ && source.metered != nullptr)) continue;
    std::vector<Inequality> cuts = call(source, at_root, depth);
    for (std::size_t index = 0; index < cuts.size(); ++index) {
      Candidate candidate{std::move(cuts[index]), 0, &source, index};
      candidate.efficacy = efficacy(candidate.cut, point);
      work_ += 4 * std::ssize(candidate.cut.terms);
      if (source.metered == nullptr && violates(point, candidate.cut)) {
        taken.push_back(std::move(candidate));
      } else if (source.metered != nullptr && candidate.efficacy >= least_efficacy) {
        candidates.push_back(std::move(candidate));
      }
    }
  }
  const auto limit = parameter<std::size_t>(search_.options, at_root ? Parameter("root-cuts") : Parameter("node-cuts"));
  std::ranges::move(select(std::move(candidates), limit), std::back_inserter(taken));
  const auto added = std::ranges::count_if(taken, [&](const Candidate& candidate) { return admit(candidate); });
  for (Source& source : sources_) {
    if (const std::optional<CutRound> call = std::exchange(source.call, std::nullopt)) reporter_.end_call(*call);
  }
  return added > 0;
}

std::vector<CutSource::Candidate> CutSource::select(std::vector<Candidate> candidates, std::size_t limit) {
  if (candidates.empty()) return candidates;
  std::ranges::stable_sort(candidates, std::greater{}, &Candidate::efficacy);
  double room =
      room_factor_ * std::max(kLeastCutRoom, parameter(search_.options, "cut-room") * static_cast<double>(terms_));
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
  const Inequality& cut = candidate.cut;
  const bool proved = source.metered != nullptr && proof != nullptr
                          ? source.metered->prove(cut, candidate.index, relaxation_.point(), *proof)
                          : prove_cut(cut, oracle_, search_.proof);
  if (!proved || (source.kind == Kind::kImplied && !reporter_.report(cut, source.name))) return false;
  if (source.kind == Kind::kImplied && clause_of(cut)) search_.publish(literals_of(cut), Validity::kImplied, this);
  if (source.kind == Kind::kImprovingClause) reporter_.count(cut);
  source.awaits_result = true;
  ++source.call.value().cuts;
  source.call.value().length_after += std::ssize(cut.terms);
  source.metered != nullptr ? relaxation_.add_disposable(cut) : relaxation_.add(cut);
  return true;
}

void CutSource::renew() {
  for (Source& source : sources_) source.share = Share(-static_cast<double>(kRenewedCredit));
  room_factor_ = kRenewedRoom;
}

void CutSource::note_result(double objective) {
  const Cost upper = search_.bounds.upper();
  const double gap = upper < kInfiniteCost && !last_at_root_ ? static_cast<double>(upper) - objective_before_ : 0;
  const bool risen = objective - objective_before_ > 1e-6 + kSuccessfulGapShare * gap;
  reporter_.credit(last_at_root_ && objective < static_cast<double>(kInfiniteCost) ? objective : objective_before_);
  for (Source& source : sources_) {
    if (!source.spent) continue;
    const bool success = std::exchange(source.awaits_result, false) && risen;
    source.share.note_turn(success);
    const double part = (last_at_root_ ? parameter(search_.options, "root-cut-share") : source.tree_share) *
                        source.share.success_rate();
    source.share.spend(*std::exchange(source.spent, std::nullopt), part);
  }
}

Work CutSource::work() const {
  Work total = work_;
  for (const Source& source : sources_) total += source.metered != nullptr ? source.metered->work() : 0;
  return total;
}

}  // namespace clausecut
