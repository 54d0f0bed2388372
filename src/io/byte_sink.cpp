#include "io/byte_sink.h"

#include <lzma.h>
#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <new>
#include <system_error>
#include <utility>

#include "io/byte_source.h"

namespace clausecut::io {
namespace {

class PlainFile {
 public:
  explicit PlainFile(std::string path) : path_(std::move(path)), file_(std::fopen(path_.c_str(), "wbe"), close_file) {
    if (!file_) fail();
  }

  void write(std::string_view bytes, bool last) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail();
    if (last && std::fclose(file_.release()) != 0) fail();
  }

 private:
  static void close_file(std::FILE* file) { std::fclose(file); }
  [[noreturn]] void fail() const { throw std::system_error(errno, std::generic_category(), path_ + ": cannot write"); }

  std::string path_;
  std::unique_ptr<std::FILE, void (*)(std::FILE*)> file_;
};

/// In both, step() says whether the archive has ended. Only memory can fail them.
struct GzipPacker {
  void start() {
    constexpr int kWithGzipHeader = MAX_WBITS + 16;
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, kWithGzipHeader, 8, Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  bool step(bool last) { return deflate(&stream, last ? Z_FINISH : Z_NO_FLUSH) == Z_STREAM_END; }
  void end() { deflateEnd(&stream); }

  z_stream stream{};
};

struct XzPacker {
  void start() {
    if (lzma_easy_encoder(&stream, 0, LZMA_CHECK_CRC32) != LZMA_OK) throw std::bad_alloc();
  }
  bool step(bool last) {
    const lzma_ret code = lzma_code(&stream, last ? LZMA_FINISH : LZMA_RUN);
    if (code != LZMA_OK && code != LZMA_STREAM_END) throw std::bad_alloc();
    return code == LZMA_STREAM_END;
  }
  void end() { lzma_end(&stream); }

  lzma_stream stream{};
};

template <typename Packer>
class PackedFile {
 public:
  explicit PackedFile(std::string path) : file_(std::move(path)) { packer_.start(); }
  PackedFile(const PackedFile&) = delete;
  PackedFile& operator=(const PackedFile&) = delete;
  ~PackedFile() { packer_.end(); }

  void write(std::string_view bytes, bool last) {
    auto& stream = packer_.stream;
    stream.next_in = reinterpret_cast<const std::uint8_t*>(bytes.data());
    stream.avail_in = static_cast<unsigned>(bytes.size());
    for (bool ended = false; stream.avail_in > 0 || (last && !ended);) {
      stream.next_out = reinterpret_cast<std::uint8_t*>(packed_.data());
      stream.avail_out = kChunkSize;
      ended = packer_.step(last);
      file_.write({packed_.data(), kChunkSize - stream.avail_out}, ended);
    }
  }

 private:
  PlainFile file_;
  Packer packer_;
  std::array<char, kChunkSize> packed_{};
};

template <typename File>
ByteSink sink_into(const std::string& path) {
  return [file = std::make_shared<File>(path)](std::string_view bytes, bool last) { file->write(bytes, last); };
}

}  // namespace

ByteSink create_file(const std::string& path) {
  if (path.ends_with(".gz")) return sink_into<PackedFile<GzipPacker>>(path);
  if (path.ends_with(".xz")) return sink_into<PackedFile<XzPacker>>(path);
  return sink_into<PlainFile>(path);
}

}  // namespace clausecut::io
