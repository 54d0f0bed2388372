#pragma once

#include <atomic>

#include "mpi/transport.h"
#include "search/parallel/workers.h"

namespace clausecut::mpi {

/// kSignalled: another rank wants the whole run to stop, which may have more searches to come.
enum class Ending { kOrderly, kSignalled };

/// On rank 0: run_workers, with the workers of all other ranks joining in. What one of them throws is thrown here.
Ending lead(Transport& transport, const Search& search, const WorkerTask& task);
/// On rank 0, after the last search: lets `follow` return on the others.
void dismiss(Transport& transport);

/// On every other rank: takes part in each search that rank 0 leads. Setting `signalled` asks it to stop them.
void follow(Transport& transport, const WorkerTask& task, const std::atomic<bool>& signalled);

}  // namespace clausecut::mpi
