#include "io/byte_source.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <istream>
#include <system_error>

namespace clausecut::io {
namespace {

/// How long a silent pipe may delay a request to stop.
constexpr int kPipePatienceMilliseconds = 20;

class InputFile {
 public:
  // Without O_NONBLOCK, opening a named pipe would wait for its writer, deaf to the stop token.
  InputFile(const std::string& path, const StopToken* stop)
      : descriptor_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                : open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)),
        stop_(stop) {
    if (descriptor_ < 0) throw std::system_error(errno, std::generic_category(), path);
    struct stat status {};
    if (fstat(descriptor_, &status) == 0 && S_ISDIR(status.st_mode)) {
      close(descriptor_);
      throw std::system_error(EISDIR, std::generic_category(), path);
    }
    awaited_ = path == "-" || S_ISFIFO(status.st_mode);
  }
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile() { close(descriptor_); }

  std::size_t read(std::span<char> buffer) {
    while (stop_ == nullptr || !stop_->requested()) {
      pollfd waiting{descriptor_, POLLIN, 0};
      if (poll(&waiting, 1, kPipePatienceMilliseconds) <= 0) continue;
      const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
      if (count == 0 && awaited_)
        throw SourceError("there is no input at all: the program that should write it may have failed");
      if (count > 0) awaited_ = false;
      if (count >= 0) return count;
      if (errno != EINTR && errno != EAGAIN) throw SourceError(std::generic_category().message(errno));
    }
    throw ReadStopped();
  }

 private:
  int descriptor_;
  const StopToken* stop_;
  /// Whether a first byte must still come.
  bool awaited_ = false;
};

}  // namespace

ByteSource open_file(const std::string& path, const StopToken* stop) {
  return [file = std::make_shared<InputFile>(path, stop)](std::span<char> buffer) { return file->read(buffer); };
}

ByteSource open_stream(std::istream& stream) {
  return [&stream](std::span<char> buffer) {
    stream.read(buffer.data(), static_cast<std::streamsize>(buffer.size()));
    if (stream.bad() || (stream.fail() && !stream.eof())) throw SourceError("the stream cannot be read");
    return static_cast<std::size_t>(stream.gcount());
  };
}

std::size_t ByteWindow::read(std::span<char> buffer) {
  if (begin_ == end_) return ended_ ? 0 : source_(buffer);
  const std::size_t count = std::min(buffer.size(), end_ - begin_);
  std::memcpy(buffer.data(), bytes_.get() + begin_, count);
  take(count);
  return count;
}

bool ByteWindow::extend() {
  if (ended_) return false;
  std::memmove(bytes_.get(), bytes_.get() + begin_, end_ - begin_);
  end_ -= begin_;
  begin_ = 0;
  const std::size_t count = source_({bytes_.get() + end_, kChunkSize - end_});
  end_ += count;
  ended_ = count == 0;
  return !ended_;
}

}  // namespace clausecut::io
