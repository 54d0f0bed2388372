#pragma once

#include <functional>
#include <memory>
#include <ostream>
#include <string>
#include <string_view>

namespace clausecut::io {

/// How every file is written. The new contents go to a draft beside it, which takes its place and its permissions only
/// when it is whole and on the disk. So no failure, kill or power cut leaves half a file, or loses the old one.
///
/// An empty file has nothing to lose, and its maker may hold it open, as with a temporary file. So it is filled in
/// place, and emptied again after a failure, unless the file must be `atomic`.
///
/// A name that ends in .gz, .xz, .lzma, .bz2 or .zst is compressed, for speed more than for size. "-" is standard
/// output. That, a pipe and a device are written directly. Failures throw std::system_error with the path.
class OutputFile {
 public:
  /// Throws at once if the file could not be written later. Leaves its contents alone.
  explicit OutputFile(std::string path, bool atomic = false);
  OutputFile(OutputFile&& other) noexcept;
  OutputFile& operator=(OutputFile&& other) noexcept;
  /// Drops a draft that was not committed.
  ~OutputFile();

  std::ostream& stream();
  /// Throws if anything written so far was lost.
  void flush();
  /// For a log that is read while it grows: the draft takes the file's place now, and is written further there.
  void publish();
  /// Ends the file, and puts it in its place.
  void commit();

 private:
  class Draft;

  std::unique_ptr<Draft> draft_;  // null for standard output
};

/// Takes the next bytes of a file, and commits it after the `last`. Throws as OutputFile does.
using ByteSink = std::function<void(std::string_view bytes, bool last)>;
ByteSink create_file(const std::string& path);

/// For a command. From now on, a closed pipe or the limit on file sizes makes a write fail, where it would have killed
/// the process. Only when standard output is the closed pipe does a flush still end it by the signal, as a filter
/// should.
void survive_failed_writes();

}  // namespace clausecut::io
