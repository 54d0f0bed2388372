#include "proof/writer.h"

#include <fmt/compile.h>

#include <new>

namespace clausecut::proof {

Writer::Writer(io::ByteSink sink, ConstraintId constraints, std::span<const std::string> spellings)
    : sink_(std::move(sink)),
      spellings_(spellings),
      buffer_(std::size_t{1} << 16),
      next_(buffer_.data()),
      inputs_(constraints),
      last_(constraints) {
  *this << "pseudo-Boolean proof version 3.0\n";
}

Writer& Writer::put_wide(Cost number) {
  *room_for(kLongestWord) = ' ';
  next_ = fmt::format_to(next_ + 1, FMT_COMPILE("{}"), number);
  return *this;
}

Writer& Writer::begin(std::string_view rule) {
  if (!erased_.empty() && open_subproofs_ == 0) {
    *this << "del id";
    for (const ConstraintId constraint : erased_) *this << constraint;
    *this << ";\n";
    erased_.clear();
  }
  return *this << rule;
}

ConstraintId Writer::end() {
  *this << ";\n";
  return ++last_;
}

ConstraintId Writer::open_subproof() {
  *this << " : subproof\n";
  ++open_subproofs_;
  return ++last_;
}

ConstraintId Writer::close_subproof(ConstraintId contradiction) {
  --open_subproofs_;
  *this << "qed :" << contradiction;
  return end();
}

void Writer::erase(ConstraintId constraint) noexcept {
  try {
    erased_.push_back(constraint);
  } catch (const std::bad_alloc&) {
    // It only stays longer.
  }
}

void Writer::erase_cutoff(ConstraintId weaker, ConstraintId stronger) {
  const ConstraintId negation = (begin("delc") << weaker << " :").open_subproof();
  close_subproof((begin("pol") << negation << stronger << " +").end());
  --last_;
}

void Writer::mute() {
  flush(false);
  muted_ = true;
}

Writer& Writer::begin_conclusion() {
  flush(false);
  muted_ = false;
  return *this << "output NONE;\nconclusion ";
}

void Writer::close() {
  *this << ";\nend pseudo-Boolean proof;\n";
  flush(true);
  if (failure_) std::rethrow_exception(failure_);
}

void Writer::flush(bool last) {
  const std::string_view text(buffer_.data(), std::exchange(next_, buffer_.data()));
  try {
    if (!muted_ && !failure_) sink_(text, last);
  } catch (const std::exception&) {
    fail(std::current_exception());
  }
}

}  // namespace clausecut::proof
