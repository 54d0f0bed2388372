#include "cli/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <iostream>
#include <stdexcept>
#include <system_error>

namespace clausecut::cli {
namespace {

namespace fs = std::filesystem;

/// Whether SIGPIPE would have ended the process.
bool pipe_was_fatal = false;

[[noreturn]] void fail_to_write(const std::string& name, int code) {
  throw std::system_error(code == 0 ? EIO : code, std::generic_category(), name + ": cannot write");
}

bool is_special_file(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored) && !fs::is_regular_file(path, ignored);
}

/// With links followed, as far as the path exists.
fs::path resolved_path(const std::string& path) {
  std::error_code error;
  fs::path resolved = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? fs::path(path) : resolved;
}

bool is_standard_input(const std::string& path) {
  struct stat input {};
  struct stat file {};
  return path != "-" && fstat(STDIN_FILENO, &input) == 0 && stat(path.c_str(), &file) == 0 && S_ISREG(file.st_mode) &&
         input.st_dev == file.st_dev && input.st_ino == file.st_ino;
}

/// Closes when it goes.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }

  int number() const { return number_; }
  /// A file system that cannot flush is no reason to give up a file.
  bool sync() const { return fsync(number_) == 0 || errno == EINVAL || errno == ENOTSUP; }

 private:
  int number_;
};

/// As far as this process and the file system allow.
void copy_permissions(const struct stat& from, int descriptor) {
  [[maybe_unused]] const bool owned =
      fchown(descriptor, from.st_uid, from.st_gid) == 0 || fchown(descriptor, static_cast<uid_t>(-1), from.st_gid) == 0;
  fchmod(descriptor, from.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
}

}  // namespace

void survive_failed_writes() {
  if (std::signal(SIGPIPE, SIG_IGN) == SIG_DFL) pipe_was_fatal = true;
  std::signal(SIGXFSZ, SIG_IGN);
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (path_ == "-") return;
  file_.open(path_, std::ios::binary);
  if (!file_) fail_to_write(path_, errno);
}

std::ostream& OutputFile::stream() { return path_ == "-" ? std::cout : file_; }

void OutputFile::flush() {
  if (stream().flush()) return;
  if (path_ == "-" && errno == EPIPE && pipe_was_fatal) {
    std::signal(SIGPIPE, SIG_DFL);
    std::raise(SIGPIPE);
  }
  fail_to_write(path_ == "-" ? "standard output" : path_, errno);
}

AtomicFile::AtomicFile(const std::string& path)
    : name_(path), path_(resolved_path(path)), draft_(path_.string() + '.' + std::to_string(getpid()) + ".tmp") {
  if (path == "-" || is_special_file(path)) {
    throw std::invalid_argument(path + ": only a regular file can be replaced atomically");
  }
  if (!std::ofstream(draft_)) fail_to_write(name_, errno);
  fs::remove(draft_);
}

void AtomicFile::replace(const std::function<void(std::ostream&)>& write) const {
  struct stat old {};
  const bool exists = stat(path_.c_str(), &old) == 0;
  // Until the draft has the old file's permissions, only its owner may open it.
  const Descriptor draft(open(draft_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, exists ? 0600 : 0666));
  std::ofstream out(draft_, std::ios::binary);
  write(out);
  out.close();
  if (out && exists) copy_permissions(old, draft.number());
  if (out && draft.sync() && std::rename(draft_.c_str(), path_.c_str()) == 0) {
    // If this fails, a crash can bring back the last version, which is whole too.
    Descriptor(open(path_.parent_path().c_str(), O_RDONLY | O_CLOEXEC)).sync();
    return;
  }
  const int code = errno;
  std::remove(draft_.c_str());
  fail_to_write(name_, code);
}

bool same_file(const std::string& first, const std::string& second) {
  if (first.empty() || second.empty() || first == "-" || second == "-" || is_special_file(first)) return false;
  std::error_code ignored;
  return resolved_path(first) == resolved_path(second) || fs::equivalent(first, second, ignored);
}

void refuse_overwriting(const std::string& input, std::initializer_list<std::string> outputs) {
  for (const auto* output = outputs.begin(); output != outputs.end(); ++output) {
    if (input == "-" ? is_standard_input(*output) : same_file(input, *output)) {
      throw std::invalid_argument(*output + ": writing here would overwrite an input");
    }
    for (const auto* earlier = outputs.begin(); earlier != output; ++earlier) {
      if (same_file(*earlier, *output)) throw std::invalid_argument(*output + ": two options write to this file");
    }
  }
}

}  // namespace clausecut::cli
