#include "cuts/clause_pool.h"

#include <algorithm>
#include <iterator>

namespace clausecut {
namespace {

/// Most clauses reach 1 within this many literals. Summing them without a test keeps the branch predictable.
constexpr std::size_t kScanStride = 6;

/// By Literal::index. Single precision keeps the table in the first-level cache for longer.
std::vector<float> literal_values(Point point) {
  std::vector<float> values(2 * point.size());
  for (std::uint32_t index = 0; index < values.size(); ++index) {
    values[index] = static_cast<float>(value_at(point, Literal::from_index(index)));
  }
  return values;
}

bool sums_below_one(const std::vector<float>& values, ClauseView clause) {
  // Half the tolerance is far more than rounding can add, so no violated clause is missed.
  constexpr auto kLimit = static_cast<float>(1 - kViolationTolerance / 2);
  float sum = 0;
  std::size_t position = 0;
  for (; position + kScanStride <= clause.size(); position += kScanStride) {
    for (std::size_t i = 0; i < kScanStride; ++i) sum += values[clause[position + i].index()];
    if (sum >= kLimit) return false;
  }
  for (; position < clause.size(); ++position) sum += values[clause[position].index()];
  return sum < kLimit;
}

}  // namespace

void ClausePool::add(ClauseView clause) {
  if (clause.empty()) return;
  if (literal_count_ + clause.size() > capacity_) forget_longest();
  std::vector<Literal>& literals = by_length_[clause.size()];
  literals.insert(literals.end(), clause.begin(), clause.end());
  literal_count_ += clause.size();
  ++size_;
}

// Frees a quarter at a time, so that the copying is constant for each literal added.
void ClausePool::forget_longest() {
  const std::size_t target = capacity_ - capacity_ / 4;
  while (literal_count_ > target) {
    const auto longest = std::prev(by_length_.end());
    auto& [length, literals] = *longest;
    const std::size_t oldest = std::min(literals.size() / length, (literal_count_ - target + length - 1) / length);
    literals = std::vector<Literal>(literals.begin() + static_cast<std::ptrdiff_t>(oldest * length), literals.end());
    size_ -= oldest;
    literal_count_ -= oldest * length;
    if (literals.empty()) by_length_.erase(longest);
  }
}

std::vector<Clause> ClausePool::violated(Point point, std::size_t limit) const {
  const std::vector<float> values = literal_values(point);
  std::vector<Clause> found;
  for (const auto& [length, literals] : by_length_) {
    for (std::size_t start = 0; start < literals.size(); start += length) {
      const ClauseView clause(&literals[start], length);
      if (!sums_below_one(values, clause) || !violates(point, clause)) continue;
      found.emplace_back(clause.begin(), clause.end());
      if (found.size() >= limit) return found;
    }
  }
  return found;
}

ClauseList ClausePool::clauses(std::size_t max_length) const {
  ClauseList list;
  for (const auto& [length, literals] : by_length_) {
    if (length > max_length) break;
    for (std::size_t start = 0; start < literals.size(); start += length)
      list.add(ClauseView(&literals[start], length));
  }
  return list;
}

}  // namespace clausecut
