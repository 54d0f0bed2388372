// Writes the first hard SAT call of a core-guided search on each WCNF file as FOLDER/NAME.cnf, for bench/sat.py.
// Usage: dump_calls FOLDER FILE...
//
// The formula has the presolved clauses, the cores and counters so far, the learned units and binary clauses, and the
// assumptions as units. A call is taken once it has proved hard, whether or not it would end.
#include <cstdio>
#include <exception>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include "engines/cores/core_search.h"
#include "io/read.h"
#include "io/write.h"
#include "model/encoding.h"
#include "presolve/presolve.h"
#include "sat/cdcl.h"

namespace clausecut {
namespace {

constexpr Work kHardCall = 500'000'000;
constexpr Work kLongestSearch = 3'000'000'000;
constexpr Work kDumpSlice = 10'000'000;

void dump_first_hard_call(const Search& search, const std::filesystem::path& path) {
  CoreSearch engine(search, 0);
  for (Work work = 0; engine.call_work() < kHardCall; work += engine.run(kDumpSlice)) {
    if (work > kLongestSearch || search.over()) return;
  }
  ClauseList clauses;
  sat::Cdcl::inside(engine.solver()).for_each_clause([&](ClauseView clause) { clauses.add(clause); });
  for (const Literal assumption : engine.assumptions()) clauses.add({assumption});
  std::ofstream out(path);
  io::write_cnf(out, clauses, engine.solver().variable_count());
  if (!out.flush()) throw std::runtime_error("cannot write " + path.string());
}

}  // namespace
}  // namespace clausecut

int main(int argc, char** argv) try {
  using namespace clausecut;
  if (argc < 3) throw std::invalid_argument("usage: dump_calls FOLDER FILE...");
  const std::filesystem::path folder = argv[1];
  std::filesystem::create_directories(folder);
  for (int i = 2; i < argc; ++i) {
    const std::optional<io::Input> input = io::read_problem(argv[i]);
    const std::optional<Presolved> small = input ? presolve(to_cnfopt(input->problem), StopToken()) : std::nullopt;
    if (!small || !small->problem.rows.empty()) throw std::invalid_argument(std::string(argv[i]) + ": has rows");
    Bounds bounds(small->problem);
    ClauseStore store;
    Statistics statistics;
    dump_first_hard_call({small->problem, Options(), Extensions(), bounds, store, statistics, StopToken()},
                         (folder / std::filesystem::path(argv[i]).filename()).concat(".cnf"));
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
