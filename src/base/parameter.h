#pragma once

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <stdexcept>
#include <string>
#include <string_view>
#include "clausecut/options.h"

namespace clausecut {

/// The constants that Options::parameters can set.
enum class Parameter { kDelay, kHugeSize, kRestartGain };

struct ParameterLine {
  std::string_view name;
  double standard;
  double least;
  double most;
  std::string_view help;
};

inline constexpr auto kParameters = std::to_array<ParameterLine>({
    {"delay", 1, 0, 1000, "multiplies the work for which each technique waits before its first turn"},
    {"huge-size", 1'500'000, 0, 1e15, "the literals from which a problem is huge, and waits longer for most engines"},
    {"restart-gain", 0.1, 0, 10, "the part of the variables or of the gap after which Clause Cuts ask for a presolve"},
});

/// A string look-up: ask once, outside any loop.
inline double parameter(const Options& options, Parameter which) {
  const ParameterLine& line = kParameters[static_cast<std::size_t>(which)];
  const auto given = options.parameters.find(std::string(line.name));
  return given == options.parameters.end() ? line.standard : given->second;
}

/// Throws std::invalid_argument unless the parameter exists and can have this value.
inline void check_parameter(const std::string& name, double value) {
  const auto* const line = std::ranges::find(kParameters, name, &ParameterLine::name);
  if (line == kParameters.end()) {
    std::string message = "there is no parameter '" + name + "'; there are:";
    for (const ParameterLine& known : kParameters) message.append(" ").append(known.name);
    throw std::invalid_argument(message);
  }
  if (value >= line->least && value <= line->most) return;
  throw std::invalid_argument(fmt::format("the parameter {} must be from {} to {}", name, line->least, line->most));
}

}  // namespace clausecut
