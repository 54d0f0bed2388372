#include "mpi/lifeline.h"

#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <utility>
#include <vector>

namespace clausecut::mpi {
namespace {

/// Time is counted in ticks and not by the clock, so that a job that was suspended as a whole can go on.
constexpr std::chrono::milliseconds kTick{10};
constexpr std::int64_t kTicksPerBeat = 50;
/// Ten seconds: more than a machine that swaps keeps a thread waiting.
constexpr std::int64_t kPatienceTicks = 1000;

}  // namespace

/// A message is its tag. kFinished is the last in either direction, and rank 0 sends it once it has had it from all.
enum Pulse { kBeat, kSignalled, kFinished };

void end_job(int exit_code) {
  MPI_Abort(MPI_COMM_WORLD, exit_code);
  std::_Exit(exit_code);
}

class Lifeline::Channel {
 public:
  struct Message {
    int sender;
    Pulse pulse;
  };

  Channel() {
    MPI_Comm_dup(MPI_COMM_WORLD, &ranks_);
    MPI_Comm_set_errhandler(ranks_, MPI_ERRORS_RETURN);
  }
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel() { MPI_Comm_free(&ranks_); }

  /// Never waits, for the receiver may be dead.
  void send(int receiver, Pulse pulse) const {
    MPI_Request request = MPI_REQUEST_NULL;
    if (MPI_Isend(nullptr, 0, MPI_BYTE, receiver, pulse, ranks_, &request) == MPI_SUCCESS) MPI_Request_free(&request);
  }

  std::optional<Message> poll() const {
    int arrived = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, ranks_, &arrived, &status);
    if (arrived == 0) return std::nullopt;
    MPI_Recv(nullptr, 0, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, ranks_, &status);
    return Message{status.MPI_SOURCE, static_cast<Pulse>(status.MPI_TAG)};
  }

 private:
  MPI_Comm ranks_ = MPI_COMM_NULL;
};

Lifeline::Lifeline(const Transport& transport, const std::atomic<bool>& signalled)
    : size_(transport.size()), channel_(std::make_unique<Channel>()) {
  const bool hub = transport.rank() == Transport::kHub;
  thread_ = std::thread([this, hub, &signalled] { hub ? watch_followers() : watch_hub(signalled); });
}

Lifeline::~Lifeline() {
  if (exit_code_ == kUnfinished) end_job(EXIT_FAILURE);
  thread_.join();
}

void Lifeline::watch_followers() {
  std::vector<std::int64_t> last_heard(size_);
  std::vector<bool> finished(size_);
  bool lost = false;
  for (std::int64_t tick = 1; !finished[0] || std::ranges::count(finished, true) < size_; ++tick) {
    std::this_thread::sleep_for(kTick);
    while (const std::optional<Channel::Message> message = channel_->poll()) {
      last_heard[message->sender] = tick;
      if (message->pulse == kFinished) finished[message->sender] = true;
      if (message->pulse == kSignalled) kill(getpid(), SIGTERM);
    }
    for (int rank = 1; rank < size_; ++rank) {
      if (tick % kTicksPerBeat == 0) channel_->send(rank, kBeat);
      if (finished[rank] || tick - last_heard[rank] < kPatienceTicks || std::exchange(lost, true)) continue;
      std::fprintf(stderr, "clausecut-mpi: rank %d does not answer; reporting the best answer so far\n", rank);
      kill(getpid(), SIGTERM);
    }
    finished[0] = exit_code_ != kUnfinished;
    if (lost && finished[0]) end_job(exit_code_);
  }
  for (int rank = 1; rank < size_; ++rank) channel_->send(rank, kFinished);
}

void Lifeline::watch_hub(const std::atomic<bool>& signalled) {
  Pulse told = kBeat;
  for (std::int64_t tick = 1, last_heard = 0; tick - last_heard < kPatienceTicks; ++tick) {
    std::this_thread::sleep_for(kTick);
    const Pulse state = exit_code_ != kUnfinished ? kFinished : signalled ? kSignalled : kBeat;
    if (std::exchange(told, state) != state) {
      channel_->send(Transport::kHub, state);
    } else if (state != kFinished && tick % kTicksPerBeat == 0) {
      channel_->send(Transport::kHub, kBeat);
    }
    while (const std::optional<Channel::Message> message = channel_->poll()) {
      last_heard = tick;
      if (message->pulse == kFinished) return;
    }
  }
  std::fputs("clausecut-mpi: rank 0 does not answer\n", stderr);
  end_job(EXIT_FAILURE);
}

}  // namespace clausecut::mpi
