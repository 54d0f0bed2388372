#include "sat/analyze.h"

#include <algorithm>

#include "sat/reduce.h"

namespace clausecut::sat {
namespace {

constexpr unsigned kMaxMinimizeDepth = 200;  // bounds the stack; deeper chains rarely end in success
constexpr std::size_t kMostCausesPerLiteral = 10;
/// No stop is noticed within an analysis, and long rows make one quadratic. Past this, it blames all decisions.
constexpr Work kMostAnalysisWork = 40'000'000;
constexpr Work kWorkPerAnalyzedVariable = 70;
constexpr std::size_t kLongestMinimizingRow = 50;  // an explanation takes a pass over its row

}  // namespace

const Analyzer::Learned& Analyzer::learn(unsigned assumed_levels, Abbreviation* abbreviation) {
  assumed_levels_ = assumed_levels;
  abbreviation_ = abbreviation;
  if (levels_.size() <= trail_.level()) levels_.resize(trail_.level() + 1);
  involved_.clear();
  learned_.used_row = propagator_.violated_row().has_value();
  resolve_to_first_uip();
  minimize();
  shrink();
  involve_reasons();
  propagator_.charge(kWorkPerAnalyzedVariable * static_cast<Work>(involved_.size() + explored_.size() / 2));
  for (const Variable variable : involved_) {
    marks_[variable] = Mark::kNone;
    levels_[trail_.level_of(Literal(variable, true))].literals = 0;
  }
  unmark(explored_);
  if (abbreviation != nullptr) abbreviate();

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
    if (abbreviation_ != nullptr && level <= assumed_levels_) {
      if (!abbreviation_->covers(~literal)) uncovered_.push_back(~literal);
      return;
    }
    marks_[literal.variable()] = Mark::kSeen;
    involved_.push_back(literal.variable());
    if (level == conflict_level) {
      ++unresolved;
    } else {
      literals.push_back(literal);
      ++levels_[level].literals;
    }
  };

  const Work limit = propagator_.work() + kMostAnalysisWork;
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
    } else if (reason.is_binary()) {
      take(reason.other());
    } else if (propagator_.work() > limit &&
               trail_.reason_of(trail_[trail_.size_at(conflict_level - 1)]).is_decision()) {
      const Clause decisions = all_decisions();
      for (const Literal decision : decisions) take(~decision);
      literals[0] = ~decisions.back();
      learned_.used_row = false;
      return;
    } else {
      learned_.used_row = learned_.used_row || reason.is_row();
      for (const Literal literal : propagator_.reason_clause(pivot)) take(literal);
    }
  }
}

void Analyzer::abbreviate() {
  learned_.literals.push_back(~abbreviation_->literal());
  abbreviation_->widen(decisions_behind(uncovered_), uncovered_);
  uncovered_.clear();
}

void Analyzer::minimize() {
  Clause& literals = learned_.literals;
  // A literal that is alone on its level cannot follow from the others.
  const auto redundant = [&](Literal literal) {
    return levels_[trail_.level_of(literal)].literals > 1 && is_implied(literal, 0);
  };
  literals.erase(std::remove_if(literals.begin() + 1, literals.end(), redundant), literals.end());
}

/// Whether `test` holds of the other literals in the reason of `implied`. False if there is none that is cheap to get.
template <typename Test>
bool Analyzer::all_causes(Literal implied, const Test& test) {
  const Reason reason = trail_.reason_of(implied);
  if (reason.is_binary()) return test(reason.other());
  const bool cheap =
      reason.is_stored() || (reason.is_row() && propagator_.rows()[reason.row()].terms.size() <= kLongestMinimizingRow);
  return cheap && std::ranges::all_of(propagator_.reason_clause(implied),
                                      [&](Literal cause) { return cause == implied || test(cause); });
}

/// Whether every literal in the reason of the false `literal` is covered.
bool Analyzer::is_implied(Literal literal, unsigned depth) {
  return depth <= kMaxMinimizeDepth && all_causes(~literal, [&](Literal cause) { return is_covered(cause, depth); });
}

