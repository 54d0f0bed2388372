#pragma once

#include <string>
#include <vector>

#include "base/stopwatch.h"
#include "mpi/message.h"

// Rank 0, the hub, sends each other rank a job. From then on the two take turns: the rank sends a Report, the hub
// answers with a Reply. So each subtree is always on the hub's books. After a Reply that says to stop, the rank sends
// its last Report, and waits for the next job. An empty letter in place of a job dismisses it.
namespace clausecut::mpi {

/// Goes with the presolved problem.
struct Job {
  Options options;
  int first_worker = 0;
  std::vector<std::string> separators = {};
};

/// What one side has learned since its last letter.
struct News {
  /// Empty unless it is better than the other side is known to have.
  std::vector<Assignment> model;
  Cost upper = kInfiniteCost;
  Cost lower = -kInfiniteCost;
  ClauseList implied;
  ClauseList improving;
};

/// About one of the shared trees.
struct TreeReport {
  /// All that the rank holds, without `given`.
  SubtreePool::Account account;
  std::vector<Subtree> given;
  bool starved = false;
};
struct TreeReply {
  SubtreePool::Forecast forecast;
  std::vector<Subtree> given;
  /// Whether the rank should give a subtree with its next report.
  bool wanted = false;
};

struct Report {
  enum class State { kWorking, kDone, kOutOfMemory, kFailed };

  State state = State::kWorking;
  News news;
  std::vector<TreeReport> trees;
  /// These two are for the last report.
  Statistics statistics;
  std::string failure;

  bool last() const { return state >= State::kDone; }
};

struct Reply {
  bool stop = false;
  News news;
  std::vector<TreeReply> trees;
};

template <typename Archive>
void fields(Archive& archive, Job& job) {
  Options& options = job.options;
  archive(options.method, options.threads, options.seed, options.without, options.parameters, options.tree_cuts,
          job.first_worker, job.separators);
}
template <typename Archive>
void fields(Archive& archive, News& news) {
  archive(news.model, news.upper, news.lower, news.implied, news.improving);
}
template <typename Archive>
void fields(Archive& archive, TreeReport& tree) {
  archive(tree.account, tree.given, tree.starved);
}
template <typename Archive>
void fields(Archive& archive, TreeReply& tree) {
  archive(tree.forecast, tree.given, tree.wanted);
}
template <typename Archive>
void fields(Archive& archive, Report& report) {
  archive(report.state, report.news, report.trees, report.statistics, report.failure);
}
template <typename Archive>
void fields(Archive& archive, Reply& reply) {
  archive(reply.stop, reply.news, reply.trees);
}

/// How long a rank can do without news: a small part of the search so far, or of what is left of it.
Transport::Seconds nap_for(SubtreePools& pools, const Stopwatch& search);

/// Keeps the Bounds and the ClauseStore of this process in step with those of one other.
class Correspondent {
 public:
  Correspondent(Bounds& bounds, ClauseStore& store) : bounds_(bounds), store_(store) {}

  /// Any bound of a subtree that goes in the same letter must be read before this, and entered after `learn`.
  News gather();
  void learn(const News& news);

 private:
  Bounds& bounds_;
  ClauseStore& store_;
  std::size_t cursor_ = 0;
  Cost their_upper_ = kInfiniteCost;
};

}  // namespace clausecut::mpi
