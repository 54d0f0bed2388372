#pragma once

#include <functional>
#include <string_view>

#include "api/driver.h"
#include "cli/arguments.h"

namespace clausecut::cli {

inline constexpr int kErrorExit = 1;

/// Each returns an exit code, or throws an exception whose message is for the user.
int solve(const SolveArguments& arguments, const Optimizer& optimizer, const std::function<void(int)>& before_exit);
int generate(const GenerateArguments& arguments);
int convert(const ConvertArguments& arguments);
int verify(const VerifyArguments& arguments);

/// A line on standard error. Allocates nothing.
void complain(std::string_view message);

}  // namespace clausecut::cli
