#include "io/decompress.h"

#include <bzlib.h>
#include <fmt/format.h>
#include <lzma.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <cstdint>
#include <new>

namespace clausecut::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kLongestMagic = 6;
/// `xz -9` needs 65 MiB. A damaged header can ask for 4 GiB.
constexpr int kMemoryLimitBits = 30;

struct CodecStep {
  std::size_t taken;
  std::size_t produced;
  bool finished;
};

/// Unpacks one member of an archive.
class Codec {
 public:
  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;
  virtual CodecStep step(std::string_view input, std::span<char> output) = 0;

 protected:
  /// zlib, liblzma and libbz2 name the fields of their streams alike.
  template <typename Stream>
  static void aim(Stream& stream, std::string_view input, std::span<char> output) {
    stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(input.data()));
    stream.avail_in = input.size();
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(output.data());
    stream.avail_out = output.size();
  }
};

class GzipCodec final : public Codec {
 public:
  GzipCodec() {
    constexpr int kGzipHeader = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kGzipHeader) != Z_OK) throw std::bad_alloc();
  }
  ~GzipCodec() override { inflateEnd(&stream_); }

  CodecStep step(std::string_view input, std::span<char> output) override {
    aim(stream_, input, output);
    const int code = inflate(&stream_, Z_NO_FLUSH);
    if (code == Z_MEM_ERROR) throw std::bad_alloc();
    if (code != Z_OK && code != Z_STREAM_END && code != Z_BUF_ERROR) throw SourceError("the gzip archive is damaged");
    return {input.size() - stream_.avail_in, output.size() - stream_.avail_out, code == Z_STREAM_END};
  }

 private:
  z_stream stream_{};
};

class XzCodec final : public Codec {
 public:
  /// `legacy` is the lzma format, which xz replaced.
  explicit XzCodec(bool legacy) : kind_(legacy ? "lzma" : "xz") {
    constexpr std::uint64_t kLimit = std::uint64_t{1} << kMemoryLimitBits;
    const lzma_ret code = legacy ? lzma_alone_decoder(&stream_, kLimit) : lzma_stream_decoder(&stream_, kLimit, 0);
    if (code != LZMA_OK) throw std::bad_alloc();
  }
  ~XzCodec() override { lzma_end(&stream_); }

  CodecStep step(std::string_view input, std::span<char> output) override {
    aim(stream_, input, output);
    const lzma_ret code = lzma_code(&stream_, LZMA_RUN);
    if (code == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (code == LZMA_MEMLIMIT_ERROR)
      throw SourceError(fmt::format("the {} archive needs more than 1 GiB to unpack", kind_));
    if (code != LZMA_OK && code != LZMA_STREAM_END && code != LZMA_BUF_ERROR) {
      throw SourceError(fmt::format("the {} archive is damaged", kind_));
    }
    return {input.size() - stream_.avail_in, output.size() - stream_.avail_out, code == LZMA_STREAM_END};
  }

 private:
  std::string_view kind_;
  lzma_stream stream_{};
};

class Bzip2Codec final : public Codec {
 public:
  Bzip2Codec() {
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2Codec() override { BZ2_bzDecompressEnd(&stream_); }

  CodecStep step(std::string_view input, std::span<char> output) override {
    aim(stream_, input, output);
    const int code = BZ2_bzDecompress(&stream_);
    if (code == BZ_MEM_ERROR) throw std::bad_alloc();
    if (code != BZ_OK && code != BZ_STREAM_END) throw SourceError("the bzip2 archive is damaged");
    return {input.size() - stream_.avail_in, output.size() - stream_.avail_out, code == BZ_STREAM_END};
  }

 private:
  bz_stream stream_{};
};

class ZstdCodec final : public Codec {
 public:
  ZstdCodec() {
    if (stream_ == nullptr) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(stream_, ZSTD_d_windowLogMax, kMemoryLimitBits);
  }
  ~ZstdCodec() override { ZSTD_freeDCtx(stream_); }

  CodecStep step(std::string_view input, std::span<char> output) override {
    ZSTD_inBuffer in{input.data(), input.size(), 0};
    ZSTD_outBuffer out{output.data(), output.size(), 0};
    const std::size_t left = ZSTD_decompressStream(stream_, &out, &in);
    const ZSTD_ErrorCode code = ZSTD_getErrorCode(left);
    if (code == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (code == ZSTD_error_frameParameter_windowTooLarge) {
      throw SourceError("the zstd archive needs more than 1 GiB to unpack");
    }
    if (code != ZSTD_error_no_error) throw SourceError("the zstd archive is damaged");
    return {in.pos, out.pos, left == 0};
  }

 private:
  ZSTD_DCtx* stream_ = ZSTD_createDCtx();
};

/// pzstd starts with a frame that holds no data.
bool opens_zstd(std::string_view head) {
  const bool skippable = head.size() >= 4 && (head[0] & 0xf0) == 0x50 && head.substr(1, 3) == "\x2a\x4d\x18";
  return skippable || head.starts_with("\x28\xb5\x2f\xfd");
}

/// Null if `head` starts no archive.
std::unique_ptr<Codec> codec_for(std::string_view head) {
  if (head.starts_with("\x1f\x8b")) return std::make_unique<GzipCodec>();
  if (head.starts_with("\xfd\x37zXZ\0"sv)) return std::make_unique<XzCodec>(false);
  if (head.starts_with("\x5d\0"sv)) return std::make_unique<XzCodec>(true);
  if (opens_zstd(head)) return std::make_unique<ZstdCodec>();
  if (head.starts_with("BZh")) return std::make_unique<Bzip2Codec>();
  for (const auto& [magic, kind] : {std::pair("PK\x03\x04"sv, "zip"), std::pair("7z\xbc\xaf"sv, "7z")}) {
    if (head.starts_with(magic)) {
      throw SourceError(fmt::format("this is a {} archive: unpack it first, or use gzip, xz, bzip2 or zstd", kind));
    }
  }
  return nullptr;
}

class Decompressor {
 public:
  explicit Decompressor(ByteSource source) : window_(std::move(source)) {}

  std::size_t read(std::span<char> buffer) {
    if (!started_) {
      started_ = true;
      codec_ = codec_for(window_.peek(kLongestMagic));
      plain_ = codec_ == nullptr;
    }
    if (plain_) return window_.read(buffer);
    while (codec_ != nullptr || open_next_member()) {
      const std::string_view input = window_.peek(1);
      const CodecStep step = codec_->step(input, buffer);
      window_.take(step.taken);
      if (step.finished) codec_.reset();
      if (step.produced > 0) return step.produced;
      if (input.empty() && !step.finished) throw SourceError("the archive is cut off");
    }
    return 0;
  }

 private:
  bool open_next_member() {
    // Archives may be padded with zero bytes.
    for (std::string_view rest; (rest = window_.peek(1)).starts_with('\0');) {
      window_.take(std::min(rest.find_first_not_of('\0'), rest.size()));
    }
    const std::string_view head = window_.peek(kLongestMagic);
    if (head.empty()) return false;
    codec_ = codec_for(head);
    if (codec_ == nullptr) throw SourceError("other data follows the end of the archive");
    return true;
  }

  ByteWindow window_;
  std::unique_ptr<Codec> codec_;
  bool started_ = false;
  bool plain_ = false;
};

}  // namespace

ByteSource decompressed(ByteSource source) {
  return [stage = std::make_shared<Decompressor>(std::move(source))](std::span<char> buffer) {
    return stage->read(buffer);
  };
}

}  // namespace clausecut::io
