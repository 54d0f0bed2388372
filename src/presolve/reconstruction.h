#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "base/clause_list.h"
#include "model/row.h"
#include "proof/log.h"

namespace clausecut {

/// The record of what presolve did, which translates between the input and the presolved problem.
class Reconstruction {
 public:
  explicit Reconstruction(Variable variables) : images_(variables), stands_for_both_(2 * std::size_t{variables}) {}

  /// A model of the input that costs what `model` costs in the presolved problem.
  Assignment extend(const Assignment& model) const;
  /// A model of the presolved problem that costs no more than `model` of the input.
  Assignment project(Assignment model) const;
  /// What a clause over the input's variables says about the presolved problem, for the same reason as before.
  /// Nothing if it is satisfied there, or speaks of an eliminated variable.
  std::optional<Clause> carry(ClauseView clause) const;
  std::optional<Inequality> carry(const Inequality& inequality) const;
  /// For a row that `steps`, the log of this presolve, holds, and that can be carried: puts the result in its place.
  void carry_proof(const Inequality& row, proof::Log& steps) const;
  /// The input's literal for one of the presolved problem.
  Literal original(Literal literal) const { return {originals_[literal.variable()], literal.positive()}; }

  /// For a clause that the presolved problem implies: one that the input implies, if it can tell.
  std::optional<Clause> carry_back(ClauseView clause) const;

  void note_fixed(Literal literal);
  /// From now on `literal` takes the value of `replacement`.
  void note_replaced(Literal literal, Literal replacement);
  /// The clauses of these literals were the same but for them. From now on `kept` stands for "both".
  void note_merged(Literal dropped, Literal kept);
  /// `witness` is to be made true if the removed `clause` would otherwise be false. Later notes take effect first.
  void note_removed(Literal witness, ClauseView clause);
  /// The proof does not know what has become of `variable`, so nothing that speaks of it is carried.
  void note_unproved(Variable variable) { unproved_.push_back(variable); }
  /// Ends the record: `kept` are the variables of the presolved problem, in their new order.
  void renumber(std::vector<Variable> kept);

 private:
  /// What became of a variable's positive literal.
  struct Image {
    enum Kind { kEliminated, kTrue, kFalse, kLiteral } kind = kEliminated;
    Literal literal;
  };
  Image image_of(Literal literal) const;
  bool can_carry(Literal literal) const {
    return images_[literal.variable()].kind != Image::kEliminated &&
           (is_unproved_.empty() || !is_unproved_[literal.variable()]);
  }

  std::vector<Image> images_;
  std::vector<Variable> originals_;
  /// Each clause begins with its witness.
  ClauseList removed_;
  std::vector<std::pair<Literal, Literal>> replaced_;
  std::vector<std::pair<Literal, Literal>> merged_;
  /// By Literal::index: whether it was kept in a merger.
  std::vector<bool> stands_for_both_;
  std::vector<Variable> unproved_;
  /// By variable, if there are any: whether it is one of those, or was replaced by one.
  std::vector<bool> is_unproved_;
  Clause scratch_;
};

}  // namespace clausecut
