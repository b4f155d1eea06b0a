// What differs between Linux and macOS: semaphores, priorities, libraries and their chatter.
#pragma once

#include <dlfcn.h>

#include <stdexcept>
#include <string>

#ifdef __APPLE__
#include <dispatch/dispatch.h>
#else
#include <semaphore.h>
#endif

namespace tautline {

double MonotonicSeconds();

// Post takes no lock, so an audio callback may call it.
class Semaphore {
 public:
  Semaphore();
  void Post();
  void Wait(int timeout_milliseconds);

 private:
#ifdef __APPLE__
  dispatch_semaphore_t handle_;
#else
  sem_t handle_;
#endif
};

// Makes the calling audio callback real-time unless its host already has. Returns its priority, or 0.
int RaiseCallbackPriority();

// Makes the calling thread real-time, just below the callback. Returns false where that is not allowed.
bool RaiseWorkerPriority(int callback_priority, double period_seconds);

// While on, whatever the process writes to stderr is dropped. Main thread only.
void HushStandardError(bool on);

// Stops ALSA and JACK from printing on their own threads, where HushStandardError cannot cover them.
void SilenceAudioLibraries();

// Null where JACK is not installed.
void* JackLibrary();

template <typename Function>
void Bind(void* library, const char* name, Function& function) {
  function = reinterpret_cast<Function>(dlsym(library, name));
  if (!function) throw std::runtime_error(std::string("the library has no ") + name);
}

}  // namespace tautline
