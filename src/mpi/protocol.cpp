#include "mpi/protocol.h"

#include <algorithm>

namespace clausecut::mpi {

// Lower bounds and improving clauses rest on the incumbent. So it is read last and entered first.
News Correspondent::gather() {
  constexpr std::size_t kMaxSentLength = 3;  // Longer clauses would load the hub more than they help.
  News news;
  for (const DerivedClause& clause : store_.read(cursor_, this)) {
    if (clause.literals.size() > kMaxSentLength) continue;
    (clause.validity == Validity::kImplied ? news.implied : news.improving).add(clause.literals);
  }
  news.lower = bounds_.lower();
  news.upper = bounds_.upper();
  if (news.upper < their_upper_) {
    their_upper_ = news.upper;
    if (std::optional<Assignment> model = bounds_.incumbent()) news.model.push_back(std::move(*model));
  }
  return news;
}

void Correspondent::learn(const News& news) {
  for (const Assignment& model : news.model) bounds_.offer(model);
  their_upper_ = std::min(their_upper_, news.upper);
  bounds_.lower_upper(news.upper);
  bounds_.raise_lower(news.lower);
  for (const ClauseView clause : news.implied) store_.add(clause, Validity::kImplied, this);
  for (const ClauseView clause : news.improving) store_.add(clause, Validity::kImproving, this);
}

}  // namespace clausecut::mpi
