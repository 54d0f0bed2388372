#include "schedule/parallel/subtree_pool.h"

#include <algorithm>
#include <utility>

namespace clausecut {

SubtreePool::SubtreePool(Bounds* bounds, int workers) : bounds_(bounds), workers_(workers) {
  if (bounds != nullptr) waiting_.emplace_back();
}

SubtreePool::Member SubtreePool::join() {
  const std::scoped_lock lock(mutex_);
  accounts_.emplace_back();
  return accounts_.size() - 1;
}

void SubtreePool::report(Member member, const Account& account, std::vector<Subtree> given) {
  {
    const std::scoped_lock lock(mutex_);
    for (Subtree& subtree : given) waiting_.push_back(std::move(subtree));
    accounts_[member] = account;
    starved_ = starved_ && waiting_.empty();
  }
  if (bounds_ != nullptr) bounds_->raise_lower(total().bound);
}

std::optional<Subtree> SubtreePool::take(Member member) {
  const std::scoped_lock lock(mutex_);
  starved_ = waiting_.empty();
  if (starved_) return std::nullopt;
  const auto largest = std::ranges::max_element(waiting_, {}, &Subtree::share);
  Subtree subtree = std::move(*largest);
  waiting_.erase(largest);
  accounts_[member].bound = std::min(accounts_[member].bound, subtree.bound);
  accounts_[member].share += subtree.share;
  return subtree;
}

int SubtreePool::shortfall() const {
  // A stock saves an idle worker the wait for a busy one's next report; a large one would cut the tree up too finely.
  constexpr int kWorkersPerWaitingSubtree = 4;
  const std::scoped_lock lock(mutex_);
  const int stock = (workers_ + kWorkersPerWaitingSubtree - 1) / kWorkersPerWaitingSubtree;
  return std::max(stock - static_cast<int>(waiting_.size()), 0);
}

bool SubtreePool::starved() const {
  const std::scoped_lock lock(mutex_);
  return starved_;
}

SubtreePool::Account SubtreePool::total() const {
  Account sum;
  const auto add = [&](const Account& part) {
    sum = {std::min(sum.bound, part.bound), sum.share + part.share, sum.work + part.work};
  };
  const std::scoped_lock lock(mutex_);
  for (const Subtree& subtree : waiting_) add({subtree.bound, subtree.share, 0});
  for (const Account& account : accounts_) add(account);
  return sum;
}

SubtreePool::Forecast SubtreePool::forecast() const {
  if (bounds_ == nullptr) {
    const std::scoped_lock lock(mutex_);
    return forecast_;
  }
  const Account open = total();
  const double done = std::max(1 - open.share, 0.0);
  const double remaining = static_cast<double>(open.work) * open.share / workers_;
  const bool known = remaining < done * static_cast<double>(kUnlimitedWork);
  return {done, known ? static_cast<Work>(remaining / done) : kUnlimitedWork, open.bound};
}

void SubtreePool::set_forecast(const Forecast& forecast) {
  const std::scoped_lock lock(mutex_);
  forecast_ = forecast;
}

}  // namespace clausecut
