#include "cuts/sat_oracle.h"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <string>
#include <utility>

#include "base/stopwatch.h"
#include "cuts/cut.h"
#include "cuts/strengthen.h"
#include "sat/cdcl.h"

namespace clausecut {
namespace {

/// Clauses or variables that are handed to the solver between two looks at the stop token.
constexpr std::size_t kOracleLoadStride = 4096;

}  // namespace

SatOracle::SatOracle(const CnfOpt& problem, const StopToken& stop, SatSolver::ModelListener on_model,
                     std::uint64_t seed, proof::Log* proof)
    : problem_(problem),
      stop_(&stop),
      on_model_([this, listener = std::move(on_model)](const Assignment& model) {
        models_.add(model);
        if (listener) listener(model);
      }),
      sat_(0, seed),
      models_(problem.variable_count()),
      cases_(
          problem, models_, on_model_,
          [this](ClauseView clause) {
            sat_.add_clause(clause);
            pool_.add(clause);
          },
          proof) {
  sat::Cdcl::inside(sat_).set_proof(proof);
  sat_.set_stop(stop_);
  sat_.on_learned([this](ClauseView clause, int /*glue*/) { pool_.add(clause); });
  sat_.on_model(on_model_);
}

bool SatOracle::prepare(ClauseView literals) {
  for (const Literal literal : literals) {
    if (literal.variable() < problem_.variable_count()) continue;
    throw std::invalid_argument("the oracle was asked about literal " + std::to_string(literal.dimacs()) +
                                ", but the search has " + std::to_string(problem_.variable_count()) + " variables");
  }
  const auto stopped_at = [&](std::size_t done) { return (done + 1) % kOracleLoadStride == 0 && stop_->requested(); };
  while (sat_.variable_count() < problem_.variable_count()) {
    if (stopped_at(sat_.variable_count())) return false;
    sat_.add_variable();
  }
  return problem_.hand_over_rest(loaded_, sat_, *stop_);
}

SatResult SatOracle::solve(ClauseView assumptions, SatBudget budget) {
  // A copy, since the caller may pass what an earlier answer lent it.
  const Clause assumed(assumptions.begin(), assumptions.end());
  const Stopwatch watch;
  const SatResult result = prepare(assumed) ? sat_.solve(assumed, budget) : SatResult::kUnknown;
  // Line 3 of Algorithm 2: assumptions that fail by propagation alone teach the solver nothing.
  if (result == SatResult::kUnsatisfiable) pool_.add(negation_of(sat_.failed_assumptions()));
  effort_.sat_seconds += watch.seconds();
  return result;
}

SatResult SatOracle::ask(ClauseView assumptions, ClauseView wishes, Work patience) {
  if (!prepare(assumptions)) return SatResult::kUnknown;
  for (const Literal wish : wishes) sat_.set_phase(wish);
  const SatResult result = solve(assumptions, {.work = patience / 4});
  if (result != SatResult::kUnknown) return result;
  sat_.walk(assumptions, patience / 4);
  return solve(assumptions, {.work = patience / 2});
}

std::optional<ClauseView> SatOracle::propagate(ClauseView assumptions) {
  const Clause assumed(assumptions.begin(), assumptions.end());
  return prepare(assumed) ? sat_.propagate(assumed) : ClauseView();
}

Clause SatOracle::strengthen(ClauseView implied) {
  const Stopwatch watch;
  Clause core = negation_of(implied);
  const std::size_t length = core.size();
  if (prepare(implied)) core = Strengthener(sat_, models_, &cases_, *stop_).minimize(std::move(core));
  effort_.knocked_out += static_cast<std::int64_t>(length - core.size());
  effort_.strengthen_seconds += watch.seconds();
  return negation_of(core);
}

void SatOracle::for_each_learned(const ClauseVisitor& visit) {
  // A copy, since a visitor that uses the oracle makes the pool grow.
  for (const ClauseView clause : pool_.clauses()) visit(clause);
}

std::vector<Clause> SatOracle::scan(Point point, std::size_t limit) {
  if (point.size() != problem_.variable_count()) {
    throw std::invalid_argument("the oracle was given a point of " + std::to_string(point.size()) +
                                " values, but the search has " + std::to_string(problem_.variable_count()) +
                                " variables");
  }
  const Stopwatch watch;
  std::vector<Clause> violated = pool_.violated(point, limit);
  effort_.scan_seconds += watch.seconds();
  return violated;
}

std::vector<Clause> SatOracle::violated_learned(Point point) {
  return scan(point, std::numeric_limits<std::size_t>::max());
}

std::optional<Clause> SatOracle::shortest_violated(Point point) {
  std::vector<Clause> violated = scan(point, 1);
  if (violated.empty()) return std::nullopt;
  return std::move(violated.front());
}

void SatOracle::add_implied(ClauseView clause) {
  if (prepare(clause)) sat_.add_clause(clause);
}

void SatOracle::add_derived(ClauseView clause) {
  if (prove_cut(Inequality::of_clause(clause), *this, sat::Cdcl::inside(sat_).proof())) add_implied(clause);
}

void SatOracle::set_stop(const StopToken& stop) {
  stop_ = &stop;
  sat_.set_stop(stop_);
}

OracleEffort SatOracle::effort() const {
  OracleEffort effort = effort_;
  effort.sat = sat_.statistics();
  effort.sat.conflicts += cases_.conflicts();
  return effort;
}

// The clauses that once showed it may be gone, so its negation is refuted again. That seldom takes a conflict.
bool prove_cut(const Inequality& cut, SatOracle& oracle, proof::Log* proof) {
  if (proof == nullptr) return true;
  const std::optional<Clause> clause = clause_of(cut);
  if (!clause || oracle.solve(negation_of(*clause)) != SatResult::kUnsatisfiable) return false;
  proof->add(*clause);
  return true;
}

}  // namespace clausecut
