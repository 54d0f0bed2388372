#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string_view>

#include "io/read.h"
#include "io/scanner.h"
#include "model/lowering.h"

namespace clausecut::io {

/// What a header line promised.
struct DeclaredCounts {
  std::int64_t line = 0;
  std::optional<std::uint64_t> variables;
  std::uint64_t entries = 0;
};

/// What the readers share: it fills an Input, and gives each failure and warning of the Problem its line.
class InputBuilder {
 public:
  InputBuilder(const Scanner& scanner, const ReadOptions& options) : scanner_(scanner), options_(options) {}

  Problem& problem() { return input_.problem; }
  Input& input() { return input_; }
  void add_soft(std::int64_t line, ClauseView clause, const Decimal& weight);
  void warn(std::int64_t line, std::string_view cause) const;
  /// Calls `change` with the Lowering, for what stands on `line`. All variables must be declared by then.
  template <typename Change>
  void lower(std::int64_t line, Change change) {
    if (++lowered_ % kChangesBetweenPolls == 0) scanner_.poll();
    at_line(line, [&] { change(lowering_); });
    if (options_.keep_lines) input_.constraint_lines.resize(problem().constraints().size(), line);
  }

  /// Calls `add`, which states the hard clause or constraint on `line`, and nothing that another line needs.
  template <typename Add>
  void add_rule(std::int64_t line, Add add) {
    const std::size_t clauses = problem().hard().size();
    const std::size_t rows = problem().constraints().size();
    add();
    if (!options_.keep_lines) return;
    input_.rules.push_back({line, clauses, problem().hard().size(), rows, problem().constraints().size()});
  }

  /// Fails if the body is shorter than the header says, and warns where they disagree otherwise. `entry` is "clause" or
  /// "constraint". The header may count each of the `equations` among them twice.
  void check_counts(const DeclaredCounts& declared, std::uint64_t entries, std::uint64_t equations,
                    std::string_view entry) const;
  Input finish(Format format) &&;

 private:
  static constexpr std::uint64_t kChangesBetweenPolls = 1024;

  template <typename Change>
  void at_line(std::int64_t line, Change change) {
    try {
      change();
    } catch (const std::overflow_error& error) {
      throw PastLimit(scanner_.located(line, error.what()));
    } catch (const TooManyVariables& error) {
      throw PastLimit(scanner_.located(line, error.what()));
    }
  }

  const Scanner& scanner_;
  const ReadOptions& options_;
  Input input_;
  Lowering lowering_{input_.problem};
  std::uint64_t lowered_ = 0;
};

}  // namespace clausecut::io
