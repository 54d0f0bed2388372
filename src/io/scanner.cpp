#include "io/scanner.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "io/decode.h"
#include "io/decompress.h"
#include "io/typography.h"

namespace clausecut::io {
namespace {

constexpr std::size_t kLongestQuote = 40;
/// An archive may unpack to this many bytes, plus this many for each of its own. Real ones stay below a fifth of that.
constexpr std::int64_t kFreeText = std::int64_t{32} << 20;
constexpr std::int64_t kTextPerPackedByte = 1000;
/// Comments take no memory, so this many of their bytes count as one.
constexpr std::int64_t kCommentDiscount = 16;
constexpr char kDosEndOfFile = '\x1a';

bool ends_line(char letter) { return letter == '\n' || letter == '\r'; }

}  // namespace

Scanner::Scanner(ByteSource source, std::string name, const StopToken* stop,
                 std::function<void(std::string_view)> on_text)
    : window_(text_of(std::move(source), std::move(on_text))), name_(std::move(name)), stop_(stop) {}

ByteSource Scanner::text_of(ByteSource source, std::function<void(std::string_view)> on_text) {
  ByteSource unpacked = decompressed([this, packed = std::move(source)](std::span<char> buffer) {
    const std::size_t size = packed(buffer);
    packed_size_ += static_cast<std::int64_t>(size);
    return size;
  });
  return with_plain_symbols(decoded([this, unpacked = std::move(unpacked),
                                     on_text = std::move(on_text)](std::span<char> buffer) {
    const std::size_t size = unpacked(buffer);
    const std::string_view text(buffer.data(), size);
    if (text_size_ == 0 && (text.starts_with("PK\x03\x04") || text.starts_with("7z\xbc\xaf"))) {
      throw SourceError("this is a zip or 7z archive: unpack it first, or use gzip, xz, bzip2 or zstd");
    }
    text_size_ += std::ssize(text);
    if (text_size_ - skipped_size_ + skipped_size_ / kCommentDiscount > kFreeText + kTextPerPackedByte * packed_size_) {
      refuse(fmt::format(
          "the archive unpacks to over {} times its size, which is past the limit: unpack it first if that is meant",
          kTextPerPackedByte));
    }
    if (on_text) on_text(text);
    return size;
  }));
}

std::string_view Scanner::preview_line() {
  if (peek() == '\0') return {};
  const std::string_view text = std::string_view(at_, end_).substr(0, kLongestWord);
  return text.substr(0, text.find_first_of("\r\n"));
}

std::string_view Scanner::preview_text() {
  if (peek() != '\0') refill(kChunkSize - 4 * kLongestWord);
  return {at_, end_};
}

std::string_view Scanner::raw_line() {
  for (; (at_ < safe_end_ || refill()) && ends_line(*at_); ++at_) *at_ == '\n' ? void(++line_) : void(note_blank());
  const char* const begin = at_;
  const char* const limit = at_ + std::min<std::ptrdiff_t>(end_ - at_, kLongestWord + 1);
  for (; at_ < limit && !ends_line(*at_); ++at_) {
    if (static_cast<unsigned char>(*at_) < ' ') note_blank();
  }
  if (at_ > begin) word_line_ = line_;
  return {begin, at_};
}

std::string_view Scanner::quoting_piece() {
  const std::string_view start = piece();
  bool quoted = std::ranges::count(start, '"') % 2 == 1;
  if (!quoted) return start;
  for (; at_ < end_ && at_ - start.data() <= static_cast<std::ptrdiff_t>(kLongestWord); ++at_) {
    if (static_cast<unsigned char>(*at_) <= ' ' && !(quoted && (*at_ == ' ' || *at_ == '\t'))) break;
    if (*at_ == '"') quoted = !quoted;
  }
  return {start.data(), at_};
}

void Scanner::poll() const {
  if (stop_ != nullptr && stop_->requested()) throw ReadStopped();
}

void Scanner::skip_line() {
  peek();
  do {
    // A zero byte also ends the skip, so that binary data is refused and not taken for one long comment.
    const char* const stop = std::find_if(at_, end_, [](char letter) { return ends_line(letter) || letter == '\0'; });
    skipped_size_ += stop - at_;
    at_ = stop;
  } while (at_ == end_ && refill());
}

bool Scanner::note_blank() {
  const char letter = *at_;
  if (letter == '\r') {
    // CR CR LF, which converting a file twice leaves, is one line end.
    const std::string_view next(at_ + 1, end_);
    if (!next.starts_with('\n') && !next.starts_with("\r\n")) ++line_;
    return true;
  }
  if (letter == '\t' || letter == '\v' || letter == '\f' || letter == kDosEndOfFile) return true;
  if (static_cast<unsigned char>(letter) > ' ') return false;
  word_line_ = line_;
  if (letter == '\x1b') fail("found a terminal's colour code: write the file without colours");
  fail(fmt::format("found the byte {} in the text: this is binary data, a tar archive or a mix of encodings",
                   quote({at_, 1})));
}

bool Scanner::refill(std::size_t wanted) {
  constexpr std::size_t kMargin = kLongestWord + 1;
  poll();
  before_window_ = before();
  window_.take(at_ - begin_);
  std::string_view text;
  try {
    text = window_.peek(wanted);
  } catch (const SourceError& error) {
    word_line_ = line_ + std::ranges::count(window_.peek(0), '\n');
    fail(error.what());
  }
  begin_ = at_ = text.data();
  end_ = at_ + text.size();
  safe_end_ = text.size() > kMargin ? end_ - kMargin : end_;
  return !text.empty();
}

std::string Scanner::located(std::int64_t line, std::string_view cause) const {
  return fmt::format("{}:{}: {}", name_, std::max<std::int64_t>(line, 1), cause);
}

void Scanner::fail(std::string_view cause) const { throw std::invalid_argument(located(word_line_, cause)); }

void Scanner::refuse(std::string_view cause) const { throw PastLimit(located(word_line_, cause)); }

void Scanner::fail_long_word(std::string_view text) const {
  refuse(fmt::format("the word {} is longer than {} characters", quote(text), kLongestWord));
}

std::string quote(std::string_view word) {
  std::string text = "'";
  for (const char letter : word.substr(0, kLongestQuote)) {
    const auto byte = static_cast<unsigned char>(letter);
    text += byte >= ' ' && byte <= '~' ? std::string(1, letter) : fmt::format("\\x{:02x}", byte);
  }
  return text + (word.size() > kLongestQuote ? "...'" : "'");
}

bool equals_ignoring_case(std::string_view word, std::string_view lower_case) {
  return std::ranges::equal(word, lower_case, [](char given, char lower) {
    return (given >= 'A' && given <= 'Z' ? given - 'A' + 'a' : given) == lower;
  });
}

}  // namespace clausecut::io
