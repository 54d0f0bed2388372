#include "model/encoding.h"
#include "model/digits.h"

#include <algorithm>
#include <utility>

namespace clausecut {
namespace {

// Stand-ins for the failure literal of a soft clause.
constexpr Literal kNotEncoded = Literal::from_index(~0U);
constexpr Literal kAlwaysFails = Literal::from_index(~0U - 1);
constexpr Literal kNeverFails = Literal::from_index(~0U - 2);

bool stops_at(std::size_t step, const StopToken& stop) {
  constexpr std::size_t kStepsBetweenPolls = 4096;
  return (step + 1) % kStepsBetweenPolls == 0 && stop.requested();
}

}  // namespace

bool Encoding::update(const Problem& problem, const StopToken& stop) {
  if (form_.variable_count() == 0) reserve_for(problem);
  return add_variables(problem, stop) && add_hard_clauses(problem, stop) && add_constraints(problem, stop) &&
         set_objective(problem, stop) && set_names(problem, stop);
}

void Encoding::set_aside(const Problem& problem, std::size_t count) {
  const ClauseView units = problem.hard().literals().first(count);
  aside_.assign(units.begin(), units.end());
  std::ranges::sort(aside_);
  scanned_.hard = encoded_.hard = count;
}

std::optional<Literal> Encoding::unit_aside(Variable variable) const {
  const auto unit = std::ranges::lower_bound(aside_, variable, {}, &Literal::variable);
  return unit != aside_.end() && unit->variable() == variable ? std::optional(*unit) : std::nullopt;
}

// Room that is not used is only address space, while the copy that a growing array makes cannot be stopped.
void Encoding::reserve_for(const Problem& problem) {
  std::size_t relaxable = 0;
  for (const ClauseView clause : problem.soft()) relaxable += clause.size() > 1 ? 1 : 0;
  const std::size_t literals = problem.hard().literals().size() + problem.soft().literals().size();
  const std::size_t variables = std::min<std::size_t>(problem.variable_count(), literals) + relaxable;
  form_.clauses.reserve(problem.hard().size() + relaxable, literals + relaxable);
  form_.names.reserve(variables);
  form_.weights.reserve(2 * variables);
  relaxations_.reserve(relaxable);
}

bool Encoding::add_variables(const Problem& problem, const StopToken& stop) {
  const auto scan = [&](ClauseView literals, std::size_t& cursor) {
    for (; cursor < literals.size(); ++cursor) {
      if (stops_at(cursor, stop)) return false;
      map_.request(literals[cursor].variable());
    }
    return true;
  };
  if (!scan(problem.hard().literals(), scanned_.hard) || !scan(problem.soft().literals(), scanned_.soft)) return false;
  for (; scanned_.constraints < problem.constraints().size(); ++scanned_.constraints) {
    if (stops_at(scanned_.constraints, stop)) return false;
    for (const Term& term : problem.constraints()[scanned_.constraints].terms) map_.request(term.literal.variable());
  }
  for (Variable variable = 0; includes_unused_ && variable < problem.variable_count(); ++variable) {
    if (stops_at(variable, stop)) return false;
    map_.request(variable);
  }
  const auto create = [&](Variable variable) {
    sources_.push_back(variable);
    const Variable dense = inputs_.emplace_back(form_.add_variable(static_cast<int>(variable) + 1));
    if (const std::optional<Literal> unit = unit_aside(variable)) form_.clauses.add({Literal(dense, unit->positive())});
    return dense;
  };
  for (std::size_t step = 0; map_.has_requests(); ++step) {
    if (stops_at(step, stop)) return false;
    map_.serve_some(create);
  }
  return true;
}

// Leaves the clause in translated_, dense, sorted and without repeats. Returns false for a tautology.
bool Encoding::translate(ClauseView clause) {
  translated_.clear();
  for (const Literal literal : clause) translated_.push_back(map_[literal]);
  return normalize(translated_);
}

bool Encoding::add_hard_clauses(const Problem& problem, const StopToken& stop) {
  for (; encoded_.hard < problem.hard().size(); ++encoded_.hard) {
    if (stops_at(encoded_.hard, stop)) return false;
    if (translate(problem.hard()[encoded_.hard])) form_.clauses.add(translated_);
  }
  return true;
}

bool Encoding::add_constraints(const Problem& problem, const StopToken& stop) {
  for (; encoded_.constraints < problem.constraints().size(); ++encoded_.constraints) {
    Inequality constraint = problem.constraints()[encoded_.constraints];
    for (Term& term : constraint.terms) term.literal = map_[term.literal];
    if (stop.requested()) return false;
    may_have_digits_ = may_have_digits_ || may_have_digits(constraint);
    const std::size_t first_clause = form_.clauses.size();
    form_.add_constraint(std::move(constraint));
    stretches_.push_back({first_clause, form_.clauses.size(), form_.rows.size()});
  }
  if (may_have_digits_ && std::exchange(read_for_digits_, stretches_.size()) < stretches_.size())
    find_integers(problem);
  return true;
}

void Encoding::find_integers(const Problem& problem) {
  std::vector<AffineSum> sums;
  for (Inequality constraint : problem.constraints()) {
    for (Term& term : constraint.terms) term.literal = map_[term.literal];
    sums.push_back(AffineSum::surplus_of(std::move(constraint)));
  }
  Digits digits{find_digits(sums, form_.variable_count()), {}, std::vector<bool>(form_.clauses.size()), {}};
  // By variable: 0 for a Boolean, 1 for a lowest digit, and so on.
  std::vector<std::uint8_t> places(form_.variable_count());
  for (const std::vector<Variable>& integer : digits.integers) {
    for (std::size_t place = 0; place < integer.size(); ++place) places[integer[place]] = place + 1;
  }
  for (std::size_t at = 0; at < sums.size(); ++at) {
    std::vector<AffineSum::Entry>& entries = sums[at].entries;
    std::erase_if(entries, [&](const auto& entry) { return entry.coefficient == 0 || places[entry.variable] > 1; });
    const bool has_integer =
        std::ranges::any_of(entries, [&](const auto& entry) { return places[entry.variable] > 0; });
    const auto [first_clause, end_clause, end_row] = stretches_[at];
    digits.replaced_rows.resize(end_row, has_integer);
    for (std::size_t clause = first_clause; clause < end_clause; ++clause)
      digits.replaced_clauses[clause] = has_integer;
    if (has_integer) digits.rows.push_back({{entries.begin(), entries.end()}, sums[at].constant});
  }
  form_.digits = digits.integers.empty() ? nullptr : std::make_shared<Digits>(std::move(digits));
}

// A soft clause is encoded when it first has a weight, so the pass over all of them also serves reweighting.
bool Encoding::set_objective(const Problem& problem, const StopToken& stop) {
  failures_.resize(problem.soft().size(), kNotEncoded);
  std::ranges::fill(form_.weights, 0);
  form_.offset = 0;
  const bool wide = problem.weights().wide();
  int rank = 0;
  for (std::size_t soft = 0; soft < failures_.size(); ++soft) {
    if (stops_at(soft, stop)) return false;
    const ClauseView clause = problem.soft()[soft];
    const std::int64_t weight = problem.weights().units()[soft];
    if (clause.size() > 1) ++rank;
    if (weight == 0) continue;
    Literal& failure = failures_[soft];
    if (failure == kNotEncoded) failure = encode_soft(clause, rank);
    if (failure == kNeverFails) continue;
    if (failure != kAlwaysFails && weight < 0) define_exactly(failure, clause);
    if (wide) continue;
    if (failure == kAlwaysFails || weight < 0) form_.offset += weight;
    if (failure == kAlwaysFails) continue;
    form_.weights[(weight < 0 ? ~failure : failure).index()] += static_cast<Weight>(weight < 0 ? -weight : weight);
  }
  for (std::size_t index = 0; index < form_.weights.size(); index += 2) {
    const Weight unavoidable = std::min(form_.weights[index], form_.weights[index + 1]);
    form_.weights[index] -= unavoidable;
    form_.weights[index + 1] -= unavoidable;
    form_.offset += unavoidable;
  }
  return true;
}

WideSum Encoding::exact_objective(const Problem& problem) const {
  WideSum objective;
  for (std::size_t soft = 0; soft < failures_.size(); ++soft) {
    if (failures_[soft] == kAlwaysFails) objective.constant += problem.weights()[soft];
    if (const std::optional<Literal> failure = failure_of(soft))
      objective.terms.push_back({problem.weights()[soft], *failure});
  }
  objective.normalize();
  return objective;
}

// A new variable of the user's moves all that are not the user's.
bool Encoding::set_names(const Problem& problem, const StopToken& stop) {
  for (std::size_t at = 0; at < inputs_.size() && problem.auxiliaries().size() > 0; ++at) {
    if (stops_at(at, stop)) return false;
    form_.names[inputs_[at]] = static_cast<int>(problem.shown(sources_[at])) + 1;
  }
  for (const Relaxation& relaxation : relaxations_) {
    form_.names[relaxation.variable] = static_cast<int>(problem.variable_count()) + relaxation.rank;
  }
  return true;
}

Literal Encoding::encode_soft(ClauseView clause, int rank) {
  if (!translate(clause)) return kNeverFails;
  if (translated_.empty()) return kAlwaysFails;
  if (translated_.size() == 1) return ~translated_.front();
  const auto fresh = static_cast<std::uint32_t>(relaxations_.size());
  const std::uint32_t number = relaxation_index_.enter(
      translated_, fresh, [&](std::uint32_t earlier) { return relaxed_clause(relaxations_[earlier]); });
  if (number == fresh) {
    relaxations_.push_back({form_.clauses.size(), form_.add_variable(0), rank});
    translated_.emplace_back(relaxations_.back().variable, true);
    form_.clauses.add(translated_);
  }
  return {relaxations_[number].variable, true};
}

// A reward must be earned: the relaxation variable has to imply that its clause is falsified.
void Encoding::define_exactly(Literal relaxation, ClauseView clause) {
  exact_.resize(form_.variable_count());
  if (exact_[relaxation.variable()]) return;
  translate(clause);
  if (translated_.size() == 1) return;
  for (const Literal literal : translated_) form_.clauses.add({~literal, ~relaxation});
  exact_[relaxation.variable()] = true;
}

std::optional<Literal> Encoding::failure_of(std::size_t soft) const {
  return failures_[soft].variable() < form_.variable_count() ? std::optional(failures_[soft]) : std::nullopt;
}

ClauseView Encoding::relaxed_clause(const Relaxation& relaxation) const {
  const ClauseView clause = form_.clauses[relaxation.clause];
  return clause.first(clause.size() - 1);
}

Assignment Encoding::to_input(const Assignment& assignment, Variable count) const {
  Assignment input(count);
  for (const Literal unit : aside_) input[unit.variable()] = unit.positive();
  for (std::size_t at = 0; at < inputs_.size(); ++at) input[sources_[at]] = assignment[inputs_[at]];
  return input;
}

Assignment Encoding::from_input(const Assignment& assignment) const {
  Assignment dense(form_.variable_count());
  for (std::size_t at = 0; at < inputs_.size(); ++at) {
    dense[inputs_[at]] = sources_[at] < assignment.size() && assignment[sources_[at]];
  }
  return dense;
}

void Encoding::settle_relaxations(Assignment& assignment) const {
  for (const Relaxation& relaxation : relaxations_) {
    assignment[relaxation.variable] = !satisfies(assignment, relaxed_clause(relaxation));
  }
}

CnfOpt to_cnfopt(const Problem& problem) {
  Encoding encoding;
  encoding.update(problem, StopToken());
  return std::move(encoding.form());
}

}  // namespace clausecut
