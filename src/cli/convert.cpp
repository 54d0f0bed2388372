#include <algorithm>
#include <limits>

#include "cli/commands.h"
#include "cli/output_file.h"
#include "cuts/cut.h"
#include "io/read.h"
#include "io/write.h"
#include "model/encoding.h"
#include "search/root/clause_cut_method.h"

namespace clausecut::cli {
namespace {

CnfOpt strengthened_form(const Problem& problem, const Options& options) {
  CnfOpt form = to_cnfopt(problem);
  if (options.method == Method::kMilp) return form;
  Bounds bounds(form);
  ClauseStore store;
  Statistics statistics;
  for (const Inequality& cut : root_cuts({form, options, Extensions(), bounds, store, statistics, StopToken()})) {
    if (const std::optional<Clause> clause = clause_of(cut)) {
      form.clauses.add(*clause);
    } else {
      form.rows.push_back(cut);
    }
  }
  return form;
}

/// Hard clauses and soft units under the user's variable numbers. Rows are left out: the clauses imply them.
Problem as_clausal_problem(const CnfOpt& form, const Problem& original) {
  const auto named = [&](Literal literal) { return Literal(form.names[literal.variable()] - 1, literal.positive()); };
  Problem problem;
  problem.declare_variables(original.variable_count());
  problem.set_decimals(original.decimals());
  const auto add_cost = [&](ClauseView clause, Cost weight) {
    constexpr Cost kLargest = std::numeric_limits<std::int64_t>::max();
    for (Cost part = 0; weight != 0; weight -= part) {
      part = std::clamp(weight, -kLargest, kLargest);
      problem.add_soft(clause, static_cast<std::int64_t>(part));
    }
  };
  Clause literals;
  for (const ClauseView clause : form.clauses) {
    literals.resize(clause.size());
    std::ranges::transform(clause, literals.begin(), named);
    problem.add_hard(literals);
  }
  for (std::uint32_t index = 0; index < form.weights.size(); ++index) {
    const Literal free_of_charge = ~named(Literal::from_index(index));
    add_cost({&free_of_charge, 1}, form.weights[index]);
  }
  add_cost({}, form.offset);
  return problem;
}

void warn_of_rounding(const CnfOpt& form, const std::string& path) {
  Cost total = form.offset < 0 ? -form.offset : form.offset;
  for (const Weight weight : form.weights) total += weight;
  if (total > Cost{1} << std::numeric_limits<double>::digits) {
    complain(path + ": warning: the weights sum to more than 2^53, so a solver that computes in doubles rounds them");
  }
}

}  // namespace

int convert(const ConvertArguments& arguments) {
  using Target = ConvertArguments::Target;
  refuse_overwriting(arguments.input, {arguments.output});
  Problem problem = io::read_problem(arguments.input, {arguments.hard_cnf, nullptr, complain, {}}).value().problem;
  OutputFile out(arguments.output);
  if (arguments.target == Target::kLp || arguments.target == Target::kMps) {
    const CnfOpt form = strengthened_form(problem, arguments.options);
    warn_of_rounding(form, arguments.input);
    (arguments.target == Target::kLp ? io::write_lp : io::write_mps)(out.stream(), form, problem.decimals());
  } else {
    // Cuts and constraints need variables that the input does not have.
    if (arguments.options.method != Method::kMilp || !problem.constraints().empty()) {
      problem = as_clausal_problem(strengthened_form(problem, arguments.options), problem);
    }
    io::write_wcnf(out.stream(), problem,
                   arguments.target == Target::kWcnf ? io::Dialect::kCurrent : io::Dialect::kOld);
  }
  out.flush();
  return 0;
}

}  // namespace clausecut::cli
