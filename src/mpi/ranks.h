#pragma once

#include "mpi/transport.h"
#include "schedule/parallel/workers.h"

namespace clausecut::mpi {

/// On rank 0: run_workers, with the workers of all other ranks joining in. What one of them throws is thrown here.
void lead(Transport& transport, const Search& search, const WorkerTask& task);
/// On rank 0, after the last search: lets `follow` return on the others.
void dismiss(Transport& transport);

/// On every other rank: takes part in each search that rank 0 leads.
void follow(Transport& transport, const WorkerTask& task);

}  // namespace clausecut::mpi
