#include "search/relaxation/relaxation.h"

#include <algorithm>
#include <iterator>
#include <numeric>

#include "lp/dual_simplex.h"
#include "model/affine_sum.h"
#include "model/equations.h"
#include "search/effort.h"

namespace clausecut {
namespace {

/// In units of a row's largest coefficient; above the simplex's own tolerance.
constexpr double kLeastViolation = 1e-6;
/// A scan of the pool ends once it has found this many violated rows.
constexpr std::size_t kManyRows = 100'000;
/// Chains of implications come to light one link in a round. So after this many rounds of one solve all tight rows
/// enter, unless the pool has more than kManyRows.
constexpr int kMostLazyRounds = 30;
/// So few enter together, unless they are clauses of the problem.
constexpr std::size_t kFewViolatedRows = 100;
/// A row returns to the pool after being slack in this many solves in a row: a small LP against repeated activation.
constexpr int kRetirementAge = 10;
/// A disposable cut is forgotten after so many scans that found it satisfied.
constexpr int kForgettingAge = 50;
/// The pool takes its own copy of the clauses when freezing has left less than this part of their literals.
constexpr double kShorteningShare = 0.7;

/// A row over columns. Nothing if a coefficient leaves 64 bits: the LP then does without the row.
std::optional<Cost> to_columns(const Inequality& inequality, std::vector<LpEntry>& entries) {
  const AffineSum sum = AffineSum::surplus_of(inequality);
  for (const auto& [variable, coefficient] : sum.entries) {
    if (coefficient != static_cast<std::int64_t>(coefficient)) return std::nullopt;
    entries.push_back({static_cast<int>(variable), static_cast<std::int64_t>(coefficient)});
  }
  return -sum.constant;
}

}  // namespace

Relaxation::Relaxation(const CnfOpt& problem, proof::Log* proof, std::span<const LpColumn> integers)
    : problem_(problem),
      proof_(proof::Log::under(proof)),
      clause_count_(problem.clauses.size()),
      is_active_(clause_count_),
      constant_(problem.offset),
      point_(problem.variable_count() + integers.size()),
      values_(2 * point_.size()) {
  Weight divisor = 0;
  for (const Weight weight : problem.weights) divisor = std::gcd(divisor, weight);
  for (const LpColumn& column : integers)
    divisor = std::gcd(divisor, static_cast<Weight>(std::max(column.cost, -column.cost)));
  divisor = std::max<Weight>(divisor, 1);
  unit_ = divisor;
  std::vector<LpColumn> columns(problem.variable_count());
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    const Weight when_false = problem.weight({variable, false});
    columns[variable].cost = Cost{problem.weight({variable, true}) / divisor} - when_false / divisor;
    constant_ += when_false;
  }
  for (const auto& [cost, lower, upper] : integers) {
    columns.push_back({cost / unit_, lower, upper});
    constant_ -= cost * (cost > 0 ? lower : upper);
  }
  simplex_ = std::make_unique<DualSimplex>(columns);
  for (const Inequality& given : problem.rows) add(given);
  for (const ClauseView hint : problem.hints) add(hint);
  for (const auto [first, second] : find_equations(problem)) pair_up(first, second);
  read_point();
}

Relaxation::~Relaxation() = default;

void Relaxation::add(const Inequality& cut) {
  inequalities_.push_back({cut});
  is_active_.push_back(false);
}

void Relaxation::add_equation(Inequality row) {
  add(row);
  for (Term& term : row.terms) term.coefficient = -term.coefficient;
  row.at_least = -row.at_least;
  add(row);
  pair_up(is_active_.size() - 2, is_active_.size() - 1);
}

void Relaxation::pair_up(RowId first, RowId second) {
  while (opposites_.size() <= std::max(first, second)) opposites_.push_back(opposites_.size());
  std::swap(opposites_[first], opposites_[second]);
}

void Relaxation::add_disposable(const Inequality& cut) {
  if (forgotten_.empty()) {
    forgotten_.push_back(is_active_.size());
    add(Inequality{});
  }
  inequalities_[forgotten_.back() - clause_count_] = {cut, true};
  is_active_[forgotten_.back()] = false;
  forgotten_.pop_back();
}

void Relaxation::fix(Literal literal) {
  const int value = literal.positive() ? 1 : 0;
  set_bounds(literal.variable(), value, value);
}

void Relaxation::unfix(Variable variable) { set_bounds(variable, 0, 1); }

void Relaxation::set_bounds(Variable variable, int lower, int upper) {
  const auto column = static_cast<int>(variable);
  if (!simplex_->program().is_frozen(column)) simplex_->set_bounds(column, lower, upper);
}

