#include "sat/analyze.h"

#include <algorithm>

#include "sat/reduce.h"

namespace clausecut::sat {
namespace {

constexpr unsigned kMaxMinimizeDepth = 200;  // bounds the stack; deeper chains rarely end in success
constexpr Work kWorkPerAnalyzedVariable = 70;

}  // namespace

const Analyzer::Learned& Analyzer::learn(unsigned assumed_levels) {
  assumed_levels_ = assumed_levels;
  if (levels_.size() <= trail_.level()) levels_.resize(trail_.level() + 1);
  involved_.clear();
  resolve_to_first_uip();
  minimize();
  propagator_.charge(kWorkPerAnalyzedVariable * static_cast<Work>(involved_.size() + explored_.size() / 2));
  for (const Variable variable : involved_) {
    marks_[variable] = Mark::kNone;
    levels_[trail_.level_of(Literal(variable, true))].literals = 0;
  }
  unmark(explored_);

  Clause& literals = learned_.literals;
  learned_.jump_level = 0;
  if (literals.size() > 1) {
    const auto lower = [&](Literal left, Literal right) { return trail_.level_of(left) < trail_.level_of(right); };
    std::iter_swap(literals.begin() + 1, std::max_element(literals.begin() + 1, literals.end(), lower));
    learned_.jump_level = trail_.level_of(literals[1]);
  }
  learned_.glue = glue_of(literals);
  return learned_;
}

void Analyzer::resolve_to_first_uip() {
  Clause& literals = learned_.literals;
  literals.assign(1, Literal());
  unsigned unresolved = 0;
  const unsigned conflict_level = trail_.level();
  const auto take = [&](Literal literal) {
    const unsigned level = trail_.level_of(literal);
    if (marks_[literal.variable()] != Mark::kNone || level == 0) return;
    marks_[literal.variable()] = Mark::kSeen;
    involved_.push_back(literal.variable());
    if (level == conflict_level) {
      ++unresolved;
    } else {
      literals.push_back(literal);
      ++levels_[level].literals;
    }
  };

  if (StoredClause* conflict = propagator_.stored_conflict()) note_use(*conflict);
  for (const Literal literal : propagator_.conflict()) take(literal);
  for (std::size_t position = trail_.size();;) {
    const Literal pivot = trail_[--position];
    if (marks_[pivot.variable()] == Mark::kNone) continue;
    if (--unresolved == 0) {
      literals[0] = ~pivot;
      return;
    }
    const Reason reason = trail_.reason_of(pivot);
    if (reason.is_stored()) {
      StoredClause& clause = propagator_.arena()[reason.ref()];
      note_use(clause);
      for (const Literal literal : clause) take(literal);
    } else {
      take(reason.other());
    }
  }
}

void Analyzer::minimize() {
  Clause& literals = learned_.literals;
  // A literal that is alone on its level cannot follow from the others.
  const auto redundant = [&](Literal literal) {
    return levels_[trail_.level_of(literal)].literals > 1 && is_implied(literal, 0);
  };
  literals.erase(std::remove_if(literals.begin() + 1, literals.end(), redundant), literals.end());
}

/// Whether every literal in the reason of `literal` is in the clause, or is so implied itself.
bool Analyzer::is_implied(Literal literal, unsigned depth) {
  const Reason reason = trail_.reason_of(literal);
  if (reason.is_decision() || depth > kMaxMinimizeDepth) return false;
  const auto covered = [&](Literal cause) {
    const unsigned level = trail_.level_of(cause);
    if (level == 0 || cause.variable() == literal.variable()) return true;
    if (marks_[cause.variable()] != Mark::kNone) return marks_[cause.variable()] != Mark::kNeeded;
    if (levels_[level].literals == 0) return false;
    const bool implied = is_implied(cause, depth + 1);
    marks_[cause.variable()] = implied ? Mark::kRedundant : Mark::kNeeded;
    explored_.push_back(cause.variable());
    return implied;
  };
  if (!reason.is_stored()) return covered(reason.other());
  const StoredClause& clause = propagator_.arena()[reason.ref()];
  return std::all_of(clause.begin(), clause.end(), covered);
}

void Analyzer::note_use(StoredClause& clause) {
  if (clause.learned == 0) return;
  if (clause.glue > kCoreGlue) clause.glue = std::min<unsigned>(clause.glue, glue_of(clause.literals()));
  clause.grace = grace_for(clause.glue);
}

unsigned Analyzer::glue_of(ClauseView clause) {
  unsigned glue = 0;
  ++stamp_;
  for (const Literal literal : clause) {
    const unsigned level = trail_.level_of(literal);
    std::uint64_t& stamp = levels_[level <= assumed_levels_ ? 0 : level].stamp;
    glue += static_cast<unsigned>(stamp != stamp_);
    stamp = stamp_;
  }
  return glue;
}

Clause Analyzer::decisions_behind(ClauseView assigned) {
  Clause decisions;
  const auto take = [&](Literal literal) {
    if (marks_[literal.variable()] != Mark::kNone || trail_.level_of(literal) == 0) return;
    marks_[literal.variable()] = Mark::kSeen;
    explored_.push_back(literal.variable());
  };
  for (const Literal literal : assigned) take(literal);
  for (std::size_t next = 0; next < explored_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows
    const Literal positive(explored_[next], true);
    const Reason reason = trail_.reason_of(positive);
    if (reason.is_decision()) {
      decisions.push_back(trail_.is_true(positive) ? positive : ~positive);
    } else if (reason.is_stored()) {
      for (const Literal literal : propagator_.arena()[reason.ref()]) take(literal);
    } else {
      take(reason.other());
    }
  }
  propagator_.charge(kWorkPerAnalyzedVariable / 2 * static_cast<Work>(explored_.size()));
  unmark(explored_);
  return decisions;
}

void Analyzer::unmark(std::vector<Variable>& variables) {
  for (const Variable variable : variables) marks_[variable] = Mark::kNone;
  variables.clear();
}

}  // namespace clausecut::sat
