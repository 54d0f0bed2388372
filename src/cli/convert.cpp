#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "api/boxing.h"
#include "api/conversion.h"
#include "cli/commands.h"
#include "io/output_file.h"
#include "io/paths.h"
#include "io/read.h"
#include "io/write.h"
#include "model/lowering.h"

namespace clausecut::cli {
namespace {

/// HiGHS refuses a matrix with an entry this large.
constexpr Cost kLargeRowEntry = 1'000'000'000'000'000;
/// The usual absolute tolerance of a MILP solver is 10^-6.
constexpr int kToleranceDecimals = 6;

void warn_of_doubles(const Program& program, const std::string& path) {
  const auto warn = [&](const char* cause) { complain(path + ": warning: " + cause); };
  const CnfOpt& form = program.form;
  if (program.objective.span() + abs(program.objective.constant) > Cost{1} << std::numeric_limits<double>::digits) {
    warn("the weights sum to more than 2^53, so a solver that computes in doubles rounds them");
  }
  const BigInteger tolerance = Decimal{1, -kToleranceDecimals}.in_units(program.places);
  if (std::ranges::any_of(program.objective.terms,
                          [&](const WideTerm& term) { return term.coefficient < tolerance; })) {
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

void write_program(std::ostream& out, const Problem& problem, const ConvertArguments& arguments) {
  const Program program = strengthened_program(problem, arguments.options);
  warn_of_doubles(program, arguments.input);
  const bool lp = arguments.target == ConvertArguments::Target::kLp;
  write_names(out, problem.names(), lp ? "\\ x" : "* x");
  lp ? io::write_lp(out, program) : io::write_mps(out, program);
}

void write_linear(std::ostream& out, const Problem& problem, bool has_objective, const ConvertArguments& arguments) {
  if (const int places = problem.weights().places(); places != 0) {
    complain(fmt::format("{}: warning: the output counts costs in units of {}", arguments.input, to_string(1, places)));
  }
  io::write_opb(out, strengthened_program(problem, arguments.options), has_objective);
  write_names(out, problem.names(), "* x");
}

Problem made_portable(std::ostream& out, const Problem& problem, const std::string& path) {
  auto [portable, shift] = as_portable_problem(problem);
  const int places = problem.weights().places();
  if (shift == 0 && places == 0) return std::move(portable);
  std::string original = "cost";
  if (places != 0) original += " * " + to_string(1, places);
  if (shift != 0) original += (shift < 0 ? " - " : " + ") + Decimal{abs(shift), -places}.text();
  out << "c the cost of the original is: " << original << '\n';
  complain(fmt::format("{}: warning: the output has other costs; that of the original is: {}", path, original));
  return std::move(portable);
}

void write_clauses(std::ostream& out, Problem problem, const ConvertArguments& arguments) {
  write_names(out, problem.names(), "c variable ");
  // Cuts and constraints need variables that the input does not have.
  if (arguments.options.method != Method::kMilp || !problem.constraints().empty()) {
    problem = as_clausal_problem(strengthened_program(problem, arguments.options), problem);
  }
  if (arguments.portable) problem = made_portable(out, problem, arguments.input);
  const bool old = arguments.target == ConvertArguments::Target::kOldWcnf;
  io::write_wcnf(out, problem, old ? io::Dialect::kOld : io::Dialect::kCurrent);
}

}  // namespace

int convert(const ConvertArguments& arguments) {
  using Target = ConvertArguments::Target;
  if (arguments.portable && arguments.target != Target::kWcnf && arguments.target != Target::kOldWcnf) {
    throw std::invalid_argument("clausecut convert: --portable is for --to wcnf and --to old-wcnf");
  }
  io::refuse_overwriting(arguments.input, {arguments.output});
  io::Input input = io::read_problem(arguments.input, {arguments.hard_cnf, nullptr, complain, {}}).value();
  io::OutputFile out(arguments.output);
  const bool has_columns = arguments.target == Target::kLp || arguments.target == Target::kMps;
  if (input.has_columns() && has_columns && arguments.options.method == Method::kMilp) {
    arguments.target == Target::kLp ? io::write_lp(out.stream(), input.problem)
                                    : io::write_mps(out.stream(), input.problem);
    out.commit();
    return 0;
  }
  Problem problem =
      input.has_columns() ? as_boolean_problem(input.problem) : with_top_lowered(std::move(input.problem));
  if (problem.maximizes()) complain(arguments.input + ": warning: the output minimises the negation of this 'max:'");
  if (has_columns) {
    write_program(out.stream(), problem, arguments);
  } else if (arguments.target == Target::kOpb) {
    write_linear(out.stream(), problem, input.has_objective, arguments);
  } else {
    write_clauses(out.stream(), std::move(problem), arguments);
  }
  out.commit();
  return 0;
}

}  // namespace clausecut::cli
