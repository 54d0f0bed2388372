#include "cuts/zero_half.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <set>
#include <tuple>

namespace clausecut {
namespace {

/// The elimination is dense, so its size is limited.
constexpr std::size_t kMaxParityRows = 4000;
constexpr std::size_t kMaxParityColumns = 8000;
/// Rows with larger numbers are left out, so that no sum overflows.
constexpr std::int64_t kMaxParityCoefficient = 1 << 20;
/// A sum of rows gives a cut that is violated by (1 - loss) / 2. Its loss is the slack of its rows plus the values of
/// the literals whose coefficients are rounded up.
constexpr double kMaxLoss = 0.9;
/// One call returns the deepest so many cuts, of the first so many that it finds.
constexpr std::size_t kMaxZeroHalfCuts = 200;
constexpr std::size_t kMaxCombinations = 1000;
/// Dense cuts slow every pivot, and those over the same variables tend to do the same job.
constexpr std::size_t kMaxZeroHalfLength = 120;
constexpr int kMaxCutsPerVariable = 3;

using Bits = std::vector<std::uint64_t>;

void toggle_bit(Bits& bits, std::size_t index) { bits[index / 64] ^= std::uint64_t{1} << (index % 64); }
bool has_bit(const Bits& bits, std::size_t index) { return ((bits[index / 64] >> (index % 64)) & 1U) != 0; }

/// Calls visit(index) for the set bits in rising order, while it returns true.
template <typename Visit>
void visit_bits(const Bits& bits, Visit visit) {
  for (std::size_t word = 0; word < bits.size(); ++word) {
    for (std::uint64_t rest = bits[word]; rest != 0; rest &= rest - 1) {
      if (!visit(64 * word + std::countr_zero(rest))) return;
    }
  }
}

class ParitySystem {
 public:
  ParitySystem(std::span<const Inequality> rows, Point point, Work& work) : point_(point), work_(work) {
    select_rows(rows);
    build_sums();
  }

  std::vector<Inequality> cuts(Work budget, std::vector<std::vector<std::size_t>>* sums) {
    eliminate(budget);
    std::vector<std::tuple<double, Inequality, const Bits*>> by_depth;
    std::vector<std::int64_t> coefficients(point_.size());
    const Work end = work_ + budget;
    for (auto found = found_.begin(); found != found_.end() && work_ < end; ++found) {
      Inequality cut = halve(found->second, coefficients);
      if (cut.terms.size() > kMaxZeroHalfLength) continue;
      double norm = 1e-9;
      for (const Term& term : cut.terms) norm += std::pow(static_cast<double>(term.coefficient), 2);
      by_depth.emplace_back(-slack_of(cut) / std::sqrt(norm), std::move(cut), &found->second);
    }
    std::ranges::stable_sort(by_depth, std::greater{}, [](const auto& entry) { return std::get<0>(entry); });
    std::vector<Inequality> cuts;
    std::vector<int> uses(point_.size());
    const auto crowded = [&](const Term& term) { return uses[term.literal.variable()] >= kMaxCutsPerVariable; };
    for (auto& [depth, cut, members] : by_depth) {
      if (depth <= 0 || cuts.size() == kMaxZeroHalfCuts) break;
      if (2 * std::ranges::count_if(cut.terms, crowded) > std::ssize(cut.terms)) continue;
      for (const Term& term : cut.terms) ++uses[term.literal.variable()];
      cuts.push_back(std::move(cut));
      if (sums == nullptr) continue;
      visit_bits(*members, [&, &sum = sums->emplace_back()](std::size_t row) {
        sum.push_back(rows_[row].position);
        return true;
      });
    }
    return cuts;
  }

 private:
  /// Over the literals of value at most 1/2, for which rounding a coefficient up loses least.
  struct Row {
    Inequality inequality;
    double slack;
    std::size_t position;
  };
  /// A sum of rows, modulo 2.
  struct Sum {
    Bits columns;
    Bits members;
    bool odd;
    /// An upper estimate.
    double slack;
    bool pivoted = false;
  };

  Literal small_literal(Variable variable) const { return {variable, point_[variable] <= 0.5}; }
  double small_value(Variable variable) const { return value_at(point_, small_literal(variable)); }

  double slack_of(const Inequality& row) const {
    double slack = -static_cast<double>(row.at_least);
    for (const Term& term : row.terms) slack += static_cast<double>(term.coefficient) * value_at(point_, term.literal);
    return slack;
  }

  void select_rows(std::span<const Inequality> rows) {
    const auto modest = [](std::int64_t number) {
      return -kMaxParityCoefficient <= number && number <= kMaxParityCoefficient;
    };
    const auto fractional = [&](const Term& term) {
      return small_value(term.literal.variable()) > kIntegralityTolerance;
    };
    for (const Inequality& given : rows) {
      work_ += 200 + 30 * std::ssize(given.terms);
      if (given.terms.size() > kMaxZeroHalfLength) continue;
      if (!modest(given.at_least) || !std::ranges::all_of(given.terms, modest, &Term::coefficient)) continue;
      if (slack_of(given) >= kMaxLoss || std::ranges::none_of(given.terms, fractional)) continue;
      Row row{given, std::max(0.0, slack_of(given)), static_cast<std::size_t>(&given - rows.data())};
      for (Term& term : row.inequality.terms) {
        if (term.literal == small_literal(term.literal.variable())) continue;
        row.inequality.at_least -= term.coefficient;
        term = {-term.coefficient, ~term.literal};
      }
      rows_.push_back(std::move(row));
    }
    // Short rows make better pivots, as they give sparser cuts.
    std::ranges::stable_sort(rows_, {}, [](const Row& row) {
      return std::pair(row.slack > kIntegralityTolerance ? row.slack : 0, row.inequality.terms.size());
    });
    rows_.resize(std::min(rows_.size(), kMaxParityRows));
  }

