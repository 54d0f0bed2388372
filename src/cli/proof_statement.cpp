#include "cli/proof_statement.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <string>

#include "cli/commands.h"
#include "io/paths.h"

namespace clausecut::cli {
namespace {

std::string for_the_shell(const std::string& word) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || std::string_view("/._-+").find(static_cast<char>(letter)) != std::string::npos;
  };
  if (std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return quoted + "'";
}

/// The command is there to be pasted, so it must overwrite nothing.
std::string unused_name(std::string_view ending, const std::string& proof) {
  std::string name = fmt::format("problem.{}", ending);
  std::error_code ignored;
  for (int number = 2; std::filesystem::exists(name, ignored) || io::same_file(name, proof); ++number) {
    name = fmt::format("problem-{}.{}", number, ending);
  }
  return name;
}

}  // namespace

io::Statement choose_statement(io::StatementReader text, const io::Input& input, const SolveArguments& arguments) {
  const Problem& problem = input.problem;
  const bool whole_weights = problem.decimals() == 0;
  std::string obstacle =
      input.has_columns() ? "its integers must be written in binary, between bounds" : text.obstacle();
  if (obstacle.empty() && input.format == io::Format::kCnf && !arguments.hard_cnf)
    obstacle = "its clauses are soft here";
  if (obstacle.empty()) return std::move(text).statement();

  const bool as_wcnf = input.format != io::Format::kOpb && !input.has_columns() && whole_weights &&
                       problem.constraints().empty() &&
                       std::ranges::all_of(problem.weights().units(), [](std::int64_t weight) { return weight >= 0; });
  std::string scale;
  if (problem.maximizes()) scale += ", where the objective is negated";
  if (problem.decimals() != 0) scale += ", in units of " + to_string(1, problem.decimals());
  complain(
      fmt::format("{0}: warning: VeriPB cannot take this file as it is: {1}. The proof is about the output of this "
                  "command{2}:\n  clausecut convert{3} --to {4} -o {6} {5}",
                  arguments.input, obstacle, scale, arguments.hard_cnf ? " --hard" : "", as_wcnf ? "wcnf" : "opb",
                  for_the_shell(arguments.input.starts_with('-') && arguments.input != "-" ? "./" + arguments.input
                                                                                           : arguments.input),
                  unused_name(as_wcnf ? "wcnf" : "opb", arguments.options.proof)));
  return {.is_problem = as_wcnf, .has_objective = input.has_objective, .soft_positions = {}};
}

}  // namespace clausecut::cli
