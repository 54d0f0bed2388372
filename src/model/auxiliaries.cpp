#include "model/auxiliaries.h"

#include <cassert>
#include <utility>

namespace clausecut {

void Auxiliaries::add(Variable variable, Inequality definition) {
  assert(count_before(variable) == size());
  entries_.push_back({variable - size(), std::move(definition)});
}

Variable Auxiliaries::count_before(Variable variable) const {
  const auto is_before = [&](const Entry& entry) { return entry.users_before + (&entry - entries_.data()) < variable; };
  return static_cast<Variable>(std::partition_point(entries_.begin(), entries_.end(), is_before) - entries_.begin());
}

void Auxiliaries::insert_into(Assignment& assignment) const {
  if (entries_.empty()) return;
  if (assignment.size() < entries_.back().users_before) assignment.resize(entries_.back().users_before);
  Assignment whole;
  whole.reserve(assignment.size() + size());
  auto next = assignment.begin();
  for (const Entry& entry : entries_) {
    whole.insert(whole.end(), next, assignment.begin() + entry.users_before);
    next = assignment.begin() + entry.users_before;
    whole.push_back(satisfies(whole, entry.definition));
  }
  whole.insert(whole.end(), next, assignment.end());
  assignment = std::move(whole);
}

void Auxiliaries::erase_from(Assignment& assignment) const {
  if (entries_.empty() || assignment.empty()) return;
  auto kept = assignment.begin() + variable(0);
  for (Variable position = 0; position < size(); ++position) {
    const auto end = position + 1 < size() ? assignment.begin() + variable(position + 1) : assignment.end();
    kept = std::copy(assignment.begin() + variable(position) + 1, end, kept);
  }
  assignment.erase(kept, assignment.end());
}

}  // namespace clausecut
