#include "proof/certificate.h"

#include <array>
#include <numeric>
#include <stdexcept>

#include "io/write.h"
#include "proof/rows.h"

namespace clausecut::proof {
namespace {

/// The constant of the form's objective over positive literals, as io::write_opb has it.
Cost written_constant(const CnfOpt& form) { return form.cost(Assignment(form.variable_count())); }

ConstraintId constraints_in(const Problem& problem, const CnfOpt& form, const io::Statement& statement) {
  if (!statement.is_problem) return form.constraint_count() + (written_constant(form) != 0 ? 1 : 0);
  ConstraintId count = problem.hard().size() + problem.constraints().size();
  for (const ClauseView clause : problem.soft()) count += clause.size() > 1 ? 1 : 0;
  return count;
}

}  // namespace

/// The objective of the checker's file. Solutions are only announced on the way, and the conclusion shows the best.
class Certificate::InputGoal final : public Goal {
 public:
  InputGoal(Writer& writer, std::vector<Name> names) : Goal(writer, std::move(names)) {}

  void lower_upper(Cost cost) { upper_ = std::min(upper_, cost); }
  ConstraintId bound() const { return bound_.id(); }

  Cost upper() const override { return upper_; }
  Cost lower() const override { return lower_; }
  std::span<const Name> guards() const override { return {}; }
  void take_lower(Cost bound, const Derivation& exact) override {
    lower_ = bound;
    bound_ = log().derive(exact);
  }
  void refute() override {
    lower_ = kInfiniteCost;
    log().writer().mute();
  }

 private:
  ConstraintId state_cutoff(Cost upper) override {
    Writer& writer = log().writer();
    const ConstraintId weaker = std::exchange(latest_, (writer.begin("obji") << upper).end());
    if (weaker != 0) writer.erase_cutoff(weaker, latest_);
    return latest_;
  }

