#include "search/turn.h"

namespace clausecut {
namespace {

thread_local Turn* current_turn = nullptr;

}  // namespace

Turn::Turn(const Search& search, Technique engine)
    : outer_(current_turn),
      statistics_(search.statistics),
      bounds_(outer_ != nullptr ? outer_->bounds_ : &search.bounds),
      engine_(engine),
      position_(account_of(statistics_.engines, name_of(engine))) {
  if (outer_ == nullptr || &outer_->statistics_ == &statistics_) current_turn = this;
}

Turn::~Turn() {
  if (std::exchange(current_turn, outer_) != this) return;
  const double seconds = watch_.seconds();
  account().seconds += seconds;
  if (outer_ != nullptr) outer_->account().seconds -= seconds;
}

Work Turn::spend(Work work) {
  account().work += work;
  if (current_turn == this && outer_ != nullptr) outer_->account().work -= work;
  return work;
}

std::string_view Turn::engine() { return current_turn != nullptr ? name_of(current_turn->engine_) : ""; }

std::size_t& Turn::waiting_nodes() {
  thread_local std::size_t count = 0;
  return count;
}

void Turn::credit(const Bounds& bounds, int solutions, Cost bound_gain) {
  if (current_turn == nullptr || current_turn->bounds_ != &bounds) return;
  current_turn->account().solutions += solutions;
  current_turn->account().bound_gain += static_cast<double>(bound_gain);
}

}  // namespace clausecut
