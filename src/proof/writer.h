#pragma once

#include <charconv>
#include <cstdint>
#include <cstring>
#include <exception>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/output_file.h"
#include "model/derivation.h"

namespace clausecut::proof {

/// A literal of the proof's own variables, which every part of the solver maps its variables to.
class Name {
 public:
  /// By the prefix that the checker knows them by: x, _b and _y.
  enum Kind : Variable { kInput, kBlocking, kFresh, kKinds };

  Name() = default;
  Name(Kind kind, Variable number) : literal_(kKinds * number + kind, true) {}

  Kind kind() const { return static_cast<Kind>(literal_.variable() % kKinds); }
  Variable number() const { return literal_.variable() / kKinds; }
  bool positive() const { return literal_.positive(); }
  std::uint32_t index() const { return literal_.index(); }
  Name operator~() const { return Name(~literal_); }
  friend bool operator==(Name, Name) = default;

 private:
  explicit Name(Literal literal) : literal_(literal) {}

  Literal literal_;
};

/// The text of a VeriPB 3 proof, and the count of its constraints. A write that fails does not disturb the search: the
/// rest is dropped, and close() throws.
class Writer {
 public:
  /// The checker has read `constraints` constraints. `spellings`, if there are any, stand in for x1, x2 and so on.
  Writer(io::ByteSink sink, ConstraintId constraints, std::span<const std::string> spellings);

  bool is_input(ConstraintId constraint) const { return constraint <= inputs_; }
  Name fresh_name() { return {Name::kFresh, ++fresh_names_}; }

  Writer& operator<<(std::string_view text) {
    std::memcpy(room_for(text.size()), text.data(), text.size());
    next_ += text.size();
    return *this;
  }
  /// These two come after a space.
  Writer& operator<<(Cost number) {
    if (number >> 64 != 0) return put_wide(number);
    *room_for(kLongestWord) = ' ';
    next_ = put_digits(next_ + 1, static_cast<std::uint64_t>(number));
    return *this;
  }
  Writer& operator<<(Name name) {
    const Name::Kind kind = name.kind();
    if (kind == Name::kInput && !spellings_.empty()) {
      return *this << (name.positive() ? " " : " ~") << spellings_[name.number() - 1];
    }
    char* next = room_for(kLongestWord);
    next[0] = ' ';
    next[1] = '~';
    next += name.positive() ? 1 : 2;
    std::memcpy(next, kind == Name::kInput ? "x" : kind == Name::kBlocking ? "_b" : "_y", 2);
    next_ = put_digits(next + (kind == Name::kInput ? 1 : 2), name.number());
    return *this;
  }

  /// Starts a line, after the deletions that are due.
  Writer& begin(std::string_view rule);
  /// Each of these ends a line, and returns the constraint that it has added: for a subproof, the negated claim.
  ConstraintId end();
  ConstraintId open_subproof();
  ConstraintId close_subproof(ConstraintId contradiction);

  /// Deletes a derived constraint before the next line outside subproofs.
  void erase(ConstraintId constraint) noexcept;
  /// Deletes a bound on the objective, for which the checker wants to see the stronger one.
  void erase_cutoff(ConstraintId weaker, ConstraintId stronger);

  /// Drops all lines from here on, until the conclusion.
  void mute();
  /// Keeps the first cause.
  void fail(const std::exception_ptr& cause) { failure_ = failure_ ? failure_ : cause; }
  /// The caller writes the conclusion between these two.
  Writer& begin_conclusion();
  void close();

 private:
  /// But for a user's name.
  static constexpr std::size_t kLongestWord = 48;

  char* room_for(std::size_t size) {
    if (next_ + size > buffer_.data() + buffer_.size()) flush(false);
    return next_;
  }
  static char* put_digits(char* first, std::uint64_t number) { return std::to_chars(first, first + 20, number).ptr; }
  Writer& put_wide(Cost number);
  void flush(bool last);

  io::ByteSink sink_;
  std::span<const std::string> spellings_;
  std::vector<char> buffer_;
  char* next_;
  ConstraintId inputs_;
  ConstraintId last_;
  Variable fresh_names_ = 0;
  int open_subproofs_ = 0;
  std::vector<ConstraintId> erased_;
  bool muted_ = false;
  std::exception_ptr failure_;
};

/// A derived constraint that stays in the checker's database as long as this object lives. It may be none.
class Lemma {
 public:
  Lemma() = default;
  Lemma(Writer& writer, ConstraintId id) : writer_(&writer), id_(id) {}
  Lemma(Lemma&& other) noexcept : writer_(other.writer_), id_(other.release()) {}
  Lemma& operator=(Lemma&& other) noexcept {
    Lemma taken(std::move(other));
    std::swap(writer_, taken.writer_);
    std::swap(id_, taken.id_);
    return *this;
  }
  ~Lemma() {
    if (id_ != 0) writer_->erase(id_);
  }

  explicit operator bool() const { return id_ != 0; }
  ConstraintId id() const { return id_; }
  /// Leaves it in the database for good, or to the end of its subproof.
  ConstraintId release() { return std::exchange(id_, 0); }

 private:
  Writer* writer_ = nullptr;
  ConstraintId id_ = 0;
};

}  // namespace clausecut::proof