/// Whether the false `literal` is in the clause, or is implied.
inline bool Analyzer::is_covered(Literal literal, unsigned depth) {
  const unsigned level = trail_.level_of(literal);
  if (level == 0 || (abbreviation_ != nullptr && abbreviation_->covers(~literal))) return true;
  if (marks_[literal.variable()] != Mark::kNone) return marks_[literal.variable()] != Mark::kNeeded;
  if (levels_[level].literals == 0) return false;
  const bool implied = is_implied(literal, depth + 1);
  marks_[literal.variable()] = implied ? Mark::kRedundant : Mark::kNeeded;
  explored_.push_back(literal.variable());
  return implied;
}

/// Puts one literal in the place of all those of a level, where that brings in no other (Fleury and Biere 2021).
void Analyzer::shrink() {
  Clause& literals = learned_.literals;
  std::sort(literals.begin() + 1, literals.end(),
            [&](Literal left, Literal right) { return trail_.position_of(left) > trail_.position_of(right); });
  auto kept = literals.begin() + 1;
  for (auto first = kept, end = kept; first != literals.end(); first = end) {
    while (end != literals.end() && trail_.level_of(*end) == trail_.level_of(*first)) ++end;
    if (const std::optional<Literal> point = end - first > 1 ? implication_point({first, end}) : std::nullopt) {
      *kept++ = ~*point;
    } else {
      for (; first != end; ++first) *kept++ = *first;
    }
  }
  literals.erase(kept, literals.end());
}

/// For false literals of one level, the latest first: a literal that implies this with the clause's lower levels.
std::optional<Literal> Analyzer::implication_point(ClauseView block) {
  const unsigned level = trail_.level_of(block.front());
  std::size_t unresolved = 0;
  const auto take = [&](Literal literal) {
    if (trail_.level_of(literal) != level) return is_covered(literal, 0);
    if (in_block_[literal.variable()]) return true;
    in_block_[literal.variable()] = true;
    block_.push_back(literal);
    ++unresolved;
    return true;
  };
  for (const Literal literal : block) take(literal);
  std::optional<Literal> point;
  for (std::size_t position = trail_.position_of(block.front());; --position) {
    const Literal pivot = trail_[position];
    if (!in_block_[pivot.variable()]) continue;
    if (--unresolved == 0) point = pivot;
    if (point || !all_causes(pivot, take)) break;
  }
  propagator_.charge(kWorkPerAnalyzedVariable / 4 * std::ssize(block_));
  for (const Literal literal : block_) in_block_[literal.variable()] = false;
  block_.clear();
  return point;
}

/// What implied the clause's literals is as much to blame (Liang and others 2016), unless that is a great deal.
void Analyzer::involve_reasons() {
  const std::size_t before = involved_.size();
  const std::size_t most = before + kMostCausesPerLiteral * learned_.literals.size();
  const auto take = [&](Literal cause) {
    if (marks_[cause.variable()] != Mark::kSeen && trail_.level_of(cause) > 0) {
      marks_[cause.variable()] = Mark::kSeen;
      involved_.push_back(cause.variable());
    }
    return involved_.size() < most;
  };
  for (const Literal literal : learned_.literals) all_causes(~literal, take);
  if (involved_.size() < most) return;
  for (; involved_.size() > before; involved_.pop_back()) marks_[involved_.back()] = Mark::kNone;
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

Clause Analyzer::all_decisions() const {
  Clause decisions;
  for (const Literal literal : trail_.above(0)) {
    if (trail_.reason_of(literal).is_decision()) decisions.push_back(literal);
  }
  return decisions;
}

Clause Analyzer::decisions_behind(ClauseView assigned) {
  const Work limit = propagator_.work() + kMostAnalysisWork;
  Clause decisions;
  const auto take = [&](Literal literal) {
    if (marks_[literal.variable()] != Mark::kNone || trail_.level_of(literal) == 0) return;
    marks_[literal.variable()] = Mark::kSeen;
    explored_.push_back(literal.variable());
  };
  for (const Literal literal : assigned) take(literal);
  for (std::size_t next = 0; next < explored_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows
    const Literal positive(explored_[next], true);
    const Literal holding = trail_.is_true(positive) ? positive : ~positive;
    const Reason reason = trail_.reason_of(holding);
    if (reason.is_decision()) {
      decisions.push_back(holding);
    } else if (reason.is_binary()) {
      take(reason.other());
    } else if (propagator_.work() > limit) {
      decisions = all_decisions();
      break;
    } else {
      for (const Literal literal : propagator_.reason_clause(holding)) take(literal);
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
