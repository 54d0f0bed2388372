#include "presolve/reconstruction.h"

#include <algorithm>

#include "proof/rows.h"

namespace clausecut {

Assignment Reconstruction::extend(const Assignment& model) const {
  Assignment full(images_.size());
  for (Variable variable = 0; variable < images_.size(); ++variable) {
    full[variable] = images_[variable].kind == Image::kTrue;
  }
  for (Variable variable = 0; variable < originals_.size(); ++variable) full[originals_[variable]] = model[variable];
  for (std::size_t index = removed_.size(); index-- > 0;) {
    const ClauseView clause = removed_[index];
    if (!satisfies(full, clause)) full[clause[0].variable()] = clause[0].positive();
  }
  return full;
}

Assignment Reconstruction::project(Assignment model) const {
  for (const auto& [dropped, kept] : merged_) {
    if (!holds(model, dropped)) model[kept.variable()] = !kept.positive();
  }
  Assignment projected(originals_.size());
  for (Variable variable = 0; variable < originals_.size(); ++variable) {
    projected[variable] = model[originals_[variable]];
  }
  return projected;
}

std::optional<Clause> Reconstruction::carry(ClauseView clause) const {
  Clause carried;
  for (const Literal literal : clause) {
    const Image image = image_of(literal);
    if (!can_carry(literal) || image.kind == Image::kTrue) return std::nullopt;
    if (image.kind == Image::kLiteral) carried.push_back(image.literal);
  }
  if (!normalize(carried)) return std::nullopt;
  return carried;
}

std::optional<Inequality> Reconstruction::carry(const Inequality& inequality) const {
  Inequality carried{{}, inequality.at_least};
  for (const auto& [coefficient, literal] : inequality.terms) {
    const Image image = image_of(literal);
    if (!can_carry(literal)) return std::nullopt;
    if (image.kind == Image::kTrue) carried.at_least -= coefficient;
    if (image.kind == Image::kLiteral) carried.terms.push_back({coefficient, image.literal});
  }
  carried = normal_row(std::move(carried));
  return carried.at_least > 0 ? std::optional(std::move(carried)) : std::nullopt;
}

void Reconstruction::carry_proof(const Inequality& row, proof::Log& steps) const {
  proof::rewrite_row(steps, row, [&](Literal literal) {
    const Image image = image_of(literal);
    if (image.kind == Image::kLiteral) return proof::Image{std::nullopt, original(image.literal)};
    return proof::Image{image.kind == Image::kTrue, literal};
  });
}

// The projection of a model satisfies the clause, and differs from the model only in kept twins that it makes false.
std::optional<Clause> Reconstruction::carry_back(ClauseView clause) const {
  Clause carried;
  for (const Literal literal : clause) {
    if (stands_for_both_[(~carried.emplace_back(original(literal))).index()]) return std::nullopt;
  }
  return carried;
}

void Reconstruction::note_fixed(Literal literal) {
  images_[literal.variable()].kind = literal.positive() ? Image::kTrue : Image::kFalse;
}

void Reconstruction::note_replaced(Literal literal, Literal replacement) {
  removed_.add({literal, ~replacement});
  removed_.add({~literal, replacement});
  replaced_.emplace_back(literal, replacement);
}

void Reconstruction::note_merged(Literal dropped, Literal kept) {
  merged_.emplace_back(dropped, kept);
  stands_for_both_[kept.index()] = true;
}

void Reconstruction::note_removed(Literal witness, ClauseView clause) {
  scratch_.assign(1, witness);
  for (const Literal literal : clause) {
    if (literal != witness) scratch_.push_back(literal);
  }
  removed_.add(scratch_);
}

void Reconstruction::renumber(std::vector<Variable> kept) {
  originals_ = std::move(kept);
  for (Variable variable = 0; variable < originals_.size(); ++variable) {
    images_[originals_[variable]] = {Image::kLiteral, Literal(variable, true)};
  }
  if (!unproved_.empty()) is_unproved_.resize(images_.size());
  for (const Variable variable : unproved_) is_unproved_[variable] = true;
  // Last first, because a replacement may have been replaced in its turn.
  for (; !replaced_.empty(); replaced_.pop_back()) {
    const auto [literal, replacement] = replaced_.back();
    images_[literal.variable()] = image_of(literal.positive() ? replacement : ~replacement);
    if (!is_unproved_.empty() && is_unproved_[replacement.variable()]) is_unproved_[literal.variable()] = true;
  }
}

Reconstruction::Image Reconstruction::image_of(Literal literal) const {
  const Image image = images_[literal.variable()];
  if (literal.positive() || image.kind == Image::kEliminated) return image;
  if (image.kind == Image::kLiteral) return {Image::kLiteral, ~image.literal};
  return {image.kind == Image::kTrue ? Image::kFalse : Image::kTrue, {}};
}

}  // namespace clausecut
