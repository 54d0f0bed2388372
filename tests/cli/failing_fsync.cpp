// Preloaded into clausecut, this makes every disk one that loses what it is given.
#include <cerrno>

extern "C" int fsync(int /*descriptor*/) {
  errno = EIO;
  return -1;
}
