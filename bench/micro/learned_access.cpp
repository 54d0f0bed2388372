// Getting learned clauses into the pool: from the solver's memory, or through a text proof trace as in the paper.
#include <benchmark/benchmark.h>

#include <cstdio>
#include <cstdlib>
#include <memory>
#include <stdexcept>

#include "cuts/clause_pool.h"
#include "workload.h"

namespace clausecut::micro {
namespace {

enum class Access { kNone, kNative, kTextTrace };

/// DRAT lines in a temporary file. It writes no deletion lines and parses in C++, both in the trace's favour.
class TextTrace {
 public:
  TextTrace() : file_(std::tmpfile(), std::fclose) {
    if (!file_) throw std::runtime_error("cannot create a temporary file for the proof trace");
  }

  void write(ClauseView clause) {
    for (const Literal literal : clause) std::fprintf(file_.get(), "%d ", literal.dimacs());
    std::fputs("0\n", file_.get());
  }

  void read_into(ClausePool& pool) {
    std::string text(static_cast<std::size_t>(std::ftell(file_.get())), '\0');
    std::rewind(file_.get());
    text.resize(std::fread(text.data(), 1, text.size(), file_.get()));
    Clause clause;
    for (char* position = text.data(); position + 1 < text.data() + text.size();) {
      if (const long number = std::strtol(position, &position, 10); number != 0) {
        clause.push_back(Literal::from_dimacs(static_cast<int>(number)));
      } else {
        pool.add(clause);
        clause.clear();
      }
    }
  }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

/// Runs `produce` with the listener of one way of access, and returns how many clauses reached the pool.
template <typename Producer>
std::size_t harvest(Access access, const Producer& produce) {
  ClausePool pool;
  if (access == Access::kTextTrace) {
    TextTrace trace;
    produce([&](ClauseView clause, int /*glue*/) { trace.write(clause); });
    trace.read_into(pool);
  } else if (access == Access::kNative) {
    produce([&](ClauseView clause, int /*glue*/) { pool.add(clause); });
  } else {
    produce({});
  }
  return pool.size();
}

void search_with(const SatSolver::LearnedListener& listener) {
  SatSolver sat = solver_of(random_instance(250, 1, kUnsatisfiableRatio));
  sat.on_learned(listener);
  sat.solve({}, {.conflicts = 20'000});
}

/// The transfer alone, on recorded clauses.
void learned_transfer(benchmark::State& state, Access access) {
  ClauseList learned;
  search_with([&](ClauseView clause, int /*glue*/) { learned.add(clause); });
  const auto replay = [&](const SatSolver::LearnedListener& listener) {
    for (const ClauseView clause : learned) listener(clause, 0);
  };
  double clauses = 0;
  for ([[maybe_unused]] auto iteration : state) clauses += static_cast<double>(harvest(access, replay));
  state.counters["per_clause"] = {clauses, benchmark::Counter::kIsRate | benchmark::Counter::kInvert};
}

/// The transfer together with the search that learns the clauses.
void learned_in_search(benchmark::State& state, Access access) {
  for ([[maybe_unused]] auto iteration : state) {
    state.counters["clauses"] = static_cast<double>(harvest(access, search_with));
  }
}

BENCHMARK_CAPTURE(learned_transfer, native, Access::kNative)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(learned_transfer, text_trace, Access::kTextTrace)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(learned_in_search, none, Access::kNone)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(learned_in_search, native, Access::kNative)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(learned_in_search, text_trace, Access::kTextTrace)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace clausecut::micro
