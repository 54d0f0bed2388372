#include "base/parameter.h"

#include <fmt/format.h>

#include <stdexcept>

namespace clausecut {

void check_parameter(const std::string& name, double value) {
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
