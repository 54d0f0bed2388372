#pragma once

#include <filesystem>
#include <fstream>
#include <functional>
#include <initializer_list>
#include <ostream>
#include <string>

namespace clausecut::cli {

/// From now on, a closed pipe or the limit on file sizes makes a write fail, where it would have killed the process.
/// Only when standard output is the closed pipe does OutputFile::flush still end it by the signal, as a filter should.
void survive_failed_writes();

/// A file, or standard output for "-". Failures throw std::system_error with the path.
class OutputFile {
 public:
  explicit OutputFile(std::string path);

  std::ostream& stream();
  /// Throws if anything written so far was lost.
  void flush();

 private:
  std::string path_;
  std::ofstream file_;
};

/// A file that is always whole, even if the process is killed or the power fails: each version is written beside it,
/// flushed to the disk, and renamed over it. It keeps its permissions.
class AtomicFile {
 public:
  /// Throws at once if the file could not be replaced later. Leaves its contents alone.
  explicit AtomicFile(const std::string& path);

  void replace(const std::function<void(std::ostream&)>& write) const;

 private:
  std::string name_;
  std::filesystem::path path_;
  std::filesystem::path draft_;
};

/// Whether writing to one path would destroy the other. Empty paths, "-" and devices never clash.
bool same_file(const std::string& first, const std::string& second);

/// Throws if one of `outputs` is the same file as `input` or as another of them.
void refuse_overwriting(const std::string& input, std::initializer_list<std::string> outputs);

}  // namespace clausecut::cli
