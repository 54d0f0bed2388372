#include "api/query.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "api/effort.h"
#include "api/repair.h"
#include "api/stages.h"
#include "api/user_view.h"
#include "base/technique.h"
#include "io/output_file.h"
#include "io/write.h"
#include "schedule/huge.h"

namespace clausecut {
namespace {

bool all_hold(const Assignment& assignment, ClauseView literals) {
  return std::ranges::all_of(literals, [&](Literal literal) { return holds(assignment, literal); });
}

void make_hold(Assignment& assignment, ClauseView literals) {
  for (const Literal literal : literals) assignment[literal.variable()] = literal.positive();
}

}  // namespace

Query::Query(const Problem& problem, Encoding& encoding, Carryover& carryover, Settings settings,
             Supervisor& supervisor, Clause assumptions)
    : problem_(problem),
      encoding_(encoding),
      form_(encoding.form()),
      carryover_(carryover),
      settings_(std::move(settings)),
      supervisor_(&supervisor),
      assumptions_(std::move(assumptions)),
      consistent_(normalize(assumptions_)),
      model_size_(problem.variable_count()) {
  if (!assumptions_.empty()) model_size_ = std::max(model_size_, assumptions_.back().variable() + 1);
  if (supervisor.has_lazy_constraints()) lazy_.emplace(problem, encoding);
  if (!settings_.options.node_limit) return;
  nodes_.emplace(NodeBudget{*settings_.options.node_limit, supervisor.stop_source()});
  settings_.options.threads = 1;
}

Query::~Query() {
  if (lasting_clauses_) form_.clauses.truncate(*lasting_clauses_);
}

void Query::find_best(const std::optional<Assignment>& start, Result& result) {
  if (!consistent_) {
    if (certificate_) certificate_->log().add({});
    result.lower_bound = kInfiniteCost;
    return;
  }
  const Weights& weights = problem_.weights();
  BigInteger floor = 0;
  for (std::size_t soft = 0; soft < weights.units().size(); ++soft) {
    if (weights.units()[soft] < 0) floor += weights[soft];
  }
  result.lower_bound = shown_bound(floor);
  if (start && !lazy_) take_start(*start, result);
  if (!encode()) return;
  if (!weights.wide()) return find_narrow(fitting_hints(start), result);
  find_wide(fitting_hints(start), floor, best_cost_ ? best_cost_ : problem_.cutoff(), result);
  if (best_cost_) carryover_.remember(encoding_.from_input(result.model));
}

// The start and the earlier solutions that are models still. If the first of them is none, a repair of it.
std::vector<Assignment> Query::fitting_hints(const std::optional<Assignment>& start) {
  std::vector<Assignment> hints(carryover_.models.begin(), carryover_.models.end());
  if (start) hints.insert(hints.begin(), encoding_.from_input(*start));
  std::vector<Assignment> models;
  bool first_is_broken = false;
  for (Assignment& hint : hints) {
    fit_hint(hint) ? models.push_back(hint) : void(first_is_broken |= &hint == hints.data());
  }
  if (first_is_broken) add_repair(hints.front(), models);
  return models;
}

void Query::find_narrow(const std::vector<Assignment>& hints, Result& result) {
  Bounds bounds = make_bounds(result);
  bounds.lower_upper(narrow_cutoff());
  for (const Assignment& hint : hints) bounds.offer(hint);
  if (best_cost_) bounds.lower_upper(cutoff_after(result.cost));

  auto store = std::make_unique<ClauseStore>();
  for (const auto* proven : {&carryover_.bound, &carryover_.bound_under_assumptions}) {
    if (*proven) (*proven)->apply(form_, dense_assumptions_, bounds, *store);
  }
  try_lasting_cores(bounds, *store, result.statistics);
  if (!bounds.closed()) {
    const Work before = effort_of(result.statistics, form_);
    search(form_, settings_.extensions, bounds, std::move(store), result.statistics);
    carryover_.effort = effort_of(result.statistics, form_) - before + effort_of({}, form_);
  }

  // A ProvenBound copies the objective, which on a huge problem would delay the answer to a stop.
  constexpr Variable kMostVariablesCopiedAfterStop = Variable{1} << 21;
  if (!lazy_ && (bounds.closed() || form_.variable_count() <= kMostVariablesCopiedAfterStop)) {
    (dense_assumptions_.empty() ? carryover_.bound : carryover_.bound_under_assumptions) =
        ProvenBound(form_, dense_assumptions_, bounds.lower());
  }
  if (best_cost_) carryover_.remember(bounds.incumbent().value_or(encoding_.from_input(result.model)));
  if (bounds.closed() && !best_cost_) result.lower_bound = kInfiniteCost;
}

void Query::find_wide(const std::vector<Assignment>& hints, const BigInteger& floor,
                      const std::optional<BigInteger>& cutoff, Result& result) {
  const BigInteger unit = power_of_ten(problem_.weights().places() - problem_.decimals());
  const auto in_units = [&](const BigInteger& number) {
    constexpr int kFractionBits = 128;
    return std::ldexp(((number << kFractionBits) / unit).convert_to<double>(), -kFractionBits);
  };
  const auto search_stage = [&](const CnfOpt& form, Bounds& bounds, const Stages::Scale& scale) {
    const auto shown = [factor = in_units(scale.factor), constant = in_units(scale.constant)](double value) {
      return constant + factor * value;
    };
    Extensions extensions = with_bounds_shown(settings_.extensions, shown);
    if (&form != &form_) extensions.on_cut = nullptr;  // these cuts rest on the incumbent
    Statistics own;
    search(form, extensions, bounds, std::make_unique<ClauseStore>(), own);
    Statistics& total = result.statistics;
    for (EngineStatistics& engine : own.engines) engine.bound_gain *= in_units(scale.factor);
    for (SeparatorStatistics& separator : own.separators) separator.bound_gain *= in_units(scale.factor);
    add_effort(total, own);
    if (total.root_bound || !own.root_bound) return;
    total.root_bound = shown(*own.root_bound);
    total.root_lp_bound = shown(own.root_lp_bound.value_or(*own.root_bound));
    total.integral_root = own.integral_root;
    total.initial_sat_seconds = own.initial_sat_seconds;
  };
  Stages stages(form_, encoding_.exact_objective(problem_), floor, cutoff,
                {.judge = [&](const Assignment& model) { return judge(model, result); },
                 .on_lower = [&](const BigInteger& bound) { raise_lower(shown_bound(bound), result); },
                 .search = search_stage});
  for (const Assignment& hint : hints) stages.offer(hint);
  if (stages.run()) raise_lower(result.cost, result);
}

// A proof that fails must not cost the answer.
void Query::find_best_with_proof(const std::optional<Assignment>& start, Result& result) {
  const std::string incomplete = settings_.options.proof + ": the proof is incomplete, as memory ran out";
  const auto attempt = [&](const auto& write) {
    try {
      result.proof_error = incomplete;
      write();
      result.proof_error.clear();
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      result.proof_error = error.what();
    }
  };
  attempt([&] { begin_proof(); });
  if (!certificate_) return find_best(start, result);
  settings_.options.threads = 1;
  result.proof_error = incomplete;
  find_best(start, result);
  attempt([&] { certificate_->conclude(result.lower_bound, result.model); });
}

void Query::begin_proof() {
  io::ByteSink sink = io::create_file(settings_.options.proof);
  if (!encode()) return proof::Certificate::write_inconclusive(std::move(sink));
  if (!consistent_) form_.clauses.add({});
  if (!settings_.options.proof_problem.empty()) {
    io::OutputFile file(settings_.options.proof_problem);
    io::write_opb(file.stream(), Program{form_, encoding_.exact_objective(problem_)}, true);
    file.commit();
  }
  certificate_.emplace(std::move(sink), problem_, encoding_, settings_.statement);
}

void Query::resume(Settings settings, Supervisor& supervisor) {
  if (supervisor.has_lazy_constraints() != lazy_.has_value()) {
    throw std::logic_error("lazy constraints cannot be set or cleared during an enumeration");
  }
  reporting_ = false;
  supervisor_ = &supervisor;
  settings_ = std::move(settings);
  settings_.extensions.on_cut = nullptr;  // from here on, cuts rest on blocking clauses
}

void Query::find_next(const std::vector<Clause>& blocking, const Assignment& last, bool only_optima, Result& result) {
  for (const Clause& clause : blocking) form_.clauses.add(clause);
  best_cost_.reset();
  const BigInteger floor = problem_.cost(encoding_.to_input(last, model_size_));
  const std::optional<BigInteger> cutoff = only_optima ? floor + 1 : problem_.cutoff();
  std::vector<Assignment> hints;
  add_repair(last, hints);
  if (problem_.weights().wide()) return find_wide(hints, floor, cutoff, result);
  Bounds bounds = make_bounds(result);
  if (cutoff) bounds.lower_upper(to_cost(*cutoff));
  bounds.raise_lower(to_cost(floor));
  for (const Assignment& hint : hints) bounds.offer(hint);
  search(form_, settings_.extensions, bounds, std::make_unique<ClauseStore>(), result.statistics);
  if (bounds.closed() && !best_cost_) result.lower_bound = kInfiniteCost;
}

Cost Query::narrow_cutoff() const { return to_cost(problem_.cutoff().value_or(kInfiniteCost)); }

// A start that is a solution counts at once, so that no stop can lose it.
void Query::take_start(Assignment start, Result& result) {
  start.resize(model_size_);
  if (!all_hold(start, assumptions_) || !problem_.is_feasible(start)) return;
  const BigInteger cost = problem_.cost(start);
  improve(std::move(start), cost, result);
}

bool Query::encode() {
  if (lasting_clauses_) return true;
  if (!encoding_.update(problem_, supervisor_->stop())) return false;
  lasting_clauses_ = form_.clauses.size();
  for (const Literal literal : assumptions_) {
    if (const std::optional<Literal> dense = encoding_.from_input(literal)) dense_assumptions_.push_back(*dense);
  }
  std::ranges::sort(dense_assumptions_);
  for (const Literal literal : dense_assumptions_) form_.clauses.add({literal});
  return true;
}

Bounds Query::make_bounds(Result& result) {
  raise_lower(form_.offset, result);
  return Bounds(
      form_, [this, &result](const Assignment& model) { return cutoff_after(to_cost(judge(model, result))); },
      [this, &result](Cost bound) { raise_lower(bound, result); });
}

void Query::raise_lower(Cost bound, Result& result) {
  if (bound <= result.lower_bound) return;
  result.lower_bound = bound;
  if (reporting_ && bound < kInfiniteCost) supervisor_->report_lower_bound(bound);
  stop_if_within_gap(result);
}

// By how much Options::gap lets a bound fall short of this cost.
Cost Query::allowance(Cost cost) const {
  const double size = std::max(std::pow(10.0, problem_.decimals()), std::abs(static_cast<double>(cost)));
  // A little less, as the product is rounded.
  const double room = settings_.options.gap == 0 ? 0 : settings_.options.gap * size * (1 - 1e-15);
  return static_cast<Cost>(std::min(room, static_cast<double>(kInfiniteCost) / 4));
}

// A tree raises its bound only near its end, and gets there sooner if it prunes what is within the gap. A proof must
// follow every pruning from a solution's own cost.
Cost Query::cutoff_after(Cost cost) const { return certificate_ ? cost : cost - allowance(cost); }

void Query::stop_if_within_gap(const Result& result) {
  const bool open = best_cost_ && result.lower_bound < result.cost;
  if (open && result.upper_bound - result.lower_bound <= allowance(result.cost)) supervisor_->stop_source().request();
}

// Where costs are shown rounded, a bound must not seem to meet a cost that it has not met.
Cost Query::shown_bound(const BigInteger& bound) const {
  return problem_.weights().shown(bound) - (problem_.weights().shown_exactly() ? 0 : 1);
}

Solution Query::checked(const Assignment& model) const {
  auto [solution, cost] = check(model);
  return priced(problem_, std::move(solution), cost);
}

std::pair<Assignment, BigInteger> Query::check(const Assignment& model) const {
  Assignment solution = encoding_.to_input(model, model_size_);
  const auto occurs = [&](Literal literal) { return encoding_.from_input(literal).has_value(); };
  for (const Literal literal : assumptions_) {
    if (!occurs(literal)) solution[literal.variable()] = literal.positive();
  }
  BigInteger cost = problem_.cost(solution);
  const bool dearer = !problem_.weights().wide() && cost > form_.cost(model);
  if (!all_hold(solution, assumptions_) || !problem_.is_feasible(solution) || dearer) {
    throw std::logic_error("internal error: a solution does not hold in the problem as given");
  }
  return {std::move(solution), std::move(cost)};
}

BigInteger Query::judge(const Assignment& model, Result& result) {
  auto [solution, cost] = check(model);
  improve(std::move(solution), cost, result);
  return std::move(cost);
}

void Query::improve(Assignment model, const BigInteger& cost, Result& result) {
  if (best_cost_ && cost >= *best_cost_) return;
  Solution solution = priced(problem_, std::move(model), cost);
  best_cost_ = cost;
  static_cast<Solution&>(result) = std::move(solution);
  result.upper_bound = result.cost + (problem_.weights().shown_exactly() ? 0 : 1);
  if (certificate_) certificate_->note_solution(result.cost);
  if (reporting_) supervisor_->report(result);
  stop_if_within_gap(result);
}

// Fits an earlier assignment to the form of now, and says whether that makes it a model.
bool Query::fit_hint(Assignment& hint) {
  hint.resize(form_.variable_count());
  make_hold(hint, dense_assumptions_);
  encoding_.settle_relaxations(hint);
  return form_.is_model(hint) && (!lazy_ || lazy_->accepts(hint, *supervisor_));
}

void Query::add_repair(const Assignment& hint, std::vector<Assignment>& models) {
  std::optional<Assignment> model = repair(form_, hint, supervisor_->stop());
  if (model && fit_hint(*model)) models.push_back(std::move(*model));
}

void Query::try_lasting_cores(Bounds& bounds, ClauseStore& store, Statistics& statistics) {
  const Options& options = settings_.options;
  const bool wanted = (options.method == Method::kAuto || options.method == Method::kCore) &&
                      uses(options, Technique::kCores) && settings_.extensions.separators.empty() && !lazy_;
  if (!wanted || bounds.closed() || !dense_assumptions_.empty()) return;
  if (!carryover_.is_outweighed(form_) || is_huge(form_, options)) return;
  carryover_.cores.run({form_, options, settings_.extensions, bounds, store, statistics, supervisor_->stop()},
                       carryover_.effort);
}

void Query::search(const CnfOpt& form, const Extensions& extensions, Bounds& bounds, std::unique_ptr<ClauseStore> store,
                   Statistics& statistics) {
  if (bounds.closed()) return;
  // Core-guided search relaxes all known cores at its start, and those of quite other weights split the new ones badly.
  carryover_.is_outweighed(form_) ? carryover_.lemmas.copy_to(*store, 2) : carryover_.lemmas.copy_to(*store);
  own_lemmas_.copy_to(*store);
  const Search whole{form,
                     settings_.options,
                     extensions,
                     bounds,
                     *store,
                     statistics,
                     supervisor_->stop(),
                     kUnlimitedWork,
                     certificate_ ? &certificate_->log() : nullptr,
                     nodes_ ? &*nodes_ : nullptr};
  lazy_ ? lazy_->optimize(whole, settings_.optimizer, *supervisor_) : settings_.optimizer(whole);
  if (&form == &form_)
    (form_.clauses.size() == lasting_clauses_ ? carryover_.lemmas : own_lemmas_).take(std::move(store));
}

}  // namespace clausecut
