#include "api/query.h"

#include <algorithm>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "api/effort.h"
#include "api/repair.h"
#include "base/technique.h"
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
  result.lower_bound = 0;
  for (const std::int64_t weight : problem_.weights()) result.lower_bound += std::min<std::int64_t>(weight, 0);
  if (start) take_start(*start, result);
  if (!encode()) return;

  Bounds bounds = make_bounds(result);
  std::vector<Assignment> hints(carryover_.models.begin(), carryover_.models.end());
  if (start) hints.insert(hints.begin(), encoding_.from_input(*start));
  bool first_is_broken = false;
  for (Assignment& hint : hints) first_is_broken |= !offer_hint(hint, bounds) && &hint == hints.data();
  if (first_is_broken) offer_repair(hints.front(), bounds);
  bounds.lower_upper(result.cost);

  auto store = std::make_unique<ClauseStore>();
  for (const auto* proven : {&carryover_.bound, &carryover_.bound_under_assumptions}) {
    if (*proven) (*proven)->apply(form_, dense_assumptions_, bounds, *store);
  }
  try_lasting_cores(bounds, *store, result.statistics);
  if (!bounds.closed()) {
    const Work before = effort_of(result.statistics, form_);
    search(bounds, std::move(store), result.statistics);
    carryover_.effort = effort_of(result.statistics, form_) - before + effort_of({}, form_);
  }

  // A ProvenBound copies the objective, which on a huge problem would delay the answer to a stop.
  constexpr Variable kMostVariablesCopiedAfterStop = Variable{1} << 21;
  if (bounds.closed() || form_.variable_count() <= kMostVariablesCopiedAfterStop) {
    (dense_assumptions_.empty() ? carryover_.bound : carryover_.bound_under_assumptions) =
        ProvenBound(form_, dense_assumptions_, bounds.lower());
  }
  if (bounds.upper() < kInfiniteCost) {
    carryover_.remember(bounds.incumbent().value_or(encoding_.from_input(result.model)));
  }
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
    std::ostringstream text;
    io::write_opb(text, form_);
    io::create_file(settings_.options.proof_problem)(std::move(text).str(), true);
  }
  certificate_.emplace(std::move(sink), problem_, encoding_, settings_.statement);
}

void Query::resume(Settings settings, Supervisor& supervisor) {
  reporting_ = false;
  supervisor_ = &supervisor;
  settings_ = std::move(settings);
  settings_.extensions.on_cut = nullptr;  // from here on, cuts rest on blocking clauses
}

void Query::find_next(const std::vector<Clause>& blocking, const Assignment& last, Cost cutoff, Result& result) {
  for (const Clause& clause : blocking) form_.clauses.add(clause);
  Bounds bounds = make_bounds(result);
  bounds.lower_upper(cutoff);
  bounds.raise_lower(form_.cost(last));
  offer_repair(last, bounds);
  search(bounds, std::make_unique<ClauseStore>(), result.statistics);
  if (result.lower_bound >= cutoff) result.lower_bound = kInfiniteCost;
}

// A start that is a solution counts at once, so that no stop can lose it.
void Query::take_start(Assignment start, Result& result) {
  start.resize(model_size_);
  if (!all_hold(start, assumptions_) || !problem_.is_feasible(start)) return;
  const Cost cost = problem_.cost(start);
  improve({cost, std::move(start)}, result);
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
  const auto on_lower = [this, &result](Cost bound) {
    if (bound <= result.lower_bound) return;
    result.lower_bound = bound;
    if (reporting_ && bound < kInfiniteCost) supervisor_->report_lower_bound(bound);
  };
  on_lower(form_.offset);
  return Bounds(
      form_, [this, &result](const Assignment& model) { return judge(model, result); }, on_lower);
}

Solution Query::checked(const Assignment& model) const {
  Assignment solution = encoding_.to_input(model, model_size_);
  const auto occurs = [&](Literal literal) { return encoding_.from_input(literal).has_value(); };
  for (const Literal literal : assumptions_) {
    if (!occurs(literal)) solution[literal.variable()] = literal.positive();
  }
  const Cost cost = problem_.cost(solution);
  if (!all_hold(solution, assumptions_) || !problem_.is_feasible(solution) || cost > form_.cost(model)) {
    throw std::logic_error("internal error: a solution does not hold in the problem as given");
  }
  return {cost, std::move(solution)};
}

Cost Query::judge(const Assignment& model, Result& result) {
  Solution solution = checked(model);
  const Cost cost = solution.cost;
  improve(std::move(solution), result);
  return cost;
}

void Query::improve(Solution solution, Result& result) {
  if (solution.cost >= result.cost) return;
  static_cast<Solution&>(result) = std::move(solution);
  if (certificate_) certificate_->note_solution(result.cost);
  if (reporting_) supervisor_->report(result);
}

// Fits an earlier assignment to the form of now, and says whether that makes it a model.
bool Query::offer_hint(Assignment& hint, Bounds& bounds) const {
  hint.resize(form_.variable_count());
  make_hold(hint, dense_assumptions_);
  encoding_.settle_relaxations(hint);
  if (!form_.is_model(hint)) return false;
  bounds.offer(hint);
  return true;
}

void Query::offer_repair(const Assignment& hint, Bounds& bounds) const {
  if (std::optional<Assignment> model = repair(form_, hint, supervisor_->stop())) offer_hint(*model, bounds);
}

void Query::try_lasting_cores(Bounds& bounds, ClauseStore& store, Statistics& statistics) {
  const Options& options = settings_.options;
  const bool wanted = (options.method == Method::kAuto || options.method == Method::kCore) &&
                      uses(options, Technique::kCores) && settings_.extensions.separators.empty();
  if (!wanted || bounds.closed() || !dense_assumptions_.empty()) return;
  if (!carryover_.is_outweighed(form_) || is_huge(form_)) return;
  carryover_.cores.run({form_, options, settings_.extensions, bounds, store, statistics, supervisor_->stop()},
                       carryover_.effort);
}

void Query::search(Bounds& bounds, std::unique_ptr<ClauseStore> store, Statistics& statistics) {
  if (bounds.closed()) return;
  // Core-guided search relaxes all known cores at its start, and those of quite other weights split the new ones badly.
  carryover_.is_outweighed(form_) ? carryover_.lemmas.copy_to(*store, 2) : carryover_.lemmas.copy_to(*store);
  own_lemmas_.copy_to(*store);
  settings_.optimizer({form_, settings_.options, settings_.extensions, bounds, *store, statistics, supervisor_->stop(),
                       kUnlimitedWork, certificate_ ? &certificate_->log() : nullptr});
  (form_.clauses.size() == lasting_clauses_ ? carryover_.lemmas : own_lemmas_).take(std::move(store));
}

}  // namespace clausecut
