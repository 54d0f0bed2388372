#include "schedule/parallel/shared_tree.h"

#include <algorithm>

namespace clausecut {

Work SharedTree::run(Work budget) {
  Work spent = 0;
  while (spent < budget && (busy_ || take())) {
    const Work step = own_->run(std::min(budget - spent, 2 * kPollWork));
    spent += step;
    work_ += step;
    report();
    if (step == 0 && busy_) break;
  }
  return spent;
}

bool SharedTree::take() {
  if (role_ == Role::kHelper && progress() == 0) return false;
  std::optional<Subtree> subtree = pool_.take(member_);
  if (!subtree) return false;
  share_ = subtree->share;
  // A fresh search has the whole space already.
  if (work_ > 0 || !subtree->literals.empty()) own_->adopt(std::move(*subtree));
  busy_ = true;
  return true;
}

void SharedTree::report() {
  std::vector<Subtree> given = own_->give_up_to(pool_.shortfall());
  for (const Subtree& subtree : given) share_ -= subtree.share;
  busy_ = !own_->exhausted();
  pool_.report(member_, {own_->lower_bound(), busy_ ? share_ * (1 - own_->progress()) : 0, work_}, std::move(given));
}

}  // namespace clausecut
