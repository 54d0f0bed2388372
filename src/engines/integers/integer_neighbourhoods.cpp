#include "engines/integers/integer_neighbourhoods.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace clausecut {

IntegerNeighbourhoods::IntegerNeighbourhoods(const Search& search, const IntegerView& view, const IntegerSearch* guide,
                                             std::uint64_t seed)
    : search_(search), view_(view), guide_(guide), random_(seed) {}

Work IntegerNeighbourhoods::run(Work budget) {
  const Work start = work_;
  while (work_ - start < budget && !search_.over() && (move_ || begin())) {
    const Cost upper = search_.bounds.upper();
    const Work spent = move_.value().run(std::min(budget - (work_ - start), allowance_ - spent_)) + 1;
    work_ += spent;
    spent_ += spent;
    improved_ = improved_ || search_.bounds.upper() < upper;
    if (spent_ >= allowance_ || move_.value().exhausted()) finish();
  }
  return work_ - start;
}

bool IntegerNeighbourhoods::begin() {
  const IntegerForm& form = view_.form();
  const Point point = guide_ != nullptr && guide_->lp() != nullptr ? guide_->lp()->root_point() : Point();
  std::optional<Values> values = view_.incumbent(search_.bounds);
  if (!values && point.empty()) return false;
  kind_ = std::ranges::min_element(kinds_, {}, [](const Kind& kind) { return kind.share.clock(); }) - kinds_.begin();
  if (!values) {
    kind_ |= kNearLp;
    values.emplace();
    for (const double value : point) values->push_back(static_cast<int>(std::lround(value)));
  }
  std::vector<Variable> order =
      (kind_ & kNearLp) != 0 && !point.empty() ? by_disagreement(*values, point) : by_connection();
  const Variable booleans = form.booleans.variable_count();
  if ((kind_ & kOnlyBooleans) != 0 && booleans > 0)
    std::erase_if(order, [&](Variable column) { return column >= booleans; });
  rest_ = form;
  for (auto at = static_cast<std::size_t>(std::ceil(kinds_[kind_].part * static_cast<double>(order.size())));
       at < order.size(); ++at) {
    LpColumn& column = rest_.columns[order[at]];
    column.lower = column.upper = std::clamp((*values)[order[at]], column.lower, column.upper);
  }
  spent_ = rest_.tighten() + 100 * std::ssize(order);
  work_ += spent_;
  allowance_ = 5 * spent_ + kTrialWork + work_ / parameter<Work>(search_.options, "lp-moves");
  improved_ = false;
  const Search own{form.booleans, search_.options, no_extensions_, search_.bounds,
                   search_.store, statistics_,     search_.stop};
  move_.emplace(own, view_, rest_, true, random_.next());
  return true;
}

// The size changes by ever smaller steps.
void IntegerNeighbourhoods::finish() {
  Kind& kind = kinds_[kind_];
  const double step = 1 + 1 / std::sqrt(++kind.moves + 3);
  kind.part = std::min(move_.value().exhausted() ? kind.part * step : kind.part / step, 1.0);
  kind.share.note_turn(improved_);
  kind.share.spend(std::max(spent_, kShortTurn), std::sqrt(kind.share.success_rate()));
  move_.reset();
}

// The noise makes the moves differ.
std::vector<Variable> IntegerNeighbourhoods::by_disagreement(const Values& values, Point point) {
  std::vector<double> distances(values.size());
  for (std::size_t column = 0; column < values.size(); ++column) {
    distances[column] = (std::min(std::abs(point[column] - values[column]), 1.0) + 0.01) * random_.fraction();
  }
  std::vector<Variable> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater{}, [&](Variable column) { return distances[column]; });
  return order;
}

// A walk that takes in all columns of a constraint at each step.
std::vector<Variable> IntegerNeighbourhoods::by_connection() {
  const IntegerForm& form = view_.form();
  if (constraints_.key_count() == 0) {
    const auto enumerate = [&](auto enter) {
      std::uint32_t number = 0;
      for (; number < form.booleans.constraint_count(); ++number) {
        for (const Term& term : form.booleans.constraint(number).terms) enter(number, term.literal.variable());
      }
      for (const IntegerForm::Row& row : form.rows) {
        for (const Term& term : row.terms) enter(number, term.literal.variable());
        ++number;
      }
    };
    members_ = Index<Variable>(form.booleans.constraint_count() + form.rows.size(), enumerate);
    constraints_ = Index<std::uint32_t>(form.columns.size(), [&](auto enter) {
      enumerate([&](std::uint32_t number, Variable column) { enter(column, number); });
    });
  }
  std::vector<Variable> order;
  std::vector<bool> is_reached(form.columns.size());
  std::vector<bool> is_taken(members_.key_count());
  const auto reach = [&](Variable column) {
    if (!is_reached[column]) order.push_back(column);
    is_reached[column] = true;
  };
  for (std::size_t step = 0; step < 4 * is_reached.size() && order.size() < is_reached.size(); ++step) {
    const std::size_t before = order.size();
    const auto around = before > 0 ? constraints_[order[random_.below(before)]] : std::span<const std::uint32_t>();
    if (const std::uint32_t number = around.empty() ? 0 : around[random_.below(around.size())];
        !around.empty() && !is_taken[number]) {
      is_taken[number] = true;
      std::ranges::for_each(members_[number], reach);
    } else if (before == 0 || random_.below(32) == 0) {
      reach(static_cast<Variable>(random_.below(is_reached.size())));
    }
    std::span fresh = std::span(order).subspan(before);
    random_.shuffle(fresh);
  }
  for (Variable column = 0; column < is_reached.size(); ++column) reach(column);
  return order;
}

}  // namespace clausecut
