#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "io/byte_source.h"

namespace clausecut::io {

/// Input that is sound, but past a stated limit.
struct PastLimit : std::invalid_argument {
  using std::invalid_argument::invalid_argument;

  /// Whether the file is OPB or WBO, whose competitions want to be told.
  bool is_opb = false;
};

/// Cuts a file into words and keeps track of the line. LF, CRLF and CR all end a line.
class Scanner {
 public:
  static constexpr std::size_t kLongestWord = 1024;

  /// Unpacks and decodes `source`. Throws ReadStopped once `stop` says so. `on_text` is as in ReadOptions.
  Scanner(ByteSource source, std::string name, const StopToken* stop,
          std::function<void(std::string_view)> on_text = {});
  Scanner(const Scanner&) = delete;
  Scanner& operator=(const Scanner&) = delete;

  /// Moves to the start of the next word and returns its first character, or '\0' at the end of the input.
  char peek() {
    while (true) {
      for (; at_ < safe_end_; ++at_) {
        if (*at_ > ' ') return *at_;
        if (*at_ == '\n') {
          ++line_;
        } else if (*at_ != ' ' && !note_blank()) {
          return *at_;
        }
      }
      if (!refill()) return '\0';
    }
  }

  /// The next word, which is empty at the end of the input. It lasts until the scanner moves on.
  std::string_view word() { return whole(piece()); }

  /// Like word(), but a word that is too long comes in pieces, each but the last longer than kLongestWord.
  std::string_view piece() {
    if (peek() == '\0') return {};
    const char* const begin = at_;
    const char* const limit = end_ - at_ > static_cast<std::ptrdiff_t>(kLongestWord) ? at_ + kLongestWord + 1 : end_;
    while (at_<limit&& static_cast<unsigned char>(*at_)> ' ') ++at_;
    word_line_ = line_;
    return {begin, static_cast<std::size_t>(at_ - begin)};
  }

  /// Like piece(), but spaces and tabs between double quotes belong to the word.
  std::string_view quoting_piece();
  /// Fails if `text` is only a piece of a word.
  std::string_view whole(std::string_view text) const {
    if (text.size() > kLongestWord) fail_long_word(text);
    return text;
  }

  struct Integer {
    std::uint32_t size = 0;
    bool negative = false;
  };

  /// The fast way to take the next word if it is an integer in its plainest form: 0, or an optional minus and up to
  /// eight digits with no leading zero. Takes nothing and returns false otherwise. Signs and lengths are too irregular
  /// to branch on, so the digits are converted side by side in one machine word.
  bool take_plain_integer(Integer& number) {
    constexpr std::uint64_t kEachByte = 0x0101010101010101;
    number.negative = peek() == '-';
    if (std::endian::native != std::endian::little || end_ - at_ < 10) return false;
    const char* const first = at_ + static_cast<int>(number.negative);
    std::uint64_t digits = 0;
    std::memcpy(&digits, first, sizeof digits);
    digits ^= kEachByte * '0';
    const int length = std::countr_zero(((digits + kEachByte * (0x80 - 10)) | digits) & (kEachByte * 0x80)) / 8;
    const char* const last = first + length;
    if (length == 0 || static_cast<unsigned char>(*last) > ' ' || (*first == '0' && last > at_ + 1)) return false;
    digits <<= 64 - 8 * length;
    digits = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
    digits = (digits * 100 + (digits >> 16)) & 0x0000ffff0000ffff;
    number.size = static_cast<std::uint32_t>(digits * 10'000 + (digits >> 32));
    at_ = last;
    word_line_ = line_;
    return true;
  }

  /// Whether another word follows on the line of the last one.
  bool line_goes_on() { return peek() != '\0' && line_ == word_line_; }
  /// The line from the next word on, or its first kLongestWord characters. Takes nothing.
  std::string_view preview_line();
  /// The same for as much of the text as is at hand, which is some 60 kB unless it ends.
  std::string_view preview_text();
  /// After peek(): whether a blank stands right before the next word.
  bool follows_blank() const { return before() == ' ' || before() == '\t'; }
  /// The rest of the line, or the next that is not empty, with the blanks that lead it. Of a longer one it takes
  /// kLongestWord + 1 characters. Empty at the end of the input.
  std::string_view raw_line();
  /// Drops the line from the next word on.
  void skip_line();

  /// Throws ReadStopped if told to stop.
  void poll() const;

  /// The line of the last word, from 1.
  std::int64_t line() const { return word_line_; }
  /// After peek(): the line of the next word.
  std::int64_t next_line() const { return line_; }
  /// "FILE:LINE: cause".
  std::string located(std::int64_t line, std::string_view cause) const;
  /// Throws std::invalid_argument for the line of the last word.
  [[noreturn]] void fail(std::string_view cause) const;
  /// The same with PastLimit.
  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  /// Counts a CR that ends a line, and refuses binary data. False for a byte beyond ASCII, which belongs to a word.
  bool note_blank();
  ByteSource text_of(ByteSource source, std::function<void(std::string_view)> on_text);
  char before() const { return at_ > begin_ ? at_[-1] : before_window_; }
  bool refill(std::size_t wanted = kLongestWord + 2);
  [[noreturn]] void fail_long_word(std::string_view text) const;

  /// Bytes of the file, of its text, and of the comments in that.
  std::int64_t packed_size_ = 0;
  std::int64_t text_size_ = 0;
  std::int64_t skipped_size_ = 0;
  ByteWindow window_;
  std::string name_;
  const StopToken* stop_;
  const char* begin_ = nullptr;
  const char* at_ = nullptr;
  /// A word that starts before this point ends within the window, or is too long.
  const char* safe_end_ = nullptr;
  const char* end_ = nullptr;
  char before_window_ = '\n';
  std::int64_t line_ = 1;
  std::int64_t word_line_ = 0;
};

/// `word` as a message shows it: in quotes, shortened, and with nothing that a terminal would act on.
std::string quote(std::string_view word);

bool equals_ignoring_case(std::string_view word, std::string_view lower_case);

}  // namespace clausecut::io
