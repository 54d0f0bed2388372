#pragma once

#include <functional>
#include <span>
#include <string>
#include <utility>

#include "cuts/metered_separator.h"
#include "lp/dual_simplex.h"

namespace clausecut {

/// Mixed-integer rounding of single rows (Marchand and Wolsey 2001), by the divisor that cuts deepest.
class MirSeparator final : public MeteredSeparator {
 public:
  /// `rows` are in normal form, and must outlive this object.
  explicit MirSeparator(std::span<const Inequality> rows);

  std::string name() const override { return "mir"; }
  std::vector<Inequality> find(Point point, Work budget) override;
  bool prove(const Inequality& cut, std::size_t index, Point point, proof::Log& proof) override;

 private:
  /// 0 if none gives a cut.
  std::int64_t best_divisor(const Inequality& row, Point point);

  std::vector<const Inequality*> rows_;
  std::size_t cursor_ = 0;
  /// By cut of the last call: its row and its divisor.
  std::vector<std::pair<const Inequality*, std::int64_t>> sources_;
  RowSum cut_;
};

/// Gomory's cuts. The simplex only suggests the multipliers: the rows are summed and rounded in integers, so a cut
/// follows from the rows of the LP, whatever bounds its columns have at the time.
class GomorySeparator final : public MeteredSeparator {
 public:
  /// How a row of the simplex follows in the proof.
  using RowProof = std::function<Derivation(int row)>;

  /// The columns of `simplex` are the variables. It must be optimal at each call.
  explicit GomorySeparator(DualSimplex& simplex, RowProof row_proof = {})
      : simplex_(simplex), row_proof_(std::move(row_proof)) {}

  std::string name() const override { return "gomory"; }
  std::vector<Inequality> find(Point point, Work budget) override;
  bool prove(const Inequality& cut, std::size_t index, Point point, proof::Log& proof) override;

 private:
  std::optional<Inequality> round_tableau_row(Variable basic, Point point, proof::Log* proof);

  DualSimplex& simplex_;
  RowProof row_proof_;
  /// By cut of the last call: its basic variable.
  std::vector<Variable> sources_;
  RowSum sum_;
  RowSum cut_;
};

}  // namespace clausecut
