#pragma once

#include <atomic>
#include <string>
#include <vector>

#include "portaudio-abi.h"

namespace tautline {

struct OutputDevice {
  int index;
  std::string name;
  std::string host;
  int channels;
  double sample_rate_hertz;
  double latency_seconds;
  bool is_default;
};

// One initialised PortAudio library and at most one stream, fed by the mixer. Main thread only.
// Failures throw std::runtime_error.
class PortAudioOutput {
 public:
  explicit PortAudioOutput(const std::string& library_name);

  std::string LibraryPath() const;
  std::vector<OutputDevice> Devices() const;
  // Returns the latency that the device reports, in seconds. `block_frames` 0 leaves the size to the host.
  double Start(int device, double sample_rate_hertz, int block_frames, double latency_seconds, bool jack);
  bool Active() const { return !closed_ && stream_ && api_.is_active(stream_) == 1; }
  // Returns false if the library is stuck on a dead device. This copy of it can then not be used again.
  // A second call does nothing, and gives the same answer.
  bool Close();

 private:
  // Outlives its stream, because a stream that would not close may yet call back.
  struct CallbackState {
    int channels;
    bool jack;
    bool started = false;
    std::atomic<bool> disowned{false};
  };

  static int Callback(const void*, void* output, unsigned long frames, const void*, unsigned long flags,
                      void* user);
  void Check(int error) const;
  bool Release();

  portaudio::Api api_;
  const int servers_lost_before_;
  void* stream_ = nullptr;
  CallbackState* state_ = nullptr;
  bool closed_ = false;
  bool released_ = false;
};

}  // namespace tautline
