#pragma once

#include <atomic>
#include <cstdint>

namespace tautline {

// Counts the frames a device has taken, learns how many it takes at once, and maps the time of day to
// its frames. The count carries on from one stream to the next.
class DeviceClock {
 public:
  // Call while no stream runs. A `regular` device has a known period, which need not be learnt.
  void Restart(double sample_rate_hertz, bool regular);

  // Any thread. PortAudio hands a long JACK period over in pieces, so the callback cannot see its length.
  void SetServerPeriod(uint32_t frames) { server_period_frames_ = frames; }

  // Audio callback: the device takes `count` frames at `now_seconds`.
  void Advance(uint32_t count, double now_seconds);

  int64_t frames() const { return frames_; }
  uint32_t period_frames() const { return period_frames_; }
  double sample_rate_hertz() const { return sample_rate_hertz_; }

  // Runs through the frames of the latest period until the device takes the next.
  double FrameAt(double seconds) const;

 private:
  void LearnPeriod(uint32_t burst_frames);

  std::atomic<int64_t> frames_{0};
  std::atomic<uint32_t> period_frames_{0};
  std::atomic<uint32_t> server_period_frames_{0};
  std::atomic<double> sample_rate_hertz_{48000};
  std::atomic<double> origin_seconds_{0};
  bool regular_ = false;
  double previous_seconds_ = 0;
  uint32_t burst_frames_ = 0;
  uint32_t long_burst_frames_ = 0;
  int long_burst_score_ = 0;
};

}  // namespace tautline
