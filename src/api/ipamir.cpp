#include "clausecut/ipamir.h"

#include <cstdio>
#include <exception>
#include <limits>
#include <stdexcept>
#include <unordered_map>
#include <utility>
#include <vector>

#include "clausecut/solver.h"

namespace clausecut {
namespace {

constexpr int kIpamirError = 40;

struct Ipamir {
  Solver solver;
  std::vector<int> clause;
  std::vector<int> assumptions;
  std::unordered_map<int, std::size_t> soft_of_literal;
  Result result;
  // For good: after a change was lost, any answer could be wrong.
  bool failed = false;
};

Ipamir& ipamir_of(void* handle) { return *static_cast<Ipamir*>(handle); }

template <typename Action>
void attempt(void* handle, const char* function, Action action) noexcept {
  if (handle == nullptr || ipamir_of(handle).failed) return;
  const auto fail = [&](const char* cause) {
    std::fprintf(stderr, "clausecut: %s: %s\n", function, cause);
    ipamir_of(handle).failed = true;
  };
  try {
    action(ipamir_of(handle));
  } catch (const std::exception& error) {
    fail(error.what());
  } catch (...) {
    fail("the terminate callback threw");
  }
}

const Result* ipamir_solution(void* handle) {
  const bool solved = handle != nullptr && !ipamir_of(handle).failed && ipamir_of(handle).result.has_solution();
  return solved ? &ipamir_of(handle).result : nullptr;
}

}  // namespace

extern "C" {

const char* ipamir_signature() { return "clausecut " CLAUSECUT_VERSION; }

void* ipamir_init() {
  try {
    return new Ipamir;
  } catch (const std::exception&) {
    return nullptr;
  }
}

void ipamir_release(void* solver) { delete static_cast<Ipamir*>(solver); }

void ipamir_add_hard(void* solver, int32_t lit_or_zero) {
  attempt(solver, "ipamir_add_hard", [&](Ipamir& self) {
    if (lit_or_zero != 0) return self.clause.push_back(lit_or_zero);
    self.solver.add_hard(self.clause);
    self.clause.clear();
  });
}

void ipamir_add_soft_lit(void* solver, int32_t lit, uint64_t weight) {
  attempt(solver, "ipamir_add_soft_lit", [&](Ipamir& self) {
    if (!std::in_range<std::int64_t>(weight)) throw std::overflow_error("a weight must be below 2^63");
    const auto coefficient = static_cast<std::int64_t>(weight);
    const auto known = self.soft_of_literal.find(lit);
    if (known != self.soft_of_literal.end()) return self.solver.set_weight(known->second, coefficient);
    self.soft_of_literal.emplace(lit, self.solver.add_objective_term(lit, coefficient));
  });
}

void ipamir_assume(void* solver, int32_t lit) {
  attempt(solver, "ipamir_assume", [&](Ipamir& self) { self.assumptions.push_back(lit); });
}

int ipamir_solve(void* solver) {
  int code = kIpamirError;
  attempt(solver, "ipamir_solve", [&](Ipamir& self) {
    if (!self.clause.empty()) throw std::invalid_argument("the last hard clause was not ended with 0");
    self.result = self.solver.solve(std::exchange(self.assumptions, {}));
    if (self.result.has_solution() && self.result.cost > std::numeric_limits<uint64_t>::max()) {
      throw std::overflow_error("a cost must be below 2^64");
    }
    code = static_cast<int>(self.result.status);
  });
  return code;
}

uint64_t ipamir_val_obj(void* solver) {
  const Result* result = ipamir_solution(solver);
  return result == nullptr ? 0 : static_cast<uint64_t>(result->cost);
}

int32_t ipamir_val_lit(void* solver, int32_t lit) {
  const Result* result = ipamir_solution(solver);
  if (result == nullptr || lit == 0 || lit == std::numeric_limits<int32_t>::min()) return 0;
  const Literal literal = Literal::from_dimacs(lit);
  const bool value = literal.variable() < result->model.size() && result->model[literal.variable()];
  return value == literal.positive() ? lit : -lit;
}

void ipamir_set_terminate(void* solver, void* state, int (*terminate)(void* state)) {
  attempt(solver, "ipamir_set_terminate", [&](Ipamir& self) {
    self.solver.callbacks().should_stop = [=] { return terminate != nullptr && terminate(state) != 0; };
  });
}

}  // extern "C"

}  // namespace clausecut
