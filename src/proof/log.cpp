#include "proof/log.h"

#include <stdexcept>

#include "proof/goal.h"

namespace clausecut::proof {
namespace {

/// A count that never falls to 0.
constexpr std::int64_t kHeldForGood = std::int64_t{1} << 62;

}  // namespace

Constraint Constraint::counting(ClauseView literals, Cost at_least) {
  Constraint constraint{{}, at_least};
  for (const Literal literal : literals) constraint.terms.push_back({1, literal});
  return constraint;
}

Constraint Constraint::implication(ClauseView conditions, ClauseView literals) {
  Constraint constraint = counting(literals, std::ssize(literals));
  for (const Literal condition : conditions) constraint.terms.push_back({constraint.at_least, ~condition});
  return constraint;
}

Constraint Constraint::negation() const {
  Constraint opposite{terms, 1 - at_least};
  for (RowSum::Entry& term : opposite.terms) {
    term.literal = ~term.literal;
    opposite.at_least += term.coefficient;
  }
  return opposite;
}

Log::Log(Writer& writer, Goal& goal, std::vector<Name> names)
    : writer_(writer), goal_(goal), names_(std::move(names)) {}

Log::Log(Log& parent, std::span<const Variable> variables, Goal& goal)
    : writer_(parent.writer_), goal_(goal), parent_(&parent) {
  names_.reserve(variables.size());
  for (const Variable variable : variables) names_.push_back(parent.names_[variable]);
}

Log::~Log() {
  for (const Holdings::Entry& held : held_.slots()) {
    if (held.count > 0 && held.count < kHeldForGood / 2) writer_.erase(held.id);
  }
}

std::unique_ptr<Log> Log::under(Log* parent) {
  if (parent == nullptr) return nullptr;
  auto log = std::make_unique<Log>(parent->writer_, parent->goal_, parent->names_);
  log->parent_ = parent;
  return log;
}

void Log::rename(Literal literal, Name name) {
  if (literal.variable() >= names_.size()) names_.resize(literal.variable() + 1);
  names_[literal.variable()] = literal.positive() ? name : ~name;
}

Log::Key Log::key_of(ClauseView clause) const {
  Key key = scramble(~Key{1});
  for (const Literal literal : clause) key += key_of_term(1, literal);
  return key;
}

ConstraintId Log::find(Key key) {
  for (Log* log = this; log != nullptr; log = log->parent_) {
    if (const Holdings::Entry* found = log->held_.find(key)) return found->id;
  }
  return 0;
}

bool Log::hold_again(Key key) {
  Holdings::Entry* const found = held_.find(key);
  if (found != nullptr) ++found->count;
  return found != nullptr;
}

ConstraintId Log::hold(Key key, ConstraintId id, bool lasting) {
  held_.insert({key, id, lasting ? kHeldForGood : 1});
  return id;
}

// The checker forgets a fixed literal with its reason, so units stay.
ConstraintId Log::add(ClauseView clause) {
  const Key key = key_of(clause);
  const ConstraintId id = hold_again(key) ? find(key) : hold(key, state(clause).release(), clause.size() <= 1);
  if (clause.empty()) goal_.refute();
  return id;
}

void Log::add(ClauseView clause, Lemma proved) {
  const Key key = key_of(clause);
  if (!hold_again(key)) hold(key, proved.release(), clause.size() <= 1);
}

void Log::add(const Inequality& row, const Derivation& derivation) {
  const Key key = key_of_row(row);
  if (hold_again(key)) return;
  const auto first = static_cast<ConstraintId>(derivation.steps().front().number);
  const bool given = derivation.steps().size() == 1 && writer_.is_input(first);
  hold(key, given ? first : derive(derivation).release(), given || row.terms.size() <= 1);
}

void Log::add(const Inequality& row, Lemma proved) {
  const Key key = key_of_row(row);
  if (!hold_again(key)) hold(key, proved.release(), row.terms.size() <= 1);
}

void Log::remove(Key key) {
  Holdings::Entry* const found = held_.find(key);
  if (found != nullptr && --found->count == 0) writer_.erase(found->id);
}

ConstraintId Log::id_of(ClauseView clause) {
  const ConstraintId held = find(key_of(clause));
  return held != 0 ? held : add(clause);
}

ConstraintId Log::report_missing_row() {
  writer_.fail(std::make_exception_ptr(std::logic_error("internal error: the proof lacks a row")));
  return 1;
}

Writer& Log::begin(std::string_view rule) {
  goal_.cutoff();
  return writer_.begin(rule);
}

void Log::put_terms(const Constraint& constraint) {
  for (const auto& [coefficient, literal] : constraint.terms) {
    if (coefficient != 0) writer_ << coefficient << name(literal);
  }
}

Writer& Log::put_claim(ClauseView clause) {
  for (const Literal literal : clause) writer_ << " 1" << name(literal);
  for (const Name guard : goal_.guards()) writer_ << " 1" << ~guard;
  return writer_ << " >= 1";
}

Writer& Log::put_claim(const Constraint& constraint) {
  put_terms(constraint);
  for (const Name guard : goal_.guards()) writer_ << std::max<Cost>(constraint.at_least, 1) << ~guard;
  return writer_ << " >=" << constraint.at_least;
}

Lemma Log::state(ClauseView clause) {
  begin("rup");
  return {writer_, put_claim(clause).end()};
}

Lemma Log::state(const Constraint& constraint) {
  begin("rup");
  return {writer_, put_claim(constraint).end()};
}

Lemma Log::state(ClauseView clause, std::span<const ConstraintId> hints) {
  begin("rup");
  put_claim(clause) << " : ~";
  for (const ConstraintId hint : hints) writer_ << hint;
  return {writer_, writer_.end()};
}

Lemma Log::derive(const Derivation& derivation) {
  using Rule = Derivation::Rule;
  if (derivation.empty()) return state(Constraint());
  begin("pol");
  for (const auto& [number, literal, rule] : derivation.steps()) {
    switch (rule) {
      case Rule::kConstraint:
        writer_ << number;
        break;
      case Rule::kLiteral:
        writer_ << name(literal);
        break;
      case Rule::kAdd:
        writer_ << " +";
        break;
      case Rule::kMultiply:
        writer_ << number << " *";
        break;
      case Rule::kDivide:
        writer_ << number << " d";
        break;
      case Rule::kSaturate:
        writer_ << " s";
        break;
      case Rule::kRelax:
        writer_ << number << " -";
        break;
    }
  }
  for (int open = derivation.open_additions(); open > 0; --open) writer_ << " +";
  return {writer_, writer_.end()};
}

void Log::define(Literal literal, const Constraint& meaning) {
  const Name fresh = writer_.fresh_name();
  for (const auto& [side, implied] : {std::pair(fresh, meaning), std::pair(~fresh, meaning.negation())}) {
    writer_.begin("red") << std::max<Cost>(implied.at_least, 1) << ~side;
    put_terms(implied);
    writer_ << " >=" << implied.at_least << " :" << fresh << (side == fresh ? " 0" : " 1");
    meanings_[side.index()] = writer_.end();
  }
  rename(literal, fresh);
}

ConstraintId Log::meaning_of(Literal literal) const { return meanings_.at(name(literal).index()); }

// The guards are true inside. Rounding would spoil the negation unless they are taken out of it.
Derivation Log::suppose_false(const Constraint& claim) {
  begin("pbc");
  const ConstraintId negation = put_claim(claim).open_subproof();
  if (goal_.guards().empty()) return Derivation(negation);
  writer_.begin("pol") << negation;
  for (const Name guard : goal_.guards()) writer_ << guard << " w";
  return Derivation(writer_.end());
}

Lemma Log::conclude(const Derivation& contradiction) {
  const ConstraintId sum = derive(contradiction).release();
  return goal_.guards().empty() ? Lemma(writer_, writer_.close_subproof(sum)) : conclude();
}

Lemma Log::conclude() { return {writer_, writer_.close_subproof(writer_.begin("rup >= 1").end())}; }

}  // namespace clausecut::proof
