#include "mpi/transport.h"

#include <mpi.h>

#include <algorithm>
#include <stdexcept>
#include <thread>

namespace clausecut::mpi {
namespace {

/// MPI counts in int, so a long letter goes in parts. The tag says whether more follow.
constexpr std::size_t kPartSize = std::size_t{1} << 26;
enum Tag { kLastPart, kMoreParts };

}  // namespace

Transport::Transport(int& argc, char**& argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_MULTIPLE, &provided);
  if (provided < MPI_THREAD_MULTIPLE) {
    MPI_Finalize();
    throw std::runtime_error("this MPI library does not provide MPI_THREAD_MULTIPLE");
  }
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

Transport::~Transport() { MPI_Finalize(); }

void Transport::send(int receiver, const Bytes& bytes) {
  std::size_t sent = 0;
  do {
    const std::size_t size = std::min(kPartSize, bytes.size() - sent);
    const Tag tag = sent + size == bytes.size() ? kLastPart : kMoreParts;
    MPI_Send(bytes.data() + sent, static_cast<int>(size), MPI_BYTE, receiver, tag, MPI_COMM_WORLD);
    sent += size;
  } while (sent < bytes.size());
}

std::optional<Transport::Letter> Transport::poll() noexcept {
  int arrived = 0;
  MPI_Status status;
  // A probe that finds nothing is what makes MPI look at the network, so only a second one is up to date.
  for (int tries = 0; tries < 2 && arrived == 0; ++tries)
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
  if (arrived == 0) return std::nullopt;
  Letter letter{status.MPI_SOURCE, {}};
  do {
    int size = 0;
    MPI_Probe(letter.sender, MPI_ANY_TAG, MPI_COMM_WORLD, &status);
    MPI_Get_count(&status, MPI_BYTE, &size);
    const std::size_t received = letter.bytes.size();
    letter.bytes.resize(received + size);
    MPI_Recv(letter.bytes.data() + received, size, MPI_BYTE, letter.sender, status.MPI_TAG, MPI_COMM_WORLD, &status);
  } while (status.MPI_TAG == kMoreParts);
  return letter;
}

Transport::Letter Transport::receive(Seconds nap) {
  constexpr int kNapsPerWait = 16;
  for (Seconds waited{};; waited += nap) {
    if (std::optional<Letter> letter = poll()) return std::move(*letter);
    nap = std::max(nap, std::min(waited / kNapsPerWait, kLongestNap));
    std::this_thread::sleep_for(nap);
  }
}

}  // namespace clausecut::mpi
