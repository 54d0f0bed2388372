#include "io/output_file.h"

#include <archive.h>
#include <archive_entry.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <iostream>
#include <system_error>
#include <utility>

#include "io/byte_source.h"
#include "io/paths.h"
#include "io/scanner.h"

namespace clausecut::io {
namespace {

/// Whether SIGPIPE would have ended the process.
bool pipe_was_fatal = false;

[[noreturn]] void fail_to_write(const std::string& name, int code) {
  throw std::system_error(code <= 0 ? EIO : code, std::generic_category(), name + ": cannot write");
}

/// A file system that cannot flush is no reason to give up a file.
bool flush_to_disk(int descriptor) { return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP; }

/// As far as this process and the file system allow.
void copy_permissions(const struct stat& from, int descriptor) {
  [[maybe_unused]] const bool owned =
      fchown(descriptor, from.st_uid, from.st_gid) == 0 || fchown(descriptor, static_cast<uid_t>(-1), from.st_gid) == 0;
  fchmod(descriptor, from.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
}

struct Compression {
  std::string_view ending;
  int (*add_filter)(archive*);
  const char* options;
};

constexpr auto kCompressions = std::to_array<Compression>({
    {".gz", archive_write_add_filter_gzip, "compression-level=1,!timestamp"},
    {".xz", archive_write_add_filter_xz, "compression-level=0"},
    {".lzma", archive_write_add_filter_lzma, "compression-level=0"},
    {".bz2", archive_write_add_filter_bzip2, ""},
    {".zst", archive_write_add_filter_zstd, ""},
});

}  // namespace

/// The first failure is kept, and thrown by the next flush.
class OutputFile::Draft : private std::streambuf {
 public:
  Draft(std::string name, bool atomic) : name_(std::move(name)), path_(resolved_path(name_)) {
    setp(buffer_.data(), buffer_.data() + buffer_.size());
    if (is_open_as(name_, STDERR_FILENO)) {
      descriptor_ = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    } else if (is_special_file(name_)) {
      descriptor_ = open(name_.c_str(), O_WRONLY | O_CLOEXEC);
    } else if (struct stat old{};
               !atomic && stat(path_.c_str(), &old) == 0 && S_ISREG(old.st_mode) && old.st_size == 0) {
      descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
      unfinished_in_place_ = true;
    } else if ((access(path_.c_str(), W_OK) == 0 || errno == ENOENT) && create()) {
      drop();  // A long search may come first, and a kill should leave no draft behind.
      return;
    }
    if (descriptor_ < 0) fail_to_write(name_, errno);
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() override {
    error_ = ECANCELED;
    archive_write_free(packer_);
    drop();
  }

  std::ostream& stream() { return stream_; }

  void flush() {
    if (sync() != 0) fail_to_write(name_, error_);
  }

  void publish() {
    flush();
    unfinished_in_place_ = false;
    if (draft_.empty()) return;
    if (struct stat old{}; stat(path_.c_str(), &old) == 0) copy_permissions(old, descriptor_);
    if (!flush_to_disk(descriptor_) || std::rename(draft_.c_str(), path_.c_str()) != 0) fail_to_write(name_, errno);
    draft_.clear();
    // If this fails, a crash can bring back the last version, which is whole too.
    if (const int folder = open(path_.parent_path().c_str(), O_RDONLY | O_CLOEXEC); folder >= 0) {
      flush_to_disk(folder);
      close(folder);
    }
  }

  void commit() {
    flush();
    if (packer_ != nullptr && archive_write_close(packer_) != ARCHIVE_OK) note_failure(archive_errno(packer_));
    publish();
    drop();
  }

 private:
  int_type overflow(int_type letter) override {
    return sync() == 0 ? sputc(traits_type::to_char_type(letter)) : traits_type::eof();
  }

  int sync() override {
    const std::string_view bytes(pbase(), pptr());
    setp(buffer_.data(), buffer_.data() + buffer_.size());
    if (!std::exchange(begun_, true)) begin();
    if (error_ == 0 && packer_ == nullptr) put(bytes);
    if (error_ == 0 && packer_ != nullptr && !bytes.empty() &&
        archive_write_data(packer_, bytes.data(), bytes.size()) < 0) {
      note_failure(archive_errno(packer_));
    }
    return error_ == 0 ? 0 : -1;
  }

  bool create() {
    static std::atomic<unsigned> count = 0;
    // Until the draft has the old file's permissions, only its owner may open it.
    const mode_t mode = access(path_.c_str(), F_OK) == 0 ? 0600 : 0666;
    do {
      draft_ = path_.parent_path() / fmt::format(".clausecut-{}-{}.tmp", getpid(), count++);
      descriptor_ = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    } while (descriptor_ < 0 && errno == EEXIST);
    if (descriptor_ < 0) draft_.clear();
    return descriptor_ >= 0;
  }

  void drop() {
    [[maybe_unused]] const bool emptied = unfinished_in_place_ && ftruncate(descriptor_, 0) == 0;
    if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
    if (!draft_.empty()) unlink(draft_.c_str());
    draft_.clear();
  }

  void begin() {
    if (descriptor_ < 0 && !create()) return note_failure(errno);
    const std::string ending = std::filesystem::path(name_).extension().string();
    for (const Compression& compression : kCompressions) {
      if (equals_ignoring_case(ending, compression.ending) && !begin_packing(compression)) note_failure(ENOMEM);
    }
  }

  bool begin_packing(const Compression& compression) {
    const auto write = [](archive*, void* self, const void* bytes, std::size_t size) -> la_ssize_t {
      // libarchive does not free all of its memory after a failed write, so it is not told of one.
      static_cast<Draft*>(self)->put({static_cast<const char*>(bytes), size});
      return static_cast<la_ssize_t>(size);
    };
    const std::unique_ptr<archive_entry, decltype(&archive_entry_free)> entry(archive_entry_new(), archive_entry_free);
    packer_ = archive_write_new();
    if (!entry || packer_ == nullptr) return false;
    archive_entry_set_filetype(entry.get(), AE_IFREG);
    return archive_write_set_format_raw(packer_) == ARCHIVE_OK && compression.add_filter(packer_) == ARCHIVE_OK &&
           archive_write_set_options(packer_, compression.options) == ARCHIVE_OK &&
           archive_write_set_bytes_in_last_block(packer_, 1) == ARCHIVE_OK &&
           archive_write_open(packer_, this, nullptr, write, nullptr) == ARCHIVE_OK &&
           archive_write_header(packer_, entry.get()) == ARCHIVE_OK;
  }

  void put(std::string_view bytes) {
    while (!bytes.empty() && error_ == 0) {
      const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
      if (count < 0 && errno != EINTR) note_failure(errno);
      if (count > 0) bytes.remove_prefix(count);
    }
  }

  void note_failure(int code) {
    if (error_ == 0) error_ = code > 0 ? code : EIO;
  }

  std::string name_;
  std::filesystem::path path_;
  /// Empty unless there is one on the disk.
  std::filesystem::path draft_;
  int descriptor_ = -1;
  archive* packer_ = nullptr;
  bool begun_ = false;
  bool unfinished_in_place_ = false;
  int error_ = 0;
  std::array<char, kChunkSize> buffer_;
  std::ostream stream_{this};
};

OutputFile::OutputFile(std::string path, bool atomic) {
  if (path != "-" && !is_open_as(path, STDOUT_FILENO)) draft_ = std::make_unique<Draft>(std::move(path), atomic);
}
OutputFile::OutputFile(OutputFile&& other) noexcept = default;
OutputFile& OutputFile::operator=(OutputFile&& other) noexcept = default;
OutputFile::~OutputFile() = default;

std::ostream& OutputFile::stream() { return draft_ ? draft_->stream() : std::cout; }

void OutputFile::flush() {
  if (draft_) return draft_->flush();
  if (std::cout.flush()) return;
  if (errno == EPIPE && pipe_was_fatal) {
    std::signal(SIGPIPE, SIG_DFL);
    std::raise(SIGPIPE);
  }
  fail_to_write("standard output", errno);
}

void OutputFile::publish() { draft_ ? draft_->publish() : flush(); }
void OutputFile::commit() { draft_ ? draft_->commit() : flush(); }

ByteSink create_file(const std::string& path) {
  return [file = std::make_shared<OutputFile>(path)](std::string_view bytes, bool last) {
    file->stream() << bytes;
    last ? file->commit() : file->flush();
  };
}

void survive_failed_writes() {
  if (std::signal(SIGPIPE, SIG_IGN) == SIG_DFL) pipe_was_fatal = true;
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace clausecut::io
