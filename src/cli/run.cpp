#include "cli/run.h"

#include <exception>
#include <iostream>
#include <new>

#include "cli/commands.h"
#include "io/output_file.h"

namespace clausecut::cli {
namespace {

int dispatch(const Arguments& arguments, const Optimizer& optimizer, const std::function<void(int)>& before_exit) {
  if (const auto* given = std::get_if<SolveArguments>(&arguments)) return solve(*given, optimizer, before_exit);
  if (const auto* given = std::get_if<GenerateArguments>(&arguments)) return generate(*given);
  if (const auto* given = std::get_if<ConvertArguments>(&arguments)) return convert(*given);
  if (const auto* given = std::get_if<VerifyArguments>(&arguments)) return verify(*given);
  io::OutputFile out("-");
  out.stream() << std::get<Help>(arguments).text;
  out.flush();
  return 0;
}

}  // namespace

void complain(std::string_view message) { std::cerr << message << '\n'; }

int run(int argc, const char* const* argv, const Optimizer& optimizer,
        const std::function<void(int)>& before_exit) noexcept {
  try {
    std::ios::sync_with_stdio(false);
    io::survive_failed_writes();
    std::cerr.tie(nullptr);  // The watchdog's thread may be using standard output.
    return dispatch(parse_arguments(argc, argv), optimizer, before_exit);
  } catch (const std::bad_alloc&) {
    complain("clausecut: out of memory");
  } catch (const std::exception& error) {
    complain(error.what());
  }
  return kErrorExit;
}

}  // namespace clausecut::cli
