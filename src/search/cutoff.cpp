#include "search/cutoff.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "model/row_sum.h"

namespace clausecut {
namespace {

std::int64_t quotient_rounded_up(Cost number, Cost divisor) {
  return static_cast<std::int64_t>(-RowSum::floor_quotient(-number, divisor));
}

}  // namespace

Cutoff::Cutoff(sat::Cdcl& solver, Clause terms, const std::function<Cost(Literal)>& weight) : solver_(solver) {
  Cost unit = 0;
  for (const Literal term : terms) {
    total_ += weights_.emplace_back(weight(term));
    for (Cost rest = weights_.back(); unit != 1 && rest != 0;) unit = std::exchange(rest, unit % rest);
  }
  unit = std::max<Cost>(unit, 1);
  divisor_ = unit * (total_ / unit / RowSum::kLargestTotal + 1);
  for (std::size_t i = 0; i < terms.size(); ++i)
    row_.terms.push_back({quotient_rounded_up(weights_[i], divisor_), ~terms[i]});
}

const Inequality& Cutoff::tighten(Cost limit, ConstraintId reason) {
  assert(limit <= limit_ && "what was learned under one cutoff holds under lower ones only");
  limit_ = limit;
  row_.at_least = quotient_rounded_up(std::clamp<Cost>(total_ - (limit - 1), 0, total_ + 1), divisor_);
  solver_.set_cutoff(row_, reason);
  return row_;
}

void Cutoff::check_model() {
  Clause cheaper;
  Cost paid = 0;
  for (std::size_t i = 0; i < weights_.size(); ++i) {
    if (holds(solver_.model(), row_.terms[i].literal)) continue;
    cheaper.push_back(row_.terms[i].literal);
    paid += weights_[i];
  }
  if (paid < limit_) return;
  if (solver_.proof() != nullptr) solver_.proof()->add(cheaper);
  solver_.add_clause(cheaper);
}

}  // namespace clausecut
