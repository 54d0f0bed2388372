#include <atomic>
#include <csignal>

#include "cli/run.h"
#include "mpi/ranks.h"
#include "search/portfolio/portfolio.h"

namespace {

std::atomic<bool> signalled = false;

}  // namespace

int main(int argc, char** argv) {
  using namespace clausecut;
  mpi::Transport transport(argc, argv);
  if (transport.rank() != mpi::Transport::kHub) {
    // Dying of the signal would take the whole job down before rank 0 has given its answer.
    for (const int signal : {SIGTERM, SIGINT, SIGXCPU}) std::signal(signal, [](int) { signalled = true; });
    mpi::follow(transport, run_portfolio, signalled);
    return 0;
  }
  const int exit_code = cli::run(argc, argv, [&](const Search& search) {
    optimize_with(search, [&](const Search& presolved) {
      if (mpi::lead(transport, presolved, run_portfolio) == mpi::Ending::kSignalled) std::raise(SIGTERM);
    });
  });
  mpi::dismiss(transport);
  return exit_code;
}
