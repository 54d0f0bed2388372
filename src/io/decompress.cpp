#include "io/decompress.h"

#include <archive.h>
#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <exception>
#include <memory>
#include <utility>

namespace clausecut::io {
namespace {

/// libarchive unpacks gzip without comparing its checksum, so a damaged file would be read as another problem.
class CheckedGzip {
 public:
  explicit CheckedGzip(ByteSource source) : window_(std::move(source)) {}
  CheckedGzip(const CheckedGzip&) = delete;
  CheckedGzip& operator=(const CheckedGzip&) = delete;
  ~CheckedGzip() { inflateEnd(&stream_); }

  std::size_t read(std::span<char> buffer) {
    constexpr int kGzipHeader = 16;
    if (!std::exchange(started_, true) && window_.peek(2).starts_with("\x1f\x8b")) {
      if (inflateInit2(&stream_, MAX_WBITS + kGzipHeader) != Z_OK) throw std::bad_alloc();
    }
    if (stream_.state == nullptr) return window_.read(buffer);
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = buffer.size();
    while (stream_.avail_out == buffer.size() && step()) {
    }
    return buffer.size() - stream_.avail_out;
  }

 private:
  // Members follow one another, perhaps with zero bytes between them.
  bool step() {
    const std::string_view input = window_.peek(1);
    if (stream_.total_in == 0 && (input.empty() || input[0] == '\0')) {
      window_.take(std::min(input.find_first_not_of('\0'), input.size()));
      return !input.empty();
    }
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(input.data()));
    stream_.avail_in = input.size();
    const int code = inflate(&stream_, Z_NO_FLUSH);
    window_.take(input.size() - stream_.avail_in);
    if (code == Z_MEM_ERROR) throw std::bad_alloc();
    if (code != Z_OK && code != Z_STREAM_END) throw SourceError("the gzip archive is damaged or cut off");
    return code == Z_OK || inflateReset(&stream_) == Z_OK;
  }

  ByteWindow window_;
  z_stream stream_{};
  bool started_ = false;
};

class Unpacker {
 public:
  explicit Unpacker(ByteSource source) : gzip_(std::move(source)) {}

  std::size_t read(std::span<char> buffer) {
    if (!archive_) open();
    if (block_.empty() && !ended_) {
      const void* bytes = nullptr;
      std::size_t size = 0;
      la_int64_t offset = 0;
      ended_ = !succeeds(archive_read_data_block(archive_.get(), &bytes, &size, &offset));
      if (!ended_) block_ = {static_cast<const char*>(bytes), size};
      if (ended_) require_end();
    }
    const std::size_t count = block_.copy(buffer.data(), buffer.size());
    block_.remove_prefix(count);
    return count;
  }

 private:
  void open() {
    archive_.reset(archive_read_new());
    if (!archive_) throw std::bad_alloc();
    for (const auto support :
         {archive_read_support_filter_gzip, archive_read_support_filter_xz, archive_read_support_filter_lzma,
          archive_read_support_filter_bzip2, archive_read_support_filter_zstd, archive_read_support_format_raw,
          archive_read_support_format_empty}) {
      succeeds(support(archive_.get()));
    }
    succeeds(archive_read_open(archive_.get(), this, nullptr, supply, nullptr));
    archive_entry* entry = nullptr;
    ended_ = !succeeds(archive_read_next_header(archive_.get(), &entry));
  }

  // Some filters stop without a word at what they do not know. Zero bytes are only padding.
  void require_end() {
    const la_int64_t used = archive_filter_bytes(archive_.get(), -1);
    for (const void* bytes = nullptr; unpadded_ <= used && supply(nullptr, this, &bytes) > 0;) {
    }
    succeeds(ARCHIVE_OK);
    if (unpadded_ > used) throw SourceError("other data follows the end of the archive");
  }

  // No exception may pass through the library.
  static la_ssize_t supply(archive* /*reader*/, void* unpacker, const void** bytes) noexcept {
    auto& self = *static_cast<Unpacker*>(unpacker);
    try {
      *bytes = self.packed_.get();
      const auto size = static_cast<la_ssize_t>(self.gzip_.read({self.packed_.get(), kChunkSize}));
      const std::size_t last = std::string_view(self.packed_.get(), size).find_last_not_of('\0');
      if (last != std::string_view::npos) self.unpadded_ = self.supplied_ + static_cast<std::int64_t>(last) + 1;
      self.supplied_ += size;
      return size;
    } catch (...) {
      if (!self.failure_) self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  /// False at the end of the data.
  bool succeeds(int code) const {
    if (failure_) std::rethrow_exception(failure_);
    if (code == ARCHIVE_OK || code == ARCHIVE_EOF) return code == ARCHIVE_OK;
    if (archive_errno(archive_.get()) == ENOMEM) throw std::bad_alloc();
    const char* const cause = archive_error_string(archive_.get());
    throw SourceError(
        fmt::format("the archive is damaged or cut off: {}", cause != nullptr ? cause : "it cannot be unpacked"));
  }

  CheckedGzip gzip_;
  std::unique_ptr<char[]> packed_{new char[kChunkSize]};
  std::unique_ptr<archive, decltype(&archive_read_free)> archive_{nullptr, archive_read_free};
  std::exception_ptr failure_;
  /// The bytes that the library has been given, and those up to the last that is not zero.
  std::int64_t supplied_ = 0;
  std::int64_t unpadded_ = 0;
  std::string_view block_;
  bool ended_ = false;
};

}  // namespace

ByteSource decompressed(ByteSource source) {
  return
      [stage = std::make_shared<Unpacker>(std::move(source))](std::span<char> buffer) { return stage->read(buffer); };
}

}  // namespace clausecut::io
