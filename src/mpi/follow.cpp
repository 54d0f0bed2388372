#include <algorithm>
#include <exception>
#include <new>
#include <thread>
#include <utility>

#include "mpi/protocol.h"
#include "mpi/ranks.h"

namespace clausecut::mpi {
namespace {

/// The other side of the protocol, for one job. The hub is one member of this rank's pools, with nothing on account.
class Follower {
 public:
  Follower(Transport& transport, Job job, CnfOpt problem)
      : transport_(transport), job_(std::move(job)), problem_(std::move(problem)) {}

  /// Returns the last report.
  Report work(const WorkerTask& task) {
    Extensions chosen;
    for (const std::string& name : job_.separators) chosen.separators.push_back(built_in_separator(name));
    const StopToken never;
    Report last;
    const auto link = [&](const Search& search) {
      for (; !search.over(); std::this_thread::sleep_for(nap())) {
        if (!exchange()) return;
      }
    };
    run_workers({problem_, job_.options, chosen, bounds_, store_, last.statistics, never}, task,
                {pools_, job_.first_worker, link});
    last.state = Report::State::kDone;
    last.news = hub_.gather();
    return last;
  }

 private:
  struct Tree {
    SubtreePool::Member hub;
    bool wanted = false;
  };

  Transport::Seconds nap() {
    const bool awaited = std::ranges::any_of(trees_, &Tree::wanted);
    return awaited ? Transport::kShortestNap : nap_for(pools_, stopwatch_);
  }

  /// Returns false if the hub says to stop.
  bool exchange() {
    Report report;
    while (trees_.size() < pools_.size()) trees_.push_back({pools_[trees_.size()].join()});
    for (std::size_t tree = 0; tree < trees_.size(); ++tree)
      report.trees.push_back(report_on(pools_[tree], trees_[tree]));
    report.news = hub_.gather();
    transport_.send(Transport::kHub, pack(report));

    Reply reply;
    unpack(transport_.receive(nap()).bytes, reply);
    hub_.learn(reply.news);
    for (std::size_t tree = 0; tree < reply.trees.size(); ++tree) {
      pools_[tree].report(trees_[tree].hub, {}, std::move(reply.trees[tree].given));
      pools_[tree].set_forecast(reply.trees[tree].forecast);
      trees_[tree].wanted = reply.trees[tree].wanted;
    }
    return !reply.stop;
  }

  static TreeReport report_on(SubtreePool& pool, const Tree& tree) {
    TreeReport report;
    report.starved = pool.starved();
    if (tree.wanted && !report.starved) {
      if (std::optional<Subtree> subtree = pool.take(tree.hub)) report.given.push_back(std::move(*subtree));
      pool.report(tree.hub, {});
    }
    report.account = pool.total();
    return report;
  }

  Transport& transport_;
  const Job job_;
  const CnfOpt problem_;
  Bounds bounds_{problem_};
  ClauseStore store_;
  SubtreePools pools_{nullptr, thread_count(job_.options)};
  Correspondent hub_{bounds_, store_};
  std::vector<Tree> trees_;
  Stopwatch stopwatch_;
};

}  // namespace

void follow(Transport& transport, const WorkerTask& task) {
  for (Bytes order; !(order = transport.receive().bytes).empty();) {
    Bytes form = transport.receive().bytes;
    Report last;
    try {
      Job job;
      CnfOpt problem;
      unpack(order, job);
      unpack(std::exchange(form, {}), problem);
      last = Follower(transport, std::move(job), std::move(problem)).work(task);
    } catch (const std::bad_alloc&) {
      last.state = Report::State::kOutOfMemory;
    } catch (const std::exception& error) {
      last.state = Report::State::kFailed;
      last.failure = error.what();
    }
    transport.send(Transport::kHub, pack(last));
  }
}

}  // namespace clausecut::mpi
