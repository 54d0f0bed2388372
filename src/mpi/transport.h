#pragma once

#include <chrono>
#include <optional>
#include <vector>

namespace clausecut::mpi {

using Bytes = std::vector<char>;

/// The life of MPI in this process, and the letters of a search. Only the thread that made it may use it.
/// A letter that is half received cannot be recovered from, so that ends the process, and the launcher ends the rest.
class Transport {
 public:
  static constexpr int kHub = 0;
  using Seconds = std::chrono::duration<double>;
  /// Each waking takes some tens of microseconds from a worker that shares the core.
  static constexpr Seconds kShortestNap{100e-6};
  static constexpr Seconds kLongestNap{4e-3};

  struct Letter {
    int sender = 0;
    Bytes bytes;
  };

  /// Throws std::runtime_error if MPI does not let several threads call it, as the Lifeline needs.
  Transport(int& argc, char**& argv);
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;
  ~Transport();

  int rank() const { return rank_; }
  int size() const { return size_; }

  /// Letters from one rank to another keep their order.
  void send(int receiver, const Bytes& bytes);
  std::optional<Letter> poll() noexcept;
  /// Sleeps between polls, where MPI would spin and take a core from the workers: for `nap`, or longer after a while.
  Letter receive(Seconds nap = kShortestNap);

 private:
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace clausecut::mpi
