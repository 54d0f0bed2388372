#include "engines/integers/path_cuts.h"

#include <algorithm>
#include <utility>

namespace clausecut {
namespace {

constexpr std::size_t kLongestPath = 12;
/// No number of a cut passes this.
constexpr Cost kLargestDemand = Cost{1} << 30;

}  // namespace

PathSeparator::PathSeparator(const IntegerForm& form) : form_(form), switches_(form.columns.size()) {
  const Variable booleans = form.booleans.variable_count();
  for (const IntegerForm::Row& row : form.rows) {
    if (row.terms.size() != 2 || row.terms[0].literal.variable() >= booleans || row.terms[1].coefficient > 0) continue;
    const Variable column = row.terms[1].literal.variable();
    const Cost one_more = Cost{row.terms[1].coefficient} * (form.columns[column].lower + 1);
    if (one_more + std::min<std::int64_t>(row.terms[0].coefficient, 0) < row.at_least) {
      switches_[column] = Literal(row.terms[0].literal.variable(), row.terms[0].coefficient > 0);
    }
  }
  equations_ = Index<std::pair<std::uint32_t, std::int64_t>>(form.columns.size(), [&](auto enter) {
    for (std::uint32_t row = 0; row < form.rows.size(); ++row) {
      if (!form.rows[row].equation) continue;
      for (const auto& [coefficient, literal] : form.rows[row].terms)
        enter(literal.variable(), std::pair(row, coefficient));
    }
  });
  for (std::uint32_t row = 0; row < form.rows.size(); ++row) {
    for (const int sign : {1, -1}) {
      const auto is_switched = [&](const Term& term) {
        return sign * term.coefficient > 0 && switches_[term.literal.variable()];
      };
      if ((sign > 0 || form.rows[row].equation) && std::ranges::any_of(form.rows[row].terms, is_switched))
        starts_.push_back({row, sign});
    }
  }
  spend(10 * form.term_count());
}

std::vector<Inequality> PathSeparator::find(Point point, Work budget) {
  std::vector<Inequality> cuts;
  const Work end = work() + budget;
  for (std::size_t tried = 0; tried < starts_.size() && work() < end; ++tried) {
    cursor_ = (cursor_ + 1) % starts_.size();
    follow(starts_[cursor_], point, cuts);
  }
  return cuts;
}

// The largest outflow leads to the next equation, where it cancels. The others are dropped, which only helps the sum.
void PathSeparator::follow(Step step, Point point, std::vector<Inequality>& cuts) {
  inflows_.clear();
  std::vector<std::uint32_t> path;
  std::optional<Variable> link;
  std::optional<Inequality> best;
  Cost demand = 0;
  for (Cost met = 0; path.size() < kLongestPath; met = demand) {
    const IntegerForm::Row& row = form_.rows[path.emplace_back(step.row)];
    demand += step.sign * Cost{row.at_least};
    std::optional<Term> outflow;
    double largest = kIntegralityTolerance;
    for (const auto& [given, literal] : row.terms) {
      const std::int64_t coefficient = step.sign * given;
      const int lower = form_.columns[literal.variable()].lower;
      demand -= Cost{coefficient} * lower;
      if (coefficient > 0 && literal.variable() != link) inflows_.push_back({literal.variable(), coefficient, met});
      const double amount = static_cast<double>(-coefficient) * (point[literal.variable()] - lower);
      if (amount <= largest || equations_[literal.variable()].size() <= (row.equation ? 1 : 0)) continue;
      largest = amount;
      outflow = {-coefficient, literal};
    }
    spend(50 + 10 * std::ssize(row.terms) + 20 * std::ssize(inflows_));
    if (demand < met || demand > kLargestDemand) break;
    if (std::optional<Inequality> cut = cut_for(demand, point)) {
      if (!best || efficacy(*cut, point) > efficacy(*best, point)) best = std::move(cut);
    }
    if (!outflow) break;
    link = outflow->literal.variable();
    const auto leads_on = [&, size = outflow->coefficient](const auto& entry) {
      return std::abs(entry.second) == size && std::ranges::count(path, entry.first) == 0;
    };
    const auto next = std::ranges::find_if(equations_[*link], leads_on);
    if (next == equations_[*link].end()) break;
    step = {next->first, next->second > 0 ? 1 : -1};
  }
  if (best) cuts.push_back(std::move(*best));
}

// Take the first row at which a switch of the cut is on. The flows before it meet the demand up to there, and the
// switch stands for the rest.
std::optional<Inequality> PathSeparator::cut_for(Cost demand, Point point) const {
  Inequality cut{{}, static_cast<std::int64_t>(demand)};
  auto missing = static_cast<double>(demand);
  for (const auto& [column, given, met] : inflows_) {
    const auto rest = static_cast<std::int64_t>(demand - met);
    const std::int64_t coefficient = std::min(given, rest);
    const int lower = form_.columns[column].lower;
    const double by_flow = static_cast<double>(coefficient) * (point[column] - lower);
    const std::optional<Literal> open = switches_[column];
    const double by_switch = open ? static_cast<double>(rest) * value_at(point, *open) : by_flow;
    missing -= std::min(by_flow, by_switch);
    if (open && by_switch < by_flow) {
      cut.terms.push_back({rest, *open});
    } else {
      if (cut.at_least > kLargestDemand * kLargestDemand) return std::nullopt;
      cut.terms.push_back({coefficient, {column, true}});
      cut.at_least += coefficient * lower;
    }
  }
  return missing > 1e-3 * static_cast<double>(demand) + 1e-6 ? std::optional(std::move(cut)) : std::nullopt;
}

}  // namespace clausecut
