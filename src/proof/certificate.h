#pragma once

#include <memory>
#include <optional>

#include "io/output_file.h"
#include "io/statement.h"
#include "model/encoding.h"
#include "proof/goal.h"

namespace clausecut::proof {

/// One whole proof: it leads from the file that the checker reads to the form that is searched, and from the bounds of
/// the search to the conclusion.
class Certificate {
 public:
  /// `encoding` is that of `problem`, and has encoded nothing else. All three must outlive this object.
  Certificate(io::ByteSink sink, const Problem& problem, const Encoding& encoding, const io::Statement& statement);
  ~Certificate();

  /// Of the form.
  Log& log() { return goal_->log(); }
  void note_solution(Cost cost);
  /// `model` is of the problem, and has the cost of the last note. Throws if any part could not be written.
  void conclude(Cost lower, const Assignment& model);

  /// The proof of a solve that was stopped before it began.
  static void write_inconclusive(io::ByteSink sink);

 private:
  class InputGoal;

  Name blocking_name(std::size_t soft) const;
  Derivation link_soft_clauses(Log& log) const;
  Derivation link_constant(Log& log);
  void add_rows(Log& log) const;
  void put_solution(const Assignment& model);

  const Problem& problem_;
  const Encoding& encoding_;
  const io::Statement& statement_;
  Writer writer_;
  std::optional<Name> one_;
  std::unique_ptr<InputGoal> input_;
  std::optional<LinkedGoal> goal_;
};

}  // namespace clausecut::proof
