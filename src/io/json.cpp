#include "io/json.h"

#include <rapidjson/ostreamwrapper.h>
#include <rapidjson/writer.h>

#include <cmath>
#include <initializer_list>
#include <optional>
#include <ostream>
#include <string>
#include <utility>

#include "base/status.h"

namespace clausecut::io {
namespace {

/// One object on one line.
class JsonLine {
 public:
  explicit JsonLine(std::ostream& out) : out_(out) { writer_.StartObject(); }

  /// A value that is missing or not finite is null.
  void put(const char* key, std::string_view text) { named(key).String(text.data(), text.size()); }
  void put(const char* key, std::optional<std::int64_t> count) { count ? named(key).Int64(*count) : named(key).Null(); }
  void put_flag(const char* key, std::optional<bool> flag) { flag ? named(key).Bool(*flag) : named(key).Null(); }
  void put_real(const char* key, std::optional<double> number, int decimals = 0) {
    if (number) *number /= std::pow(10.0, decimals);
    number&& std::isfinite(*number) ? named(key).Double(*number) : named(key).Null();
  }
  /// A number with all of its digits.
  void put_exact(const char* key, const std::string& digits) {
    digits.empty() ? named(key).Null() : named(key).RawValue(digits.data(), digits.size(), rapidjson::kNumberType);
  }

  /// A list with an object for each item, whose members `fill` puts.
  template <typename Item, typename Fill>
  void put_list(const char* key, const std::vector<Item>& items, Fill fill) {
    named(key).StartArray();
    for (const Item& item : items) {
      writer_.StartObject();
      fill(item);
      writer_.EndObject();
    }
    writer_.EndArray();
  }

  void end() {
    writer_.EndObject();
    out_ << '\n';
  }

 private:
  rapidjson::Writer<rapidjson::OStreamWrapper>& named(const char* key) {
    writer_.Key(key);
    return writer_;
  }

  std::ostream& out_;
  rapidjson::OStreamWrapper wrapper_{out_};
  rapidjson::Writer<rapidjson::OStreamWrapper> writer_{wrapper_};
};

}  // namespace

void write_statistics(std::ostream& out, const Result& result, const ExactBounds& bounds, double seconds, int decimals,
                      bool counted) {
  const Statistics& statistics = result.statistics;
  const auto counter = [&](auto value) { return counted ? std::optional(value) : std::nullopt; };
  JsonLine json(out);
  json.put("status", status_name(result.status));
  json.put_exact("cost", result.exact_cost);
  json.put_exact("lower_bound", bounds.lower);
  json.put_exact("upper_bound", bounds.upper);
  json.put_real("seconds", seconds);
  json.put_real("initial_sat_seconds", counter(statistics.initial_sat_seconds));
  json.put("nodes", counter(statistics.nodes));
  json.put("feasible_nodes", counter(statistics.feasible_nodes));
  json.put("cuts", counter(statistics.cuts));
  json.put_real("mean_cut_length", counter(statistics.mean_cut_length()));
  json.put_real("root_lp_bound", statistics.root_lp_bound, decimals);
  json.put_real("root_bound", statistics.root_bound, decimals);
  json.put_flag("integral_root", counter(statistics.integral_root));
  json.put("cores", counter(statistics.cores));
  json.put("conflicts", counter(statistics.conflicts));
  json.put("lp_iterations", counter(statistics.lp_iterations));
  json.put_list("engines", statistics.engines, [&](const EngineStatistics& engine) {
    json.put("name", engine.name);
    json.put("work", engine.work);
    json.put_real("seconds", engine.seconds);
    json.put("solutions", engine.solutions);
    json.put_real("bound_gain", engine.bound_gain, decimals);
  });
  json.put_list("separators", statistics.separators, [&](const SeparatorStatistics& separator) {
    json.put("name", separator.name);
    json.put("calls", separator.calls);
    json.put("cuts", separator.cuts);
    json.put_real("seconds", separator.seconds);
    json.put_real("bound_gain", separator.bound_gain, decimals);
  });
  json.end();
}

void write_round(std::ostream& out, const CutRound& round, int decimals) {
  JsonLine json(out);
  json.put("round", round.round);
  json.put("separator", round.separator);
  json.put_real("bound", round.bound, decimals);
  json.put("cuts", round.cuts);
  json.put("length_before", round.length_before);
  json.put("length_after", round.length_after);
  json.put("sat_calls", round.sat_calls);
  json.put("known_clauses", round.known_clauses);
  json.put_real("lp_seconds", round.lp_seconds);
  json.put_real("seconds", round.seconds);
  json.put_real("sat_seconds", round.sat_seconds);
  json.put_real("scan_seconds", round.scan_seconds);
  json.put_real("strengthen_seconds", round.strengthen_seconds);
  json.end();
}

}  // namespace clausecut::io
