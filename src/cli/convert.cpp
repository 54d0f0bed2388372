#include <limits>
#include <stdexcept>

#include "api/conversion.h"
#include "cli/commands.h"
#include "cli/output_file.h"
#include "io/read.h"
#include "io/write.h"

namespace clausecut::cli {
namespace {

void warn_of_rounding(const CnfOpt& form, const std::string& path) {
  Cost total = form.offset < 0 ? -form.offset : form.offset;
  for (const Weight weight : form.weights) total += weight;
  if (total > Cost{1} << std::numeric_limits<double>::digits) {
    complain(path + ": warning: the weights sum to more than 2^53, so a solver that computes in doubles rounds them");
  }
}

void write_program(const Problem& problem, const ConvertArguments& arguments) {
  const CnfOpt form = strengthened_form(problem, arguments.options);
  warn_of_rounding(form, arguments.input);
  OutputFile out(arguments.output);
  const auto write = arguments.target == ConvertArguments::Target::kLp ? io::write_lp : io::write_mps;
  write(out.stream(), form, problem.decimals());
  out.flush();
}

void write_clauses(Problem problem, const ConvertArguments& arguments) {
  // Cuts and constraints need variables that the input does not have.
  if (arguments.options.method != Method::kMilp || !problem.constraints().empty()) {
    try {
      problem = as_clausal_problem(strengthened_form(problem, arguments.options), problem);
    } catch (const std::overflow_error& error) {
      throw std::overflow_error(arguments.input + ": as WCNF, where a negative weight counts twice, " + error.what());
    }
  }
  OutputFile out(arguments.output);
  const bool old = arguments.target == ConvertArguments::Target::kOldWcnf;
  io::write_wcnf(out.stream(), problem, old ? io::Dialect::kOld : io::Dialect::kCurrent);
  out.flush();
}

}  // namespace

int convert(const ConvertArguments& arguments) {
  using Target = ConvertArguments::Target;
  refuse_overwriting(arguments.input, {arguments.output});
  Problem problem = io::read_problem(arguments.input, {arguments.hard_cnf, nullptr, complain, {}}).value().problem;
  if (arguments.target == Target::kLp || arguments.target == Target::kMps) {
    write_program(problem, arguments);
  } else {
    write_clauses(std::move(problem), arguments);
  }
  return 0;
}

}  // namespace clausecut::cli