  // The columns are the fractional variables, the costliest first.
  void build_sums() {
    std::vector<std::pair<double, Variable>> order;
    std::vector<int> column_of(point_.size(), -1);
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      for (const Term& term : rows_[row].inequality.terms) {
        const Variable variable = term.literal.variable();
        if (small_value(variable) > kIntegralityTolerance && std::exchange(column_of[variable], 0) < 0) {
          order.emplace_back(small_value(variable), variable);
        }
      }
      if (order.size() > kMaxParityColumns) rows_.resize(row);
    }
    std::ranges::sort(order, std::greater{});
    for (const auto& [value, variable] : order) {
      column_of[variable] = static_cast<int>(losses_.size());
      losses_.push_back(value);
    }
    for (const Row& row : rows_) {
      Sum sum{Bits(order.size() / 64 + 1), Bits(rows_.size() / 64 + 1), row.inequality.at_least % 2 != 0, row.slack};
      toggle_bit(sum.members, sums_.size());
      for (const Term& term : row.inequality.terms) {
        const int column = column_of[term.literal.variable()];
        if (column >= 0 && term.coefficient % 2 != 0) toggle_bit(sum.columns, column);
      }
      examine(sum);
      sums_.push_back(std::move(sum));
    }
    work_ += 2 * std::ssize(point_) + 300 * std::ssize(rows_);
  }

  void eliminate(Work budget) {
    const Work end = work_ + budget;
    std::vector<Sum*> holders;
    for (std::size_t column = 0; column < losses_.size() && work_ < end && found_.size() < kMaxCombinations; ++column) {
      Sum* pivot = nullptr;
      holders.clear();
      for (Sum& sum : sums_) {
        if (!has_bit(sum.columns, column)) continue;
        holders.push_back(&sum);
        if (!sum.pivoted && (pivot == nullptr || sum.slack < pivot->slack - kIntegralityTolerance)) pivot = &sum;
      }
      work_ += 4 * std::ssize(sums_);
      if (pivot == nullptr || pivot->slack >= losses_[column]) continue;
      pivot->pivoted = true;
      for (Sum* sum : holders) {
        if (sum == pivot || sum->slack + pivot->slack >= kMaxLoss) continue;
        for (std::size_t word = 0; word < sum->columns.size(); ++word) sum->columns[word] ^= pivot->columns[word];
        for (std::size_t word = 0; word < sum->members.size(); ++word) sum->members[word] ^= pivot->members[word];
        sum->odd = sum->odd != pivot->odd;
        sum->slack += pivot->slack;
        work_ += 80 + 2 * std::ssize(sum->columns) + std::ssize(sum->members);
        examine(*sum);
      }
    }
  }

  void examine(const Sum& sum) {
    if (!sum.odd) return;
    double loss = sum.slack;
    visit_bits(sum.columns, [&](std::size_t column) { return (loss += losses_[column]) < kMaxLoss; });
    if (loss >= kMaxLoss) return;
    int count = 0;
    for (const std::uint64_t word : sum.members) count += std::popcount(word);
    found_.emplace(count, sum.members);
    work_ += 300;
  }

  /// `coefficients` is by variable, and all zero before and after.
  Inequality halve(const Bits& members, std::vector<std::int64_t>& coefficients) {
    std::int64_t at_least = 0;
    std::vector<Variable> variables;
    visit_bits(members, [&](std::size_t row) {
      at_least += rows_[row].inequality.at_least;
      for (const Term& term : rows_[row].inequality.terms) {
        if (coefficients[term.literal.variable()] == 0) variables.push_back(term.literal.variable());
        coefficients[term.literal.variable()] += term.coefficient;
      }
      work_ += 20 + 5 * std::ssize(rows_[row].inequality.terms);
      return true;
    });
    const auto half_up = [](std::int64_t number) { return (number + 1) >> 1; };
    Inequality cut{{}, half_up(at_least)};
    for (const Variable variable : variables) {
      const std::int64_t coefficient = half_up(std::exchange(coefficients[variable], 0));
      if (coefficient > 0) cut.terms.push_back({coefficient, small_literal(variable)});
      if (coefficient < 0) cut.terms.push_back({-coefficient, ~small_literal(variable)});
      cut.at_least -= std::min<std::int64_t>(coefficient, 0);
    }
    // A literal that satisfies the row alone needs no larger coefficient than that.
    for (Term& term : cut.terms) term.coefficient = std::min(term.coefficient, std::max<std::int64_t>(cut.at_least, 0));
    work_ += 600 + 50 * std::ssize(variables);
    return cut;
  }

  Point point_;
  Work& work_;
  std::vector<Row> rows_;
  std::vector<Sum> sums_;
  /// By column: the value of its literal.
  std::vector<double> losses_;
  /// The sums that give violated cuts: the number of their members, and the members.
  std::set<std::pair<int, Bits>> found_;
};

}  // namespace

std::vector<Inequality> zero_half_cuts(std::span<const Inequality> rows, Point point, Work budget, Work& work,
                                       std::vector<std::vector<std::size_t>>* sums) {
  return ParitySystem(rows, point, work).cuts(budget, sums);
}

}  // namespace clausecut