void Relaxation::freeze(ClauseView literals) {
  std::vector<int> columns;
  for (const Literal literal : literals) {
    fix(literal);
    columns.push_back(static_cast<int>(literal.variable()));
  }
  simplex_->freeze(columns);
  if (clause_count_ > 0) shorten_clauses();
}

void Relaxation::shorten_clauses() {
  const LinearProgram& program = simplex_->program();
  const auto possible = [&](Literal literal) {
    const LpColumn& column = program.declared_column(static_cast<int>(literal.variable()));
    return literal.positive() ? column.upper == 1 : column.lower == 0;
  };
  const ClauseView literals = clauses().literals();
  work_ += 4 * std::ssize(literals);
  if (static_cast<double>(std::ranges::count_if(literals, possible)) >=
      kShorteningShare * static_cast<double>(literals.size()))
    return;
  ClauseList shortened;
  Clause rest;
  for (const ClauseView clause : clauses()) {
    rest.clear();
    std::ranges::copy_if(clause, std::back_inserter(rest), possible);
    shortened.add(rest);
  }
  shortened_ = std::move(shortened);
}

bool Relaxation::is_fixed(Variable variable) const {
  const LpColumn& column = simplex_->program().column(static_cast<int>(variable));
  return column.lower == column.upper;
}

Relaxation::Basis Relaxation::basis() const {
  Basis basis{simplex_->basic_columns(), {}};
  for (int index = 0; index < active_row_count(); ++index) {
    if (!simplex_->is_slack(index)) basis.tight_rows.push_back(active_[index].id);
  }
  std::ranges::sort(basis.tight_rows);
  return basis;
}

void Relaxation::restore(const Basis& basis) {
  for (const RowId id : basis.tight_rows) {
    if (!is_active_[id]) activate(id, row(id));
  }
  std::vector<int> tight;
  for (int index = 0; index < active_row_count(); ++index) {
    if (std::ranges::binary_search(basis.tight_rows, active_[index].id)) tight.push_back(index);
  }
  work_ += 30 * std::ssize(active_);
  simplex_->set_basis(basis.columns, tight);
  // No row may leave before the basis has shown which are slack.
  interrupted_ = true;
  rounds_ = 0;
}

LpStatus Relaxation::solve(const LpLimits& limits) {
  const Work start = work();
  const std::int64_t start_iterations = iterations();
  if (!interrupted_) {
    retire_slack_rows();
    rounds_ = 0;
  }
  LpStatus status = LpStatus::kStopped;
  do {
    status = simplex_->solve({.cutoff = simplex_cutoff(limits.cutoff),
                              .work = std::max(limits.work - (work() - start), limits.work / 4),
                              .iterations = limits.iterations - (iterations() - start_iterations),
                              .stop = limits.stop});
    read_point();
    if (status != LpStatus::kOptimal || !activate_violated_rows()) break;
    status = LpStatus::kStopped;
  } while (work() - start < limits.work && (limits.stop == nullptr || !limits.stop->requested()));
  interrupted_ = status == LpStatus::kStopped;
  return status;
}

void Relaxation::read_point() {
  const std::span<const double> point = simplex_->point();
  const std::size_t booleans = problem_.variable_count();
  for (std::size_t variable = 0; variable < booleans; ++variable) {
    values_[2 * variable] = point_[variable] = std::clamp(point[variable], 0.0, 1.0);
    values_[2 * variable + 1] = 1 - point_[variable];
  }
  for (std::size_t variable = booleans; variable < point.size(); ++variable) {
    const LpColumn& column = simplex_->program().column(static_cast<int>(variable));
    values_[2 * variable] = point_[variable] = std::clamp<double>(point[variable], column.lower, column.upper);
  }
  work_ += 3 * std::ssize(point);
}

double Relaxation::violation(RowId id) {
  if (id < clause_count_) {
    const ClauseView clause = clauses()[id];
    work_ += 5 + 3 * std::ssize(clause) / 2;
    double missing = 1;
    for (const Literal literal : clause) missing -= value(literal);
    return missing;
  }
  const Inequality& inequality = inequalities_[id - clause_count_].inequality;
  work_ += 20 + 3 * std::ssize(inequality.terms);
  auto missing = static_cast<double>(inequality.at_least);
  double largest = 1;
  for (const Term& term : inequality.terms) {
    missing -= static_cast<double>(term.coefficient) * value(term.literal);
    largest = std::max(largest, std::abs(static_cast<double>(term.coefficient)));
  }
  return missing / largest;
}

