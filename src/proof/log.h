#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "base/clause_list.h"
#include "base/random.h"
#include "model/row_sum.h"
#include "proof/holdings.h"
#include "proof/writer.h"

namespace clausecut::proof {

class Goal;

/// An inequality in 128 bits. Its coefficients are not negative.
struct Constraint {
  std::vector<RowSum::Entry> terms;
  Cost at_least = 0;

  /// So many of `literals` hold.
  static Constraint counting(ClauseView literals, Cost at_least);
  /// If all `conditions` hold, so do all `literals`.
  static Constraint implication(ClauseView conditions, ClauseView literals);
  Constraint negation() const;
};

/// What one part of the solver has in the proof, in that part's own numbering of the variables. A null Log* stands for
/// a solve without a proof.
///
/// A log holds constraints by their content, so that clause and row stores carry no numbers of the proof. It finds
/// those of its ancestors too, which must outlive it. What it holds is deleted with it, except for units.
///
/// To *state* a constraint is to claim that unit propagation refutes its negation.
class Log {
 public:
  /// The first log. `names` is by variable.
  Log(Writer& writer, Goal& goal, std::vector<Name> names);
  /// Its variables are the parent's `variables`. Its lines serve `goal`.
  Log(Log& parent, std::span<const Variable> variables, Goal& goal);
  Log(const Log&) = delete;
  Log& operator=(const Log&) = delete;
  ~Log();
  /// With the parent's variables and goal. Null for null.
  static std::unique_ptr<Log> under(Log* parent);

  Goal& goal() const { return goal_; }
  Writer& writer() const { return writer_; }
  Name name(Literal literal) const {
    return literal.positive() ? names_[literal.variable()] : ~names_[literal.variable()];
  }
  /// From now on `literal`, which may be new, stands for `name`.
  void rename(Literal literal, Name name);

  /// Holds the clause once more, and states it if need be. The empty clause refutes the goal.
  ConstraintId add(ClauseView clause);
  /// The same for a clause that is proved already, and for a row.
  void add(ClauseView clause, Lemma proved);
  void add(const Inequality& row, const Derivation& derivation);
  void add(const Inequality& row, Lemma proved);
  /// These two undo one add() of this log, if there was one.
  void remove(ClauseView clause) { remove(key_of(clause)); }
  template <typename Row>
  void remove_row(const Row& row) {
    remove(key_of_row(row));
  }
  /// A clause that no log holds is added. The number lasts while the constraint is held.
  ConstraintId id_of(ClauseView clause);
  template <typename Row>
  ConstraintId id_of_row(const Row& row) {
    if (const ConstraintId held = find(key_of_row(row)); held != 0) return held;
    Clause literals;
    for (const auto& term : row.terms) literals.push_back(term.literal);
    return row.at_least == 1 ? add(literals) : report_missing_row();
  }
  bool holds(const Inequality& row) { return find(key_of_row(row)) != 0; }
  std::size_t size() const { return held_.size(); }

  Lemma state(ClauseView clause);
  Lemma state(const Constraint& constraint);
  /// Propagation over the `hints` alone refutes the clause's negation, best in one pass. The checker is then many times
  /// quicker. They must not be conditional on a guard.
  Lemma state(ClauseView clause, std::span<const ConstraintId> hints);
  Lemma state(ClauseView clause, const Derivation& hint) { return state(clause, std::array{derive(hint).id()}); }
  Lemma derive(const Derivation& derivation);

  /// Makes `literal` stand for a new variable that is true just if `meaning` holds.
  void define(Literal literal, const Constraint& meaning);
  /// For a literal that this log has defined, or its negation: the constraint that says what it implies.
  ConstraintId meaning_of(Literal literal) const;

  /// Opens a proof by contradiction, and returns the negation of the claim. It may be nested. Nothing may be added or
  /// defined inside, and what is derived there must be released.
  Derivation suppose_false(const Constraint& claim);
  /// Each of these ends one, and returns its claim: by a sum that no assignment satisfies, or by propagation.
  Lemma conclude(const Derivation& contradiction);
  Lemma conclude();

 private:
  using Key = Holdings::Key;

  static Key scramble(Key number) { return Random(number).next(); }
  Key key_of_term(std::int64_t coefficient, Literal literal) const {
    return scramble(static_cast<Key>(coefficient) * 0xd1342543de82ef95 + name(literal).index());
  }
  Key key_of(ClauseView clause) const;
  template <typename Row>
  Key key_of_row(const Row& row) const {
    Key key = scramble(~static_cast<Key>(row.at_least));
    for (const auto& term : row.terms) key += key_of_term(term.coefficient, term.literal);
    return key;
  }
  ConstraintId find(Key key);
  bool hold_again(Key key);
  ConstraintId hold(Key key, ConstraintId id, bool lasting);
  void remove(Key key);
  ConstraintId report_missing_row();

  Writer& begin(std::string_view rule);
  void put_terms(const Constraint& constraint);
  Writer& put_claim(ClauseView clause);
  Writer& put_claim(const Constraint& constraint);

  Writer& writer_;
  Goal& goal_;
  Log* parent_ = nullptr;
  std::vector<Name> names_;
  Holdings held_;
  /// By Name::index.
  std::unordered_map<std::uint32_t, ConstraintId> meanings_;
};

}  // namespace clausecut::proof
