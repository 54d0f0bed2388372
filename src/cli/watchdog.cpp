#include "cli/watchdog.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <system_error>

#include "base/stopwatch.h"

namespace clausecut::cli {
namespace {

constexpr double kLongestPollSeconds = 3600;

enum class WatchEvent : char { kTimeout, kSignal, kDismissed };

/// A signal handler can reach the thread only through a global. The pipe stays open, for signals that come late.
std::array<int, 2> event_pipe{-1, -1};

std::atomic<bool> stop_signalled = false;

void post_event(WatchEvent event) {
  const int saved = errno;
  [[maybe_unused]] const auto written = write(event_pipe[1], &event, 1);
  errno = saved;
}

WatchEvent await_event(double seconds) {
  for (const Stopwatch waited; waited.seconds() < seconds;) {
    pollfd waiting{event_pipe[0], POLLIN, 0};
    const double left = std::clamp(seconds - waited.seconds(), 0.0, kLongestPollSeconds);
    WatchEvent event{};
    if (poll(&waiting, 1, static_cast<int>(std::ceil(1000 * left))) > 0 && read(event_pipe[0], &event, 1) == 1) {
      return event;
    }
  }
  return WatchEvent::kTimeout;
}

void catch_stop_signals() {
  // A closed standard stream leaves its number free, and the pipe must not pass for it.
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; ++stream) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
  if (event_pipe[0] < 0 && pipe(event_pipe.data()) != 0) {
    throw std::system_error(errno, std::generic_category(), "clausecut: cannot make a pipe");
  }
  fcntl(event_pipe[1], F_SETFL, O_NONBLOCK);
  struct sigaction action {};
  action.sa_handler = [](int) {
    stop_signalled = true;
    post_event(WatchEvent::kSignal);
  };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGTERM, SIGINT, SIGXCPU}) sigaction(signal, &action, nullptr);
}

}  // namespace

Watchdog::Watchdog(double time_limit, double grace_seconds, std::function<int()> answer)
    : stop_(time_limit, [] { return stop_signalled.load(); }), answer_(std::move(answer)) {
  catch_stop_signals();
  try {
    thread_ = std::thread([this, time_limit, grace_seconds] { watch(time_limit, grace_seconds); });
  } catch (const std::system_error&) {
    // The token alone sees the time limit and the signals, if less promptly.
  }
}

Watchdog::~Watchdog() {
  if (!thread_.joinable()) return;
  post_event(WatchEvent::kDismissed);
  thread_.join();
}

void Watchdog::watch(double time_limit, double grace_seconds) {
  if (await_event(time_limit) == WatchEvent::kDismissed) return;
  stop_.request();
  for (const Stopwatch grace; grace.seconds() < grace_seconds;) {
    if (await_event(grace_seconds - grace.seconds()) == WatchEvent::kDismissed) return;
  }
  std::_Exit(answer_());
}

}  // namespace clausecut::cli
