#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>

#include "clausecut/options.h"
#include "clausecut/solver.h"

namespace clausecut::cli {

/// In all of these, an empty path means that the file was not asked for.
struct SolveArguments {
  std::string input;
  bool hard_cnf = false;
  Options options;
  bool quiet = false;
  bool falsified = false;
  bool explain = false;
  std::vector<std::shared_ptr<Separator>> separators;
  std::optional<Enumeration> enumeration;
  std::string start;
  std::string solution;
  std::string stats;
  std::string cuts;
  std::string trace;
};

struct GenerateArguments {
  std::string from;
  std::uint32_t variables = 250;
  std::optional<std::uint32_t> clauses;
  double ratio = 4.26;
  std::uint32_t width = 3;
  bool satisfiable = false;
  std::int32_t min_weight = -10;
  std::int32_t max_weight = 10;
  std::uint64_t seed = 0;
  std::string output = "-";
};

struct ConvertArguments {
  enum class Target { kWcnf, kOldWcnf, kOpb, kLp, kMps };

  std::string input;
  bool hard_cnf = false;
  Target target = Target::kWcnf;
  bool portable = false;
  /// The method names the separator of the root cuts. Method::kMilp adds none.
  Options options;
  std::string output = "-";
};

struct VerifyArguments {
  std::string input;
  bool hard_cnf = false;
  std::string solution;
};

/// The answer to --help or --version.
struct Help {
  std::string text;
};

using Arguments = std::variant<Help, SolveArguments, GenerateArguments, ConvertArguments, VerifyArguments>;

/// Throws std::invalid_argument with a message for the user.
Arguments parse_arguments(int argc, const char* const* argv);

}  // namespace clausecut::cli
