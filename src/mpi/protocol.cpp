#include "mpi/protocol.h"

#include <algorithm>

namespace clausecut::mpi {

Transport::Seconds nap_for(SubtreePools& pools, const Stopwatch& search) {
  constexpr double kNapsPerHorizon = 24;
  constexpr double kSecondsPerWork = 1e-9;
  double horizon = search.seconds();
  for (std::size_t tree = 0; tree < pools.size(); ++tree) {
    const Work remaining = pools[tree].starved() ? 0 : pools[tree].forecast().remaining;
    horizon = std::min(horizon, kSecondsPerWork * static_cast<double>(remaining));
  }
  return std::clamp(Transport::Seconds(horizon / kNapsPerHorizon), Transport::kShortestNap, Transport::kLongestNap);
}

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
