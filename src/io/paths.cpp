#include "io/paths.h"

#include <sys/stat.h>
#include <unistd.h>

#include <stdexcept>
#include <system_error>

namespace clausecut::io {

namespace fs = std::filesystem;

fs::path resolved_path(const std::string& path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  for (int links = 0; links < kMostLinks && fs::is_symlink(target, error); ++links) {
    target = target.parent_path() / fs::read_symlink(target, error);
  }
  const fs::path resolved = fs::weakly_canonical(target, error);
  return error ? fs::path(path) : resolved;
}

bool is_special_file(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored) && !fs::is_regular_file(path, ignored);
}

bool is_open_as(const std::string& path, int descriptor) {
  struct stat open {};
  struct stat file {};
  return fstat(descriptor, &open) == 0 && stat(path.c_str(), &file) == 0 && S_ISREG(file.st_mode) &&
         open.st_dev == file.st_dev && open.st_ino == file.st_ino;
}

bool same_file(const std::string& first, const std::string& second) {
  if (first.empty() || second.empty() || first == "-" || second == "-" || is_special_file(first)) return false;
  std::error_code ignored;
  return resolved_path(first) == resolved_path(second) || fs::equivalent(first, second, ignored);
}

void refuse_overwriting(const std::string& input, std::initializer_list<std::string> outputs) {
  for (const auto* output = outputs.begin(); output != outputs.end(); ++output) {
    if (input == "-" ? *output != "-" && is_open_as(*output, STDIN_FILENO) : same_file(input, *output)) {
      throw std::invalid_argument(*output + ": writing here would overwrite an input");
    }
    for (const auto* earlier = outputs.begin(); earlier != output; ++earlier) {
      if (same_file(*earlier, *output)) throw std::invalid_argument(*output + ": two options write to this file");
    }
  }
}

}  // namespace clausecut::io
