#include "cli/arguments.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <CLI/CLI.hpp>

#include <charconv>
#include <cstdlib>
#include <limits>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

#include "base/parameter.h"
#include "base/technique.h"
#include "search/relaxation/separators.h"

namespace clausecut::cli {
namespace {

constexpr int kThreadLimit = 1024;
constexpr double kForever = std::numeric_limits<double>::infinity();

constexpr const char* kSolveFooter = R"(Other commands, each with its own --help:
  clausecut generate    make a random instance
  clausecut convert     write an instance as WCNF, OPB, LP or MPS
  clausecut verify      check a solution against an instance

Examples:
  clausecut problem.wcnf.xz
  clausecut --time-limit 60 --threads 0 --solution best.sol problem.wcnf
  clausecut --method lcca --stats run.json --cuts cuts.cnf problem.wcnf
  clausecut --proof problem.pbp problem.wcnf; veripb problem.wcnf problem.pbp
  clausecut generate --variables 150 --satisfiable | clausecut -

Exit codes: 30 optimum, 20 unsatisfiable, 40 unbounded, 10 stopped with a solution, 0 stopped with none, 1 error.)";

using Setter = std::function<void(const std::string&)>;

CLI::Option* add_value(CLI::App& app, const std::string& name, const std::string& kind, const std::string& help,
                       const Setter& set) {
  return app.add_option_function<std::string>(name, set, help)->type_name(kind);
}

template <typename Integer>
bool parse_number(std::string_view text, Integer& number) {
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  return error == std::errc() && stop == end;
}

/// libc++ lacks from_chars for a double. The program never sets a locale, so strtod takes a point.
bool parse_number(std::string_view text, double& number) {
  if (text.empty() || text.find_first_of("xX \t") != std::string_view::npos || text.starts_with('+')) return false;
  const std::string terminated(text);
  char* stop = nullptr;
  number = std::strtod(terminated.c_str(), &stop);
  return *stop == '\0';
}

/// CLI11's own conversion would read "010" as 8 and "" as 0, and lets NaN through a range.
template <typename Number>
Number to_number(const std::string& name, const std::string& text, Number least, Number most) {
  Number number{};
  const bool parsed = parse_number(std::string_view(text).substr(text.starts_with('+') ? 1 : 0), number);
  if (parsed && number >= least && number <= most) return number;
  throw CLI::ValidationError(
      name, fmt::format("expected {} from {} to {}, found '{}'", std::is_integral_v<Number> ? "an integer" : "a number",
                        least, most, text));
}

template <typename Number, typename Target>
CLI::Option* add_number(CLI::App& app, const std::string& name, Target& target, const std::string& help,
                        Number least = std::numeric_limits<Number>::lowest(),
                        Number most = std::numeric_limits<Number>::max()) {
  return add_value(app, name, std::is_integral_v<Number> ? "N" : "X", help,
                   [=, &target](const std::string& text) { target = to_number(name, text, least, most); });
}

CLI::Option* add_path(CLI::App& app, const std::string& name, std::string& target, const std::string& help) {
  return add_value(app, name, name.starts_with('-') ? "FILE" : "", help, [name, &target](const std::string& text) {
    if (text.empty()) throw CLI::ValidationError(name, "the path is empty");
    target = text;
  });
}

template <typename Value>
CLI::Option* add_choice(CLI::App& app, const std::string& name, Value& target, const std::string& help,
                        const std::vector<std::pair<std::string, Value>>& choices) {
  std::string names;
  for (const auto& choice : choices) names += (names.empty() ? "" : "|") + choice.first;
  return add_value(app, name, names, help, [=, &target](const std::string& text) {
    const auto found = std::ranges::find(choices, CLI::detail::to_lower(text), &std::pair<std::string, Value>::first);
    if (found == choices.end()) throw CLI::ValidationError(name, fmt::format("expected {}, found '{}'", names, text));
    target = found->second;
  });
}

void add_input(CLI::App& app, std::string& path, bool& hard_cnf) {
  add_path(app, "FILE", path,
           "WCNF, CNF, OPB, WBO, LP or MPS; plain, gzip, xz, lzma, bzip2 or zstd; - is standard input")
      ->required();
  app.add_flag("--hard", hard_cnf, "Read the clauses of a 'p cnf' file as hard, not as soft with weight 1");
}

constexpr const char* kCutLoopGroup = "The cut loop of lcca, icca and milp";

void add_root_loop(CLI::App& app, Options& options) {
  add_number<int>(app, "--max-cuts", options.max_cuts, "End the root cut loop after N cuts (150)", 0)
      ->group(kCutLoopGroup);
  add_number(app, "--cut-seconds", options.cut_seconds,
             "End the root cut loop after this time, not after a minute's work", 0.0, kForever)
      ->type_name("SECONDS")
      ->group(kCutLoopGroup);
}

void add_check_cuts(CLI::App& app, Options& options) {
  app.add_flag("--check-cuts", options.check_cuts, "Prove each Clause Cut with a separate SAT solver");
}

void add_without(CLI::App& app, Options& options) {
  std::string names;
  for (std::size_t i = 0; i < kTechniqueNames.size(); ++i) {
    names += fmt::format("{}{}", i % 6 == 0 ? "\n  " : " ", kTechniqueNames[i]);
  }
  const auto leave_out = [names, &options](const std::string& name) {
    if (std::ranges::find(kTechniqueNames, name) == kTechniqueNames.end()) {
      throw CLI::ValidationError(fmt::format("there is no technique '{}'; there are:{}", name, names));
    }
    options.without.insert(name);
  };
  app.add_option("--without")
      ->description("Leave out techniques, separated by commas, for an ablation:" + names)
      ->type_name("NAMES")
      ->delimiter(',')
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
      ->each(leave_out);
}

void add_separators(CLI::App& app, std::vector<std::shared_ptr<Separator>>& separators) {
  app.add_option("--separators")
      ->description(fmt::format("The separators of the cut loop, in order, separated by commas:\n  {}",
                                fmt::join(kSeparatorNames, " ")))
      ->type_name("NAMES")
      ->delimiter(',')
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
      ->each([&separators](const std::string& name) { separators.push_back(built_in_separator(name)); });
}

void add_parameters(CLI::App& app, Options& options) {
  std::string help = "Set a constant of the search, for an experiment. These names may change:";
  for (const ParameterLine& line : kParameters)
    help += fmt::format("\n  {} ({:g}; {:g} to {:g}): {}", line.name, line.standard, line.least, line.most, line.help);
  const auto set = [&options](const std::string& setting) {
    const std::size_t sign = setting.find('=');
    double value = 0;
    if (sign == std::string::npos || !CLI::detail::lexical_cast(setting.substr(sign + 1), value)) {
      throw CLI::ValidationError(fmt::format("'{}' is not a name, '=' and a number", setting));
    }
    check_parameter(setting.substr(0, sign), value);
    options.parameters[setting.substr(0, sign)] = value;
  };
  app.add_option("--set")
      ->description(help)
      ->type_name("NAME=VALUE")
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
      ->each(set);
}

void add_enumeration(CLI::App& app, std::optional<Enumeration>& enumeration) {
  const auto asked = [&enumeration]() -> Enumeration& {
    if (!enumeration) enumeration.emplace().only_optima = false;
    return *enumeration;
  };
  app.add_flag_callback(
      "--all-optima", [asked] { asked().only_optima = true; }, "List every optimal solution");
  add_value(app, "--best", "K", "List the K best solutions; with --all-optima, at most K optima",
            [asked](const std::string& text) {
              asked().limit = to_number<std::size_t>("--best", text, 1, std::numeric_limits<std::size_t>::max());
            });
}

void declare(CLI::App& app, SolveArguments& arguments) {
  Options& options = arguments.options;
  app.description("An exact solver for weighted partial MaxSAT and integer programs.")->footer(kSolveFooter);
  app.set_version_flag("--version", fmt::format("clausecut {}", version()), "Print the version and exit");
  add_input(app, arguments.input, arguments.hard_cnf);
  add_choice(app, "--method", options.method,
             "auto: every technique (default); core: core-guided search; lcca, icca: Clause Cuts,\n"
             "then LP-based branch-and-bound; milp: that branch-and-bound alone",
             {{"auto", Method::kAuto},
              {"core", Method::kCore},
              {"lcca", Method::kLcca},
              {"icca", Method::kIcca},
              {"milp", Method::kMilp}});
  auto* time_limit =
      add_number(app, "--time-limit", options.time_limit, "Stop and report the best answer so far", 0.0, kForever)
          ->type_name("SECONDS");
  add_number(app, "SECONDS", options.time_limit, "The time limit, as the MaxSAT Evaluations pass it", 0.0, kForever)
      ->type_name("")
      ->excludes(time_limit);
  add_number(app, "--gap", options.gap, "Stop once (cost - bound) / max(1, |cost|) is at most X", 0.0, 1e9);
  add_number<std::int64_t>(app, "--node-limit", options.node_limit, "Stop after N nodes; 1 is the root", 1);
  add_number(app, "--threads", options.threads, "Threads to use; 0 takes every core (1)", 0, kThreadLimit);
  add_number<std::uint64_t>(app, "--seed", options.seed, "With one thread, the same seed gives the same search (0)");
  add_enumeration(app, arguments.enumeration);
  add_path(app, "--start", arguments.start, "Start from the solution in FILE");
  add_without(app, options);
  add_separators(app, arguments.separators);
  add_parameters(app, options);

  app.add_flag("-q,--quiet", arguments.quiet, "Print no comment lines")->group("Output");
  app.add_flag("--falsified", arguments.falsified, "List the soft clauses that the answer falsifies")->group("Output");
  app.add_flag("--explain", arguments.explain, "If there is no solution, name the lines of a minimal conflict")
      ->group("Output");
  add_path(app, "--solution", arguments.solution, "Keep the best solution in FILE, replaced atomically")
      ->group("Output");
  add_path(app, "--proof", options.proof, "Write a VeriPB proof of the answer")
      ->group("Output")
      ->excludes("--all-optima", "--best")
      ->check([](const std::string& path) { return path == "-" ? "a proof cannot share standard output" : ""; });
  add_path(app, "--stats", arguments.stats, "Write statistics as JSON")->group("Output");
  add_path(app, "--cuts", arguments.cuts, "Write the Clause Cuts that were added as DIMACS CNF")->group("Output");
  add_path(app, "--trace", arguments.trace, "Write one JSON line for each call of a separator")->group("Output");
  add_check_cuts(app, options);

  add_root_loop(app, options);
  app.add_flag("--tree-cuts", options.tree_cuts, "Separate at the nodes of the tree too")->group(kCutLoopGroup);
  app.add_flag("--count-feasible-nodes", options.count_feasible_nodes,
               "Count the nodes whose integral values extend to a model")
      ->group(kCutLoopGroup);
}

void declare(CLI::App& app, GenerateArguments& arguments) {
  app.description("Make an instance: a random k-CNF, or the CNF of a file, with a random linear objective.");
  app.footer(
      "Examples:\n  clausecut generate --variables 200 --satisfiable --seed 7 -o random.wcnf\n"
      "  clausecut generate --from uf250-01.cnf --min-weight -25 --max-weight 25");
  auto* from = add_path(app, "--from", arguments.from, "Take the clauses of this CNF file");
  add_number<std::uint32_t>(app, "--variables", arguments.variables, "Variables (250)", 1, kMaxVariables)
      ->excludes(from);
  auto* clauses = add_number<std::uint32_t>(app, "--clauses", arguments.clauses, "Clauses")->excludes(from);
  add_number(app, "--ratio", arguments.ratio, "Clauses for each variable (4.26)", 0.0, 1e6)->excludes(from, clauses);
  add_number<std::uint32_t>(app, "--width", arguments.width, "Literals in each clause (3)", 1, 1000)->excludes(from);
  app.add_flag("--satisfiable", arguments.satisfiable, "Draw formulas until one is satisfiable")->excludes(from);
  add_number<std::int32_t>(app, "--min-weight", arguments.min_weight, "The least objective coefficient (-10)");
  add_number<std::int32_t>(app, "--max-weight", arguments.max_weight, "The largest objective coefficient (10)");
  add_number<std::uint64_t>(app, "--seed", arguments.seed, "The same seed gives the same bytes everywhere (0)");
  add_path(app, "-o,--output", arguments.output, "Write to FILE, not to standard output");
}

void declare(CLI::App& app, ConvertArguments& arguments) {
  using Target = ConvertArguments::Target;
  app.description("Write an instance for another solver.");
  app.footer(
      "Examples:\n  clausecut convert --to old-wcnf problem.wcnf.xz\n"
      "  clausecut convert --to mps --with-cuts lcca -o strengthened.mps problem.wcnf");
  add_input(app, arguments.input, arguments.hard_cnf);
  add_choice(app, "--to", arguments.target,
             "old-wcnf has a 'p wcnf' line; in wcnf and opb, integers are written in binary",
             {{"wcnf", Target::kWcnf},
              {"old-wcnf", Target::kOldWcnf},
              {"opb", Target::kOpb},
              {"lp", Target::kLp},
              {"mps", Target::kMps}})
      ->required();
  app.add_flag("--portable", arguments.portable, "Write WCNF with only positive integer weights and no empty clause");
  add_path(app, "-o,--output", arguments.output, "Write to FILE, not to standard output");
  arguments.options.method = Method::kMilp;
  add_choice(app, "--with-cuts", arguments.options.method, "Add the root Clause Cuts of this separator",
             {{"lcca", Method::kLcca}, {"icca", Method::kIcca}})
      ->group(kCutLoopGroup);
  add_check_cuts(app, arguments.options);
  add_root_loop(app, arguments.options);
  add_number<std::uint64_t>(app, "--seed", arguments.options.seed, "Seed of the root cut loop (0)")
      ->group(kCutLoopGroup);
}

void declare(CLI::App& app, VerifyArguments& arguments) {
  app.description("Check that a solution satisfies an instance and has the cost that it claims.");
  app.footer(
      "Example:\n  clausecut problem.wcnf | clausecut verify problem.wcnf -\n\n"
      "Exit codes: 0 valid, 2 invalid, 1 error.");
  add_input(app, arguments.input, arguments.hard_cnf);
  add_path(app, "SOLUTION", arguments.solution, "The output of a solver; - is standard input")->required();
}

template <typename Command>
Arguments parse_as(const std::string& name, int argc, const char* const* argv) {
  Command arguments;
  CLI::App app("", name);
  declare(app, arguments);
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return Help{app.help()};
  } catch (const CLI::CallForVersion& call) {
    return Help{std::string(call.what()) + '\n'};
  } catch (const CLI::ParseError& error) {
    // The value of an unknown option is taken for a positional argument, whose error would mislead.
    const std::vector<std::string> unknown = app.remaining();
    const std::string cause = unknown.empty() ? error.what() : CLI::ExtrasError(unknown).what();
    throw std::invalid_argument(fmt::format("{0}: {1}\nRun '{0} --help' for the options.", name, cause));
  }
  return arguments;
}

}  // namespace

Arguments parse_arguments(int argc, const char* const* argv) {
  const std::string_view command = argc > 1 ? argv[1] : "";
  if (command == "generate") return parse_as<GenerateArguments>("clausecut generate", argc - 1, argv + 1);
  if (command == "convert") return parse_as<ConvertArguments>("clausecut convert", argc - 1, argv + 1);
  if (command == "verify") return parse_as<VerifyArguments>("clausecut verify", argc - 1, argv + 1);
  return parse_as<SolveArguments>("clausecut", argc, argv);
}

}  // namespace clausecut::cli
