#include <atomic>
#include <csignal>
#include <exception>
#include <string>

#include "cli/commands.h"
#include "cli/run.h"
#include "mpi/lifeline.h"
#include "mpi/ranks.h"
#include "schedule/optimize.h"
#include "schedule/portfolio.h"

namespace {

using namespace clausecut;

std::atomic<bool> signalled = false;

int run_rank(int argc, char** argv) {
  mpi::Transport transport(argc, argv);
  mpi::Lifeline lifeline(transport, signalled);
  if (transport.rank() != mpi::Transport::kHub) {
    // Dying of the signal would take the whole job down before rank 0 has given its answer.
    for (const int signal : {SIGTERM, SIGINT, SIGXCPU}) std::signal(signal, [](int) { signalled = true; });
    mpi::follow(transport, run_portfolio);
    lifeline.finish(0);
    return 0;
  }
  const auto optimizer = [&](const Search& search) {
    optimize_with(search, [&](const Search& presolved) { mpi::lead(transport, presolved, run_portfolio); });
  };
  const int exit_code = cli::run(argc, argv, optimizer, mpi::end_job);
  lifeline.finish(exit_code);
  mpi::dismiss(transport);
  return exit_code;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run_rank(argc, argv);
  } catch (const std::exception& error) {
    cli::complain(std::string("clausecut-mpi: ") + error.what());
    return cli::kErrorExit;
  }
}
