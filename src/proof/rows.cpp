#include "proof/rows.h"

#include <array>

#include "model/affine_sum.h"
#include "model/row.h"

namespace clausecut::proof {
namespace {

/// Extends the derivation of `from` to one of `to`, which is what dropping terms, saturating and dividing leaves of it.
void tighten(const Inequality& from, const Inequality& to, Derivation& derivation) {
  std::vector<Term> terms;
  Cost at_least =
      AffineSum::surplus_of(from).to_terms(terms, [](Cost size) { return static_cast<std::int64_t>(size); });
  Cost divisor = 0;
  std::int64_t largest = 0;
  auto kept = to.terms.begin();
  for (const auto& [coefficient, literal] : terms) {
    if (kept != to.terms.end() && kept->literal == literal) {
      if (kept->coefficient < to.at_least) divisor = coefficient / kept->coefficient;
      largest = std::max(largest, coefficient);
      ++kept;
    } else {
      derivation.add_literal(~literal, coefficient);
      at_least -= coefficient;
    }
  }
  if (largest > at_least) derivation.saturate();
  derivation.divide(divisor == 0 ? at_least : divisor);
}

}  // namespace

Derivation substitute(Log& log, Inequality& row, const Images& images) {
  Derivation derivation(log.id_of_row(row));
  for (const auto& [coefficient, literal] : std::exchange(row.terms, {})) {
    const Image image = images(literal);
    if (!image.value) {
      if (image.literal != literal) derivation.add(log.id_of(std::array{~literal, image.literal}), coefficient);
      row.terms.push_back({coefficient, image.literal});
    } else if (*image.value) {
      derivation.add_literal(~literal, coefficient);
      row.at_least -= coefficient;
    } else {
      derivation.add(log.id_of(std::array{~literal}), coefficient);
    }
  }
  return derivation;
}

void add_normal_row(Log& log, const Inequality& inequality, Derivation derivation) {
  const Inequality row = normal_row(inequality);
  if (row.at_least == 0) return;
  tighten(inequality, row, derivation);
  log.add(row, derivation);
}

void add_split_row(Log& log, const Inequality& inequality, Derivation derivation) {
  add_normal_row(log, inequality, std::move(derivation));
  const Inequality row = normal_row(inequality);
  Inequality rest = row;
  if (take_forced(rest).empty() || rest.at_least <= 1) return;
  Derivation weakened(log.id_of_row(row));
  tighten(row, rest, weakened);
  log.add(rest, weakened);
}

void rewrite_row(Log& log, const Inequality& row, const Images& images) {
  const auto stays = [&](const Term& term) {
    const Image image = images(term.literal);
    return !image.value && image.literal == term.literal;
  };
  Inequality image = row;
  if (std::ranges::all_of(row.terms, stays) && take_forced(image).empty()) return;
  image = row;
  Derivation derivation = substitute(log, image, images);
  add_split_row(log, image, std::move(derivation));
  log.remove_row(row);
}

// With k literals so far, k - 1 times their row and "the next excludes them" add up to nearly k times the next row.
Lemma at_most_one_of(Log& log, ClauseView literals) {
  const Clause negations = negation_of(literals);
  std::vector<Lemma> exclusions;
  Derivation row;
  for (std::size_t count = 1; count < literals.size(); ++count) {
    exclusions.push_back(
        log.state(Constraint::implication(literals.subspan(count, 1), ClauseView(negations).first(count))));
    if (count > 1) row.multiply(count - 1);
    row.add(exclusions.back().id());
    row.divide(count);
  }
  return log.derive(row);
}

void add_at_most_one(Log& log, const Inequality& row) {
  log.add(row, at_most_one_of(log, negation_of(literals_of(row))));
}

}  // namespace clausecut::proof
