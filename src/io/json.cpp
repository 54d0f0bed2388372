#include "io/json.h"

#include <fmt/format.h>

#include <cmath>
#include <initializer_list>
#include <optional>
#include <ostream>
#include <string>
#include <utility>

#include "base/status.h"

namespace clausecut::io {
namespace {

/// Values are JSON text already.
void write_object(std::ostream& out, std::initializer_list<std::pair<std::string_view, std::string>> members) {
  std::string_view before = "{\"";
  for (const auto& [key, value] : members) out << std::exchange(before, ", \"") << key << "\": " << value;
  out << "}\n";
}

std::string json_text(std::string_view text) {
  std::string json = "\"";
  for (const char letter : text) {
    const bool plain = static_cast<unsigned char>(letter) >= ' ' && letter != '"' && letter != '\\';
    json += plain ? std::string(1, letter) : fmt::format("\\u{:04x}", static_cast<int>(letter));
  }
  return json + '"';
}

std::string json_real(std::optional<double> number, int decimals = 0) {
  return number && std::isfinite(*number) ? fmt::format("{}", *number / std::pow(10.0, decimals)) : "null";
}

std::string json_cost(Cost cost, int decimals) {
  return cost >= kInfiniteCost || cost <= -kInfiniteCost ? "null" : to_string(cost, decimals);
}

}  // namespace

void write_statistics(std::ostream& out, const Result& result, double seconds, int decimals, bool counted) {
  const Statistics& statistics = result.statistics;
  const auto counter = [&](auto value) { return counted ? fmt::format("{}", value) : "null"; };
  write_object(out, {{"status", json_text(status_name(result.status))},
                     {"cost", json_cost(result.cost, decimals)},
                     {"lower_bound", json_cost(result.lower_bound, decimals)},
                     {"upper_bound", json_cost(result.upper_bound, decimals)},
                     {"seconds", json_real(seconds)},
                     {"initial_sat_seconds", counter(statistics.initial_sat_seconds)},
                     {"nodes", counter(statistics.nodes)},
                     {"feasible_nodes", counter(statistics.feasible_nodes)},
                     {"cuts", counter(statistics.cuts)},
                     {"mean_cut_length", counter(statistics.mean_cut_length())},
                     {"root_lp_bound", json_real(statistics.root_lp_bound, decimals)},
                     {"root_bound", json_real(statistics.root_bound, decimals)},
                     {"integral_root", counter(statistics.integral_root)},
                     {"cores", counter(statistics.cores)},
                     {"conflicts", counter(statistics.conflicts)},
                     {"lp_iterations", counter(statistics.lp_iterations)}});
}

void write_round(std::ostream& out, const CutRound& round, int decimals) {
  write_object(out, {{"round", std::to_string(round.round)},
                     {"separator", json_text(round.separator)},
                     {"bound", json_real(round.bound, decimals)},
                     {"cuts", std::to_string(round.cuts)},
                     {"length_before", std::to_string(round.length_before)},
                     {"length_after", std::to_string(round.length_after)},
                     {"sat_calls", std::to_string(round.sat_calls)},
                     {"known_clauses", std::to_string(round.known_clauses)},
                     {"lp_seconds", json_real(round.lp_seconds)},
                     {"seconds", json_real(round.seconds)},
                     {"sat_seconds", json_real(round.sat_seconds)},
                     {"scan_seconds", json_real(round.scan_seconds)},
                     {"strengthen_seconds", json_real(round.strengthen_seconds)}});
}

}  // namespace clausecut::io