// The most violated rows come first, and each must bring a variable that no earlier one of this round has: one pivot
// tends to satisfy many rows over the same variables.
bool Relaxation::activate_violated_rows() {
  std::vector<std::pair<double, RowId>> violated;
  for (std::size_t left = is_active_.size(); left > 0 && violated.size() < kManyRows; --left) {
    if (scan_cursor_ == 0) scan_cursor_ = is_active_.size();
    if (is_active_[--scan_cursor_]) continue;
    const double amount = violation(scan_cursor_);
    if (amount > kLeastViolation) violated.emplace_back(amount, scan_cursor_);
    if (scan_cursor_ >= clause_count_) age(scan_cursor_, amount > kLeastViolation);
  }
  if (violated.empty()) return false;
  if (++rounds_ == kMostLazyRounds && is_active_.size() <= kManyRows) {
    for (RowId id = 0; id < is_active_.size(); ++id) {
      if (!is_active_[id] && violation(id) > -kLeastViolation) activate(id, row(id));
    }
    return true;
  }
  std::ranges::sort(violated, std::greater{});
  work_ += 250 * std::ssize(violated);

  std::vector<bool> touched(point_.size());
  for (const auto& [amount, id] : violated) {
    const Inequality inequality = row(id);
    bool fresh = inequality.terms.empty() || (id >= clause_count_ && violated.size() <= kFewViolatedRows);
    for (const Term& term : inequality.terms) {
      fresh = fresh || !touched[term.literal.variable()];
      touched[term.literal.variable()] = true;
    }
    if (fresh) activate(id, inequality);
  }
  return true;
}

void Relaxation::age(RowId id, bool violated) {
  PooledInequality& pooled = inequalities_[id - clause_count_];
  if (!pooled.disposable) return;
  pooled.idle_scans = violated ? 0 : pooled.idle_scans + 1;
  if (pooled.idle_scans >= kForgettingAge) forget(id);
}

void Relaxation::drop_disposables() {
  const auto is_disposable = [&](RowId id) {
    return id >= clause_count_ && inequalities_[id - clause_count_].disposable;
  };
  std::vector<int> rows;
  for (int index = 0; index < active_row_count(); ++index) {
    if (is_disposable(active_[index].id)) rows.push_back(index);
  }
  simplex_->remove_rows(rows);
  std::erase_if(active_, [&](const ActiveRow& active) { return is_disposable(active.id); });
  for (RowId id = clause_count_; id < is_active_.size(); ++id) {
    if (is_disposable(id)) forget(id);
  }
}

void Relaxation::forget(RowId id) {
  PooledInequality& pooled = inequalities_[id - clause_count_];
  if (proof_) proof_->remove_row(pooled.inequality);
  pooled = {};
  is_active_[id] = true;
  forgotten_.push_back(id);
}

void Relaxation::activate(RowId id, const Inequality& inequality) {
  if (is_active_[id]) return;
  is_active_[id] = is_active_[opposite_of(id)] = true;
  std::vector<LpEntry> entries;
  const std::optional<Cost> at_least = to_columns(inequality, entries);
  if (!at_least) return;
  work_ += 200 + 30 * std::ssize(entries);
  simplex_->add_row(entries, *at_least, opposite_of(id) != id);
  active_.push_back({id, 0});
}

void Relaxation::retire_slack_rows() {
  std::vector<int> old;
  for (int index = 0; index < active_row_count(); ++index) {
    int& age = active_[index].slack_solves;
    age = simplex_->is_slack(index) && !simplex_->program().row(index).equation ? age + 1 : 0;
    if (age >= kRetirementAge) old.push_back(index);
  }
  work_ += 3 * std::ssize(active_);
  if (old.size() * kRebuildShare <= active_.size()) return;
  simplex_->remove_rows(old);
  for (const int index : old) is_active_[active_[index].id] = false;
  std::erase_if(active_, [](const ActiveRow& active) { return active.slack_solves >= kRetirementAge; });
}

Inequality Relaxation::row(RowId id) const {
  return id < clause_count_ ? Inequality::of_clause(clauses()[id]) : inequalities_[id - clause_count_].inequality;
}

// The least value of the simplex's objective that stands for a cost of `cutoff` or more.
Cost Relaxation::simplex_cutoff(Cost cutoff) const {
  if (cutoff >= kInfiniteCost) return kInfiniteCost;
  const Cost above = cutoff - constant_;
  return above / unit_ + (above % unit_ > 0 ? 1 : 0);
}

