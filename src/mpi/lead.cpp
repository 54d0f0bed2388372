#include <deque>
#include <exception>
#include <new>
#include <thread>

#include "mpi/protocol.h"
#include "mpi/ranks.h"

namespace clausecut::mpi {
namespace {

/// Rank 0's side of the protocol. Each other rank is one member of its pools.
class Hub {
 public:
  Hub(Transport& transport, const Search& search)
      : transport_(transport),
        search_(search),
        threads_(thread_count(search.options)),
        pools_(&search.bounds, workers()) {}

  SubtreePools& pools() { return pools_; }

  /// Hires the ranks, and answers them until the search is over or one of them wants it to be.
  void serve(const Search& search) {
    const Stopwatch stopwatch;
    const Bytes problem = pack(search.problem);
    while (!stopping_ && !search.over()) {
      const int rank = static_cast<int>(peers_.size()) + 1;
      if (rank < transport_.size()) {
        hire(rank, problem);
      } else if (const std::optional<Transport::Letter> letter = transport_.poll()) {
        answer(*letter);
      } else {
        std::this_thread::sleep_for(nap_for(pools_, stopwatch));
      }
    }
  }

  /// Stops the ranks and takes their last reports. Throws what the first to fail has thrown.
  void finish() {
    stopping_ = true;
    while (efforts_.size() < peers_.size()) answer(transport_.receive());
    for (const Statistics& effort : efforts_) add_effort(search_.statistics, effort);
    if (failure_) std::rethrow_exception(failure_);
  }

  void fail() {
    if (!failure_) failure_ = std::current_exception();
    stopping_ = true;
  }

 private:
  struct Peer {
    Correspondent correspondent;
    /// By tree.
    std::vector<SubtreePool::Member> members;
  };

  /// With --threads 0, this assumes that all machines are like this one. It steers nothing but effort and seeds.
  int workers() const { return threads_ * transport_.size(); }

  void hire(int rank, const Bytes& problem) {
    Job wanted{search_.options, rank * threads_};
    for (const auto& separator : search_.extensions.separators) wanted.separators.push_back(separator->name());
    const Bytes job = pack(wanted);
    peers_.push_back({Correspondent(search_.bounds, search_.store), {}});
    transport_.send(rank, job);
    transport_.send(rank, problem);
  }

  /// A rank gets its reply whatever goes wrong, or it would wait for ever. If even the reply fails, ending this
  /// process makes the launcher end them all.
  void answer(const Transport::Letter& letter) noexcept {  // NOLINT(bugprone-exception-escape)
    Peer& peer = peers_[letter.sender - 1];
    Report report;
    unpack(letter.bytes, report);
    Bytes reply;
    try {
      enter(report, peer, letter.sender);
      if (!stopping_) reply = pack(reply_to(report, peer));
    } catch (...) {
      fail();
    }
    if (report.last()) {
      efforts_.push_back(report.statistics);
    } else {
      transport_.send(letter.sender, stopping_ ? pack(Reply{true, {}, {}}) : reply);
    }
  }

  void enter(Report& report, Peer& peer, int rank) {
    stopping_ = stopping_ || report.state != Report::State::kWorking;
    if (report.state == Report::State::kOutOfMemory) throw std::bad_alloc();
    if (report.state == Report::State::kFailed)
      throw std::runtime_error("rank " + std::to_string(rank) + ": " + report.failure);
    // After a failure here, a model that its bounds rest on may be missing.
    if (failure_) return;
    peer.correspondent.learn(report.news);
    for (std::size_t tree = 0; tree < report.trees.size(); ++tree) {
      if (tree == peer.members.size()) peer.members.push_back(pools_[tree].join());
      pools_[tree].report(peer.members[tree], report.trees[tree].account, std::move(report.trees[tree].given));
    }
  }

  Reply reply_to(const Report& report, Peer& peer) {
    Reply reply;
    for (std::size_t tree = 0; tree < report.trees.size(); ++tree) {
      SubtreePool& pool = pools_[tree];
      TreeReply& part = reply.trees.emplace_back();
      if (report.trees[tree].starved) {
        if (std::optional<Subtree> subtree = pool.take(peer.members[tree])) part.given.push_back(std::move(*subtree));
      } else {
        part.wanted = pool.starved();
      }
      part.forecast = pool.forecast();
    }
    reply.news = peer.correspondent.gather();
    return reply;
  }

  Transport& transport_;
  const Search& search_;
  int threads_;
  SubtreePools pools_;
  /// By rank, from 1.
  std::deque<Peer> peers_;
  /// One for each rank that has sent its last report.
  std::vector<Statistics> efforts_;
  bool stopping_ = false;
  std::exception_ptr failure_;
};

}  // namespace

void lead(Transport& transport, const Search& search, const WorkerTask& task) {
  if (transport.size() == 1 || search.proof != nullptr || search.nodes != nullptr) return run_workers(search, task);
  Hub hub(transport, search);
  try {
    run_workers(search, task, {hub.pools(), 0, [&](const Search& own) { hub.serve(own); }});
  } catch (...) {
    hub.fail();
  }
  hub.finish();
}

void dismiss(Transport& transport) {
  for (int rank = 1; rank < transport.size(); ++rank) transport.send(rank, {});
}

}  // namespace clausecut::mpi