  Cost upper_ = kInfiniteCost;
  Cost lower_ = -kInfiniteCost;
  Lemma bound_;
  ConstraintId latest_ = 0;
};

Certificate::Certificate(io::ByteSink sink, const Problem& problem, const Encoding& encoding,
                         const io::Statement& statement)
    : problem_(problem),
      encoding_(encoding),
      statement_(statement),
      writer_(std::move(sink), constraints_in(problem, encoding.form(), statement),
              statement.is_problem ? problem.names() : std::span<const std::string>()) {
  const CnfOpt& form = encoding.form();
  writer_ << "f" << constraints_in(problem, form, statement) << ";\n";
  std::vector<Name> names;
  for (const int name : form.names) names.emplace_back(Name::kInput, name);
  input_ = std::make_unique<InputGoal>(writer_, std::move(names));
  Log& log = input_->log();
  add_rows(log);
  const Derivation link = statement.is_problem ? link_soft_clauses(log) : link_constant(log);
  std::vector<Variable> variables(form.variable_count());
  std::iota(variables.begin(), variables.end(), 0);
  goal_.emplace(log, variables, form, link);
}

Certificate::~Certificate() = default;

// The checker's variable is true if the clause holds.
Name Certificate::blocking_name(std::size_t soft) const {
  const std::vector<Variable>& positions = statement_.soft_positions;
  return {Name::kBlocking,
          positions.empty() ? static_cast<Variable>(problem_.hard().size() + soft + 1) : positions[soft]};
}

void Certificate::add_rows(Log& log) const {
  const CnfOpt& form = encoding_.form();
  ConstraintId id = statement_.is_problem ? problem_.hard().size() : form.clauses.size();
  if (!statement_.is_problem) {
    for (const Inequality& row : form.rows) log.add(row, Derivation(++id));
    return;
  }
  for (Inequality row : problem_.constraints()) {
    ++id;
    if (is_clause(normal_row(row))) continue;
    for (Term& term : row.terms) term.literal = encoding_.from_input(term.literal).value();
    add_split_row(log, row, Derivation(id));
  }
}

// The checker relaxes each clause of two or more literals as written. The form shares one variable among equal clauses,
// and needs none for a tautology or a repeated literal.
Derivation Certificate::link_soft_clauses(Log& log) const {
  const CnfOpt& form = encoding_.form();
  const auto is_relaxation = [&](Literal literal) {
    return std::cmp_greater(form.names[literal.variable()], problem_.variable_count());
  };
  Derivation link;
  Variable spare = form.variable_count();
  const auto with_name = [&](Name name) {
    log.rename({spare, true}, name);
    return Literal(spare++, true);
  };
  // What each relaxation variable weighs so far.
  std::vector<Cost> weights(form.variable_count());
  for (std::size_t soft = 0; soft < problem_.soft().size(); ++soft) {
    const std::int64_t weight = problem_.weights().units()[soft];
    if (problem_.soft()[soft].size() < 2 || weight == 0) continue;
    const std::optional<Literal> failure = encoding_.failure_of(soft);
    if (failure && is_relaxation(*failure) && weights[failure->variable()] == 0) {
      log.rename(*failure, ~blocking_name(soft));
      weights[failure->variable()] = weight;
      continue;
    }
    const Literal relaxed = with_name(~blocking_name(soft));
    if (!failure) {
      link.add_literal(relaxed, weight);
      continue;
    }
    if (is_relaxation(*failure)) {
      const Literal earlier = with_name(log.name(*failure));
      log.define(*failure, Constraint::counting(std::array{earlier, relaxed}, 2));
      Clause clause{*failure};
      for (const Literal literal : problem_.soft()[soft]) clause.push_back(encoding_.from_input(literal).value());
      normalize(clause);
      log.add(clause);
      link.add(log.add(std::array{earlier, ~*failure}), weights[failure->variable()]);
      weights[failure->variable()] += weight;
    }
    link.add(log.add(std::array{relaxed, ~*failure}), weight);
  }
  return link;
}

// The file pays its constant on a variable that its last constraint fixes.
Derivation Certificate::link_constant(Log& log) {
  const CnfOpt& form = encoding_.form();
  const Cost constant = written_constant(form);
  if (constant == 0) return {};
  const Literal one(form.variable_count(), true);
  log.rename(one, one_.emplace(Name::kInput, io::constant_name(form)));
  Derivation link;
  constant > 0 ? link.add(constraints_in(problem_, form, statement_), constant) : link.add_literal(~one, -constant);
  return link;
}

// Without an objective the first solution ends the proof.
void Certificate::note_solution(Cost cost) {
  if (!statement_.has_objective) writer_.mute();
  input_->lower_upper(cost);
}

void Certificate::put_solution(const Assignment& model) {
  const auto put = [&](Name name, bool value) { writer_ << (value ? name : ~name); };
  // The checker takes no empty list, so it gets a value for an unused variable too.
  writer_ << " :" << writer_.fresh_name();
  if (statement_.is_problem) {
    for (const Variable variable : problem_.used_variables()) put({Name::kInput, variable + 1}, model[variable]);
    for (std::size_t soft = 0; soft < problem_.soft().size(); ++soft) {
      if (problem_.soft()[soft].size() > 1) put(blocking_name(soft), satisfies(model, problem_.soft()[soft]));
    }
    return;
  }
  if (one_) put(*one_, true);
  Assignment dense = encoding_.from_input(model);
  encoding_.settle_relaxations(dense);
  for (Variable variable = 0; variable < dense.size(); ++variable) {
    put({Name::kInput, static_cast<Variable>(encoding_.form().names[variable])}, dense[variable]);
  }
}

void Certificate::conclude(Cost lower, const Assignment& model) {
  const Cost upper = input_->upper();
  const Cost proved = std::min(lower, input_->lower());
  writer_.begin_conclusion();
  if (!statement_.has_objective) {
    writer_ << (upper < kInfiniteCost ? "SAT" : proved == kInfiniteCost ? "UNSAT" : "NONE");
  } else if (proved == kInfiniteCost) {
    writer_ << "BOUNDS INF INF";
  } else {
    writer_ << "BOUNDS" << proved;
    if (input_->lower() < kInfiniteCost) writer_ << " :" << input_->bound();
    upper < kInfiniteCost ? writer_ << upper : writer_ << " INF";
  }
  if (upper < kInfiniteCost) put_solution(model);
  writer_.close();
  if (proved < lower) throw std::logic_error("internal error: the proof reaches only the bound " + to_string(proved));
}

void Certificate::write_inconclusive(io::ByteSink sink) {
  Writer writer(std::move(sink), 0, {});
  writer.begin_conclusion() << "NONE";
  writer.close();
}

}  // namespace clausecut::proof
