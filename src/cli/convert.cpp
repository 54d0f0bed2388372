#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "api/conversion.h"
#include "cli/commands.h"
#include "cli/output_file.h"
#include "io/read.h"
#include "io/write.h"

namespace clausecut::cli {
namespace {

/// HiGHS refuses a matrix with an entry this large.
constexpr Cost kLargeRowEntry = 1'000'000'000'000'000;
/// The usual absolute tolerance of a MILP solver is 10^-6.
constexpr int kToleranceDecimals = 6;

void warn_of_doubles(const CnfOpt& form, int decimals, const std::string& path) {
  const auto warn = [&](const char* cause) { complain(path + ": warning: " + cause); };
  Cost total = absolute_value(form.offset);
  for (const Weight weight : form.weights) total += weight;
  if (total > Cost{1} << std::numeric_limits<double>::digits) {
    warn("the weights sum to more than 2^53, so a solver that computes in doubles rounds them");
  }
  const auto is_tiny = [&](Weight weight) {
    return weight != 0 && !Decimal{weight, -decimals}.at_least({1, -kToleranceDecimals});
  };
  if (std::ranges::any_of(form.weights, is_tiny)) {
    warn("a weight is below 1e-6, so a MILP solver may take it for 0: scale the objective up");
  }
  const auto is_large = [](const Term& term) { return absolute_value(term.coefficient) >= kLargeRowEntry; };
  if (std::ranges::any_of(form.rows, [&](const Inequality& row) { return std::ranges::any_of(row.terms, is_large); })) {
    warn("a row has a coefficient of 1e15 or more, which HiGHS refuses and other solvers may round");
  }
}

/// The output numbers its variables, so comments that start with `mark` keep the input's names.
void write_names(std::ostream& out, const std::vector<std::string>& names, std::string_view mark) {
  for (std::size_t index = 0; index < names.size(); ++index) out << mark << index + 1 << " is " << names[index] << '\n';
}

void write_program(const Problem& problem, const ConvertArguments& arguments) {
  const CnfOpt form = strengthened_form(problem, arguments.options);
  warn_of_doubles(form, problem.decimals(), arguments.input);
  OutputFile out(arguments.output);
  const bool lp = arguments.target == ConvertArguments::Target::kLp;
  write_names(out.stream(), problem.names(), lp ? "\\ x" : "* x");
  (lp ? io::write_lp : io::write_mps)(out.stream(), form, problem.decimals());
  out.flush();
}

void write_linear(const Problem& problem, const ConvertArguments& arguments) {
  if (problem.decimals() != 0) {
    complain(fmt::format("{}: warning: the output counts costs in units of {}", arguments.input,
                         to_string(1, problem.decimals())));
  }
  const CnfOpt form = strengthened_form(problem, arguments.options);
  OutputFile out(arguments.output);
  io::write_opb(out.stream(), form);
  write_names(out.stream(), problem.names(), "* x");
  out.flush();
}

void write_clauses(Problem problem, const ConvertArguments& arguments) {
  const std::vector<std::string> names = problem.names();
  // Cuts and constraints need variables that the input does not have.
  if (arguments.options.method != Method::kMilp || !problem.constraints().empty()) {
    try {
      problem = as_clausal_problem(strengthened_form(problem, arguments.options), problem);
    } catch (const std::overflow_error& error) {
      throw std::overflow_error(arguments.input + ": as WCNF, where a negative weight counts twice, " + error.what());
    }
  }
  OutputFile out(arguments.output);
  write_names(out.stream(), names, "c variable ");
  const bool old = arguments.target == ConvertArguments::Target::kOldWcnf;
  io::write_wcnf(out.stream(), problem, old ? io::Dialect::kOld : io::Dialect::kCurrent);
  out.flush();
}

}  // namespace

int convert(const ConvertArguments& arguments) {
  using Target = ConvertArguments::Target;
  refuse_overwriting(arguments.input, {arguments.output});
  Problem problem = io::read_problem(arguments.input, {arguments.hard_cnf, nullptr, complain, {}}).value().problem;
  if (problem.maximizes()) complain(arguments.input + ": warning: the output minimises the negation of this 'max:'");
  if (arguments.target == Target::kLp || arguments.target == Target::kMps) {
    write_program(problem, arguments);
  } else if (arguments.target == Target::kOpb) {
    write_linear(problem, arguments);
  } else {
    write_clauses(std::move(problem), arguments);
  }
  return 0;
}

}  // namespace clausecut::cli
