#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "base/clause_list.h"

namespace clausecut {

/// The record of what presolve did, which translates between the input and the presolved problem.
class Reconstruction {
 public:
  explicit Reconstruction(Variable variables) : images_(variables) {}

  /// A model of the input that costs what `model` costs in the presolved problem.
  Assignment extend(const Assignment& model) const;
  /// A model of the presolved problem that costs no more than `model` of the input.
  Assignment project(Assignment model) const;
  /// What a clause over the input's variables says about the presolved problem, for the same reason as before.
  /// Nothing if it is satisfied there, or speaks of an eliminated variable.
  std::optional<Clause> carry(ClauseView clause) const;
  /// The input's literal for one of the presolved problem.
  Literal original(Literal literal) const { return {originals_[literal.variable()], literal.positive()}; }

  void note_fixed(Literal literal);
  /// From now on `literal` takes the value of `replacement`.
  void note_replaced(Literal literal, Literal replacement);
  /// Two soft clauses were the same but for these relaxation literals, and one remains.
  void note_merged(Literal dropped, Literal kept);
  /// `witness` is to be made true if the removed `clause` would otherwise be false. Later notes take effect first.
  void note_removed(Literal witness, ClauseView clause);
  /// Ends the record: `kept` are the variables of the presolved problem, in their new order.
  void renumber(std::vector<Variable> kept);

 private:
  /// What became of a variable's positive literal.
  struct Image {
    enum Kind { kEliminated, kTrue, kFalse, kLiteral } kind = kEliminated;
    Literal literal;
  };
  Image image_of(Literal literal) const;

  std::vector<Image> images_;
  std::vector<Variable> originals_;
  /// Each clause begins with its witness.
  ClauseList removed_;
  std::vector<std::pair<Literal, Literal>> replaced_;
  std::vector<std::pair<Literal, Literal>> merged_;
  Clause scratch_;
};

}  // namespace clausecut