double Relaxation::objective() const {
  return static_cast<double>(constant_) + static_cast<double>(unit_) * simplex_->objective();
}

Cost Relaxation::problem_bound(Cost simplex_bound) const {
  // Beyond the sum of all weights a bound says that nothing is feasible, and below its negation it says nothing.
  const Cost limit = (Cost{1} << 65) / unit_;
  if (simplex_bound > limit) return kInfiniteCost;
  return std::max(problem_.offset, constant_ + unit_ * std::max(simplex_bound, -limit));
}

Cost Relaxation::lower_bound() { return problem_bound(simplex_->lower_bound()); }

Relaxation::Certificate Relaxation::certificate(Cost cutoff) {
  const SafeBound& sum = simplex_->certificate();
  return {sum.excess_over(simplex_cutoff(cutoff)), sum.reduced_costs()};
}

std::vector<Relaxation::Penalty> Relaxation::penalties() {
  std::vector<Penalty> penalties;
  const SafeBound& bound = simplex_->safe_bound();
  for (Variable variable = 0; variable < problem_.variable_count(); ++variable) {
    const auto column = static_cast<int>(variable);
    if (is_fixed(variable)) continue;
    penalties.push_back({{variable, bound.prefers_lower(column)}, problem_bound(bound.bound_against(column))});
  }
  return penalties;
}

std::vector<Literal> Relaxation::implied_literals(Cost upper) {
  std::vector<Literal> literals;
  if (upper >= kInfiniteCost || lower_bound() >= upper) return literals;
  const Cost cutoff = simplex_cutoff(upper);
  const SafeBound& bound = simplex_->safe_bound();
  for (Variable variable = 0; variable < problem_.variable_count(); ++variable) {
    const auto column = static_cast<int>(variable);
    if (!is_fixed(variable) && bound.bound_against(column) >= cutoff) {
      literals.emplace_back(variable, !bound.prefers_lower(column));
    }
  }
  work_ += 4 * Work{problem_.variable_count()};
  return literals;
}

std::vector<double> Relaxation::duals() const {
  std::vector<double> duals(is_active_.size());
  for (int index = 0; index < active_row_count(); ++index) {
    if (simplex_->is_slack(index)) continue;
    const double dual = static_cast<double>(unit_) * simplex_->dual(index);
    duals[dual < 0 ? opposite_of(active_[index].id) : active_[index].id] = std::abs(dual);
  }
  return duals;
}

Relaxation::Probe Relaxation::probe(Literal literal, Cost cutoff, int iterations) {
  const auto column = static_cast<int>(literal.variable());
  const LpColumn& bounds = simplex_->program().column(column);
  const bool is_boolean = literal.variable() < problem_.variable_count();
  const int below = is_boolean ? 0 : static_cast<int>(std::floor(point_[column]));
  const int lower = literal.positive() ? below + 1 : is_boolean ? 0 : bounds.lower;
  const int upper = !literal.positive() ? below : is_boolean ? 1 : bounds.upper;
  const DualSimplex::Probe probe = simplex_->probe(column, lower, upper, simplex_cutoff(cutoff), iterations);
  return {probe.gain * static_cast<double>(unit_), probe.refuted};
}

std::vector<Inequality> Relaxation::tight_rows(double max_slack, std::vector<int>* indices) const {
  std::vector<Inequality> rows;
  for (int index = 0; index < active_row_count(); ++index) {
    const LinearProgram::Row& row = simplex_->program().row(index);
    double slack = -static_cast<double>(row.at_least);
    for (const auto [column, coefficient] : row.entries) slack += static_cast<double>(coefficient) * point_[column];
    if (slack >= max_slack || row.at_least != static_cast<std::int64_t>(row.at_least)) continue;
    if (indices != nullptr) indices->push_back(index);
    Inequality& inequality = rows.emplace_back(Inequality{{}, static_cast<std::int64_t>(row.at_least)});
    inequality.terms.reserve(row.entries.size());
    for (const auto [column, coefficient] : row.entries)
      inequality.terms.push_back({coefficient, Literal(column, true)});
  }
  return rows;
}

std::vector<Inequality> Relaxation::active_disposables() const {
  std::vector<Inequality> cuts;
  for (const ActiveRow& active : active_) {
    if (active.id >= clause_count_ && inequalities_[active.id - clause_count_].disposable)
      cuts.push_back(row(active.id));
  }
  return cuts;
}

Work Relaxation::work() const { return work_ + simplex_->work(); }
std::int64_t Relaxation::iterations() const { return simplex_->iterations(); }

}  // namespace clausecut
