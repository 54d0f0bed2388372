#include "api/settings.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <string>

#include "base/parameter.h"
#include "base/technique.h"
#include "search/relaxation/separators.h"

namespace clausecut {
namespace {

constexpr int kMostThreads = 1024;

void require(bool condition, const std::string& rule) {
  if (!condition) throw std::invalid_argument(rule);
}

void check_ranges(const Options& options, const Extensions& extensions) {
  require(options.time_limit >= 0, "time_limit must be 0 or more seconds");
  require(options.cut_seconds >= 0, "cut_seconds must be 0 or more");
  require(options.max_cuts >= 0, "max_cuts must be 0 or more");
  require(options.gap >= 0 && std::isfinite(options.gap), "gap must be finite, and 0 or more");
  require(options.node_limit.value_or(1) >= 1, "node_limit must be 1 or more");
  require(options.threads >= 0 && options.threads <= kMostThreads, "threads must be from 0 to 1024");
  require(options.proof_problem.empty() || (!options.proof.empty() && options.proof != options.proof_problem),
          "proof_problem needs a proof, in another file");
  for (const auto& separator : extensions.separators) require(separator != nullptr, "a separator is null");
  for (const auto& [name, value] : options.parameters) check_parameter(name, value);
  for (const std::string& name : options.without) {
    if (std::ranges::find(kTechniqueNames, name) != kTechniqueNames.end()) continue;
    throw std::invalid_argument(
        fmt::format("there is no technique '{}'; there are: {}", name, fmt::join(kTechniqueNames, " ")));
  }
}

void check_method(const Options& options, const Extensions& extensions) {
  constexpr auto kMethodNames = std::to_array<std::string_view>({"auto", "core", "lcca", "icca", "milp"});
  const auto only_in = [&](unsigned methods, bool given, std::string_view what) {
    if (!given || (methods & family_of(options.method)) != 0) return;
    throw std::invalid_argument(fmt::format("{} does not apply to the method {}", what,
                                            kMethodNames.at(static_cast<std::size_t>(options.method))));
  };
  const Options usual;
  only_in(kInPaper, options.max_cuts != usual.max_cuts, "a limit on cuts");
  only_in(kInPaper, options.cut_seconds != usual.cut_seconds, "a time for cuts");
  only_in(kInPaper, options.count_feasible_nodes, "counting feasible nodes");
  const unsigned with_lp = kInAuto | kInPaper;
  only_in(with_lp, options.node_limit.has_value(), "a limit on nodes");
  only_in(with_lp, !extensions.separators.empty(), "a separator");
  only_in(with_lp, extensions.on_cut || extensions.on_round || extensions.on_node, "watching cuts or nodes");
  only_in(extensions.separators.empty() ? kInPaper : with_lp, options.tree_cuts, "asking for tree cuts");
  const bool has_lcca = options.method == Method::kLcca || has_built_in(extensions.separators, "lcca");
  only_in(has_lcca ? kInPaper : 0, extensions.select_clause != nullptr, "LCCA's selection rule");
  for (const ParameterLine& line : kParameters) {
    if (options.parameters.contains(std::string(line.name)))
      only_in(line.methods, true, fmt::format("setting {}", line.name));
  }
  for (const std::string& name : options.without) {
    const auto technique = static_cast<Technique>(std::ranges::find(kTechniqueNames, name) - kTechniqueNames.begin());
    only_in(methods_with(technique), true, "leaving out " + name);
  }
}

void check_separators(const Options& options, const Separators& separators) {
  require(separators.empty() || uses(options, Technique::kLp), "separators need the LP, which is left out");
  for (const std::string_view name : kSeparatorNames) {
    const bool has_own_name = std::ranges::find(kTechniqueNames, name) != kTechniqueNames.end();
    if (has_built_in(separators, name) && options.without.contains(std::string(has_own_name ? name : "clause-cuts"))) {
      throw std::invalid_argument(fmt::format("the separator {} is both chosen and left out", name));
    }
  }
}

}  // namespace

void validate(const Options& options, const Extensions& extensions) {
  check_ranges(options, extensions);
  check_method(options, extensions);
  check_separators(options, extensions.separators);
}

void refuse_single_solve_options(const Options& options) {
  require(options.proof.empty(), "only a single solve can write a proof");
  require(options.gap == 0 && !options.node_limit, "only a single solve can have a gap or a limit on nodes");
}

}  // namespace clausecut
