#include "api/driver.h"

#include <algorithm>
#include <new>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>

#include "api/effort.h"
#include "api/integer_driver.h"
#include "api/lexicographic.h"
#include "api/refutation.h"
#include "api/user_view.h"
#include "base/status.h"
#include "base/stopwatch.h"
#include "io/paths.h"

namespace clausecut {
namespace {

// Marks a solver as solving. An interruption is used up by the call that it meets.
class SolvingScope {
 public:
  SolvingScope(std::atomic<bool>& solving, std::atomic<bool>& interrupted)
      : solving_(solving), interrupted_(interrupted) {
    if (solving.exchange(true)) throw std::logic_error("the solver is already solving");
  }
  SolvingScope(const SolvingScope&) = delete;
  SolvingScope& operator=(const SolvingScope&) = delete;
  ~SolvingScope() {
    interrupted_ = false;
    solving_ = false;
  }

 private:
  std::atomic<bool>& solving_;
  std::atomic<bool>& interrupted_;
};

}  // namespace

void require_provable(const Problem& problem) {
  if (!problem.weights().wide()) return;
  throw std::invalid_argument(
      "no proof can be written for these weights: counted in their last decimal place, each must be below 2^63 and "
      "their sum below 2^64. Write them with fewer digits, or solve without a proof");
}

Driver::Driver(Problem problem, Optimizer optimizer)
    : problem_(std::move(problem)), settings_{{}, {}, std::move(optimizer)} {}

Driver::~Driver() = default;

void Driver::require_idle() const {
  if (solving_) throw std::logic_error("the solver is already solving, so it can be neither changed nor started");
}

Problem& Driver::change_problem() {
  require_idle();
  listing_.reset();
  if (integers_) integers_->end_enumeration();
  return problem_;
}

void Driver::set_start(const Assignment& assignment, const std::vector<std::int64_t>& integers) {
  require_idle();
  if (problem_.integers().empty()) {
    start_ = Assignment(assignment);
  } else {
    integer_start_ = Solution{.model = assignment, .integers = integers};
  }
}

template <typename Answer>
Answer Driver::ask_about_integers(const std::function<Answer()>& ask) {
  Answer answer;
  const bool had_memory = supervise([&](Supervisor& supervisor) {
    Callbacks callbacks = callbacks_;
    callbacks.should_stop = [&] { return supervisor.stop().requested(); };
    integers_->attach(settings_, std::move(callbacks));
    answer = ask();
  });
  if (!had_memory) throw std::bad_alloc();
  return answer;
}

void Driver::remember(const Result& result) {
  if (result.has_solution()) integer_start_ = result;
  note_answer(result.status, result.statistics);
}

Result Driver::solve(const Clause& assumptions) {
  begin_question(assumptions);
  if (integers_) {
    const Stopwatch stopwatch;
    auto result = ask_about_integers<Result>([&] { return integers_->solve(); });
    result.statistics.seconds = stopwatch.seconds();
    remember(result);
    return result;
  }
  // A proof cannot rest on what earlier solves have found.
  const bool proving = !settings_.options.proof.empty();
  if (proving && callbacks_.lazy_constraints) throw std::invalid_argument("no proof can rest on lazy constraints");
  if (proving) require_provable(problem_);
  if (proving) derived_.reset();
  Result result;
  if (proving && problem_.top()) {
    result = prove_with_top_lowered();
  } else {
    run(result, [&](Supervisor& supervisor) {
      Query query(problem_, derived().encoding, derived().carryover, settings_, supervisor, assumptions);
      proving ? query.find_best_with_proof(take_start(), result) : query.find_best(take_start(), result);
    });
  }
  note_answer(result.status, result.statistics);
  return result;
}

// The checker knows no top.
Result Driver::prove_with_top_lowered() {
  Result result;
  const bool had_memory = supervise([&](Supervisor& supervisor) {
    Driver lowered(with_top_lowered(problem_));
    lowered.settings_ = settings_;
    lowered.callbacks_ = callbacks_;
    lowered.callbacks_.should_stop = [&] { return supervisor.stop().requested(); };
    lowered.start_ = std::exchange(start_, std::nullopt);
    result = lowered.solve(from_user(lowered.problem_, assumed_));
  });
  result.out_of_memory = result.out_of_memory || !had_memory;
  return result;
}

LexicographicResult Driver::solve_lexicographic(const std::vector<Objective>& objectives,
                                                const std::vector<int>& assumptions) {
  refuse_single_solve_options(settings_.options);
  if (objectives.empty()) throw std::invalid_argument("there must be at least one objective");
  for (const Objective& objective : objectives) {
    for (const std::size_t soft : objective) problem_.checked_soft(soft);
  }
  begin_question(from_user(problem_, assumptions));
  if (integers_) {
    auto result = ask_about_integers<LexicographicResult>([&] { return integers_->solve_lexicographic(objectives); });
    note_answer(result.status, result.statistics);
    return result;
  }
  const Stopwatch stopwatch;
  LexicographicResult result;
  const bool had_memory = supervise([&](Supervisor& supervisor) {
    Callbacks callbacks = callbacks_;
    callbacks.should_stop = [&] { return supervisor.stop().requested(); };
    optimize_in_order(problem_, objectives, assumptions, std::exchange(start_, std::nullopt), settings_, callbacks,
                      result);
  });
  result.out_of_memory = result.out_of_memory || !had_memory;
  result.statistics.seconds = stopwatch.seconds();
  note_answer(result.status, result.statistics);
  return result;
}

FailedAssumptions Driver::failed_assumptions(bool minimal) {
  require_idle();
  if (!refutation_) throw std::logic_error("no assumptions have failed: the last solve did not end as unsatisfiable");
  if (integers_) return ask_about_integers<FailedAssumptions>([&] { return integers_->failed_assumptions(minimal); });
  const Statistics refutation = *refutation_;
  listing_.reset();
  std::set<int> seen;
  std::erase_if(assumed_, [&](int literal) { return !seen.insert(literal).second; });
  bool is_minimal = assumed_.empty();
  const Settings settings = settings_;
  supervise([&](Supervisor& supervisor) {
    if (is_minimal) return;
    // The top may take part in the failure, and the search for that drops the objective.
    const std::optional<Problem> lowered = problem_.top() ? std::optional(with_top_lowered(problem_)) : std::nullopt;
    const Problem& problem = lowered ? *lowered : problem_;
    Encoding own;
    const bool lazy = supervisor.has_lazy_constraints();
    if (lazy) own.include_unused();
    Encoding& encoding = lowered || lazy ? own : derived().encoding;
    if (!encoding.update(problem, supervisor.stop())) return;
    Clause failed = from_user(problem, assumed_);
    LazyConstraints constraints(problem, encoding);
    const Optimizer lazily = [&](const Search& search) {
      constraints.optimize(search, settings.optimizer, supervisor);
    };
    const bool none_spare =
        narrow_refutation(encoding, failed, {minimal, !lazy, effort_of(refutation, encoding.form())}, settings.options,
                          lazy ? lazily : settings.optimizer, supervisor.stop());
    assumed_ = to_user(problem, failed);
    is_minimal = none_spare;
  });
  return {assumed_, is_minimal};
}

EnumerationResult Driver::enumerate(const Enumeration& which, const Clause& distinct_on,
                                    const std::function<bool(const Solution&)>& visit, const Clause& assumptions) {
  refuse_single_solve_options(settings_.options);
  begin_question(assumptions);
  EnumerationResult outcome;
  if (integers_) {
    outcome = ask_about_integers<EnumerationResult>([&] { return integers_->enumerate(which, visit); });
    remember(outcome.best);
    return outcome;
  }
  run(outcome.best, [&](Supervisor& supervisor) {
    Listing listing(problem_, derived().encoding, derived().carryover, which, distinct_on, assumptions);
    const Settings settings = settings_;
    Status status = listing.advance(settings, supervisor, take_start(), outcome.best);
    while (status == Status::kOptimum && outcome.count < which.limit) {
      supervisor.rethrow();
      ++outcome.count;
      const bool wanted = visit(to_user(problem_, listing.solution()));
      if (!wanted || outcome.count == which.limit || supervisor.stop().requested()) return;
      status = listing.advance(settings, supervisor, {}, outcome.best);
    }
    outcome.complete = status == Status::kUnsatisfiable;
  });
  note_answer(outcome.best.status, outcome.best.statistics);
  return outcome;
}

void Driver::start_enumeration(const Enumeration& which, const Clause& distinct_on, const Clause& assumptions) {
  refuse_single_solve_options(settings_.options);
  begin_question(assumptions);
  if (integers_) return integers_->start_enumeration(which);
  listing_ =
      std::make_unique<Listing>(problem_, derived().encoding, derived().carryover, which, distinct_on, assumptions);
}

Result Driver::next_solution() {
  require_idle();
  if (integers_ && integers_->is_enumerating())
    return ask_about_integers<Result>([&] { return integers_->next_solution(); });
  if (!listing_) {
    throw std::logic_error("no enumeration is open: it ends when the solver is changed or asked something else");
  }
  refuse_single_solve_options(settings_.options);
  Result result;
  run(result, [&](Supervisor& supervisor) {
    if (supervisor.stop().requested()) return;
    // If anything is thrown, the enumeration ends: a solution may have been lost.
    std::unique_ptr<Listing> listing = std::move(listing_);
    const bool first = listing->count() == 0;
    Result search;
    const Status status = listing->at_limit()
                              ? Status::kUnsatisfiable
                              : listing->advance(settings_, supervisor, first ? take_start() : std::nullopt, search);
    supervisor.rethrow();
    if (first && !listing->at_limit()) note_answer(status, search.statistics);
    result.statistics = search.statistics;
    if (status == Status::kOptimum) {
      static_cast<Solution&>(result) = listing->solution();
      result.upper_bound = result.cost + (problem_.weights().shown_exactly() ? 0 : 1);
    }
    if (status != Status::kUnknown) result.lower_bound = result.cost;
    listing_ = std::move(listing);
  });
  return result;
}

bool Driver::supervise(const std::function<void(Supervisor&)>& call) {
  validate(settings_.options, settings_.extensions);
  io::refuse_overwriting(problem_.source(), {settings_.options.proof, settings_.options.proof_problem});
  const SolvingScope scope(solving_, interrupted_);
  Supervisor supervisor(from_user(problem_, callbacks_), settings_.options.time_limit, interrupted_);
  try {
    call(supervisor);
    supervisor.rethrow();
    return true;
  } catch (const std::bad_alloc&) {
    listing_.reset();
    derived_.reset();
    return false;
  }
}

void Driver::run(Result& result, const std::function<void(Supervisor&)>& search) {
  const Stopwatch stopwatch;
  result.out_of_memory = !supervise(search);
  result.status = status_of(result);
  if (result.has_solution()) result.falsified = problem_.falsified_soft(result.model);
  problem_.auxiliaries().erase_from(result.model);
  put_in_user_sense(result, problem_.maximizes());
  result.statistics.seconds = stopwatch.seconds();
}

void Driver::begin_question(const Clause& assumptions) {
  require_idle();
  listing_.reset();
  refutation_.reset();
  if (!problem_.integers().empty()) {
    if (start_) integer_start_ = Solution{.model = *std::exchange(start_, std::nullopt)};
    integers_ = std::make_unique<IntegerDriver>(problem_, to_user(problem_, assumptions), integer_start_);
    return;
  }
  if (const std::optional<std::size_t> lone_units = derived_ ? problem_.drop_retired() : std::nullopt) {
    derived_.emplace().encoding.set_aside(problem_, *lone_units);
  }
  // Lazy constraints may speak of any variable.
  if (derived_ && derived_->encoding.includes_unused() && !callbacks_.lazy_constraints) derived_.reset();
  if (callbacks_.lazy_constraints) derived().encoding.include_unused();
  for (const Literal literal : assumptions) {
    const bool aside = derived_ && derived_->encoding.unit_aside(literal.variable());
    if (aside && !derived_->encoding.from_input(literal)) Lowering(problem_).mention({&literal, 1});
  }
  assumed_ = to_user(problem_, assumptions);
}

void Driver::note_answer(Status status, const Statistics& statistics) {
  if (status == Status::kUnsatisfiable) refutation_ = statistics;
}

std::optional<Assignment> Driver::take_start() {
  std::optional<Assignment> start = std::exchange(start_, std::nullopt);
  return start ? std::optional(from_user(problem_, std::move(*start))) : std::nullopt;
}

}  // namespace clausecut
