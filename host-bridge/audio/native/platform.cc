#include "platform.h"

#include <fcntl.h>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <ctime>

#ifdef __APPLE__
#include <mach/mach.h>
#include <mach/mach_time.h>
#include <mach/thread_policy.h>
#endif

namespace tautline {

double MonotonicSeconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

#ifdef __APPLE__

Semaphore::Semaphore() : handle_(dispatch_semaphore_create(0)) {}

void Semaphore::Post() { dispatch_semaphore_signal(handle_); }

void Semaphore::Wait(int timeout_milliseconds) {
  dispatch_semaphore_wait(handle_, dispatch_time(DISPATCH_TIME_NOW, timeout_milliseconds * NSEC_PER_MSEC));
}

// Core Audio's thread is real-time already.
int RaiseCallbackPriority() { return 0; }

bool RaiseWorkerPriority(int, double period_seconds) {
  mach_timebase_info_data_t timebase;
  mach_timebase_info(&timebase);
  const double period_ticks = std::min(period_seconds, 0.05) * 1e9 * timebase.denom / timebase.numer;
  thread_time_constraint_policy_data_t policy;
  policy.period = policy.constraint = static_cast<uint32_t>(period_ticks);
  policy.computation = static_cast<uint32_t>(period_ticks / 2);
  policy.preemptible = 1;
  return thread_policy_set(pthread_mach_thread_np(pthread_self()), THREAD_TIME_CONSTRAINT_POLICY,
                           reinterpret_cast<thread_policy_t>(&policy),
                           THREAD_TIME_CONSTRAINT_POLICY_COUNT) == KERN_SUCCESS;
}

#else

namespace {

// Below the kernel's interrupt threads, which run at 50.
constexpr int kCallbackPriority = 20;

// Returns the priority granted, or 0.
int SetFifoPriority(int wanted) {
  rlimit limit{};
  getrlimit(RLIMIT_RTPRIO, &limit);
  for (const int priority : {wanted, static_cast<int>(std::min<rlim_t>(wanted, limit.rlim_cur))}) {
    sched_param parameters{};
    parameters.sched_priority = priority;
    if (pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameters) == 0) return priority;
  }
  return 0;
}

}  // namespace

Semaphore::Semaphore() { sem_init(&handle_, 0, 0); }

void Semaphore::Post() { sem_post(&handle_); }

void Semaphore::Wait(int timeout_milliseconds) {
  timespec deadline;
  clock_gettime(CLOCK_REALTIME, &deadline);
  const long long nanoseconds = deadline.tv_nsec + timeout_milliseconds * 1000000LL;
  deadline.tv_sec += nanoseconds / 1000000000;
  deadline.tv_nsec = nanoseconds % 1000000000;
  sem_timedwait(&handle_, &deadline);
}

int RaiseCallbackPriority() {
  sched_param parameters{};
  sched_getparam(0, &parameters);
  return parameters.sched_priority > 0 ? parameters.sched_priority : SetFifoPriority(kCallbackPriority);
}

bool RaiseWorkerPriority(int callback_priority, double) {
  return SetFifoPriority(std::max(1, callback_priority - 1)) > 0;
}

#endif

void HushStandardError(bool on) {
  static int saved = -1;
  if (on == (saved >= 0)) return;
  std::fflush(stderr);
  if (on) {
    const int sink = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (sink < 0) return;
    saved = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 3);
    if (saved >= 0) dup2(sink, STDERR_FILENO);
    close(sink);
  } else {
    dup2(saved, STDERR_FILENO);
    close(saved);
    saved = -1;
  }
}

void* JackLibrary() {
  static void* const library = []() -> void* {
    for (const char* name : {"libjack.so.0", "libjack.0.dylib", "/usr/local/lib/libjack.0.dylib",
                             "/opt/homebrew/lib/libjack.0.dylib"}) {
      if (void* found = dlopen(name, RTLD_NOW | RTLD_LOCAL)) return found;
    }
    return nullptr;
  }();
  return library;
}

namespace {

void IgnoreAlsaMessage(const char*, int, const char*, int, const char*, ...) {}
void IgnoreJackMessage(const char*) {}

}  // namespace

void SilenceAudioLibraries() {
  if (void* alsa = dlopen("libasound.so.2", RTLD_NOW | RTLD_LOCAL)) {
    int (*set_handler)(decltype(&IgnoreAlsaMessage));
    Bind(alsa, "snd_lib_error_set_handler", set_handler);
    set_handler(IgnoreAlsaMessage);
  }
  if (void* jack = JackLibrary()) {
    for (const char* name : {"jack_set_error_function", "jack_set_info_function"}) {
      void (*set_handler)(decltype(&IgnoreJackMessage));
      Bind(jack, name, set_handler);
      set_handler(IgnoreJackMessage);
    }
  }
}

}  // namespace tautline
