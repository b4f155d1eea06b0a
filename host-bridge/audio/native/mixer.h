#pragma once

#include <atomic>
#include <cstdint>

#include "device-clock.h"
#include "lane.h"
#include "ring.h"

namespace tautline {

// Sums the workers' lanes for the device. There is one in the process, shared by all its threads.
//
// Workers keep AheadFrames() ready, one period by default. An event stamped during one period is rendered
// when the next begins and plays in the one after, so it sounds LatencyFrames() after its stamp.
class Mixer {
 public:
  static constexpr uint32_t kLaneCount = 32;

  static Mixer& Shared();

  // Main thread, while no stream runs. `block_frames` 0 follows the device.
  void Configure(double sample_rate_hertz, uint32_t block_frames, uint32_t buffer_blocks, bool regular);
  uint32_t AheadFrames() const;
  uint32_t LatencyFrames() const { return AheadFrames() + clock.period_frames(); }
  uint32_t block_frames() const { return block_frames_; }
  void FadeOut(double seconds) { fade_step_ = 1 / (seconds * clock.sample_rate_hertz()); }

  // Audio callback: writes `count` interleaved frames of one or two channels. Never waits.
  void Pull(float* output, uint32_t count, int channels, bool device_underflow);
  bool CanSupply(uint32_t count) const;

  DeviceClock clock;
  Lane lanes[kLaneCount];
  // What the device got, for the recorder: over ten seconds at 48 kHz, in case the main thread is held up.
  Ring<StereoFrame, 1 << 19> tap;
  std::atomic<bool> tapping{false};
  std::atomic<uint32_t> tap_lost_frames{0};
  std::atomic<uint32_t> late_blocks{0};
  std::atomic<uint32_t> device_underflows{0};
  std::atomic<int> callback_priority{0};

 private:
  static constexpr uint32_t kChunkFrames = 512;

  Mixer() {}
  void LimitAndFade(uint32_t count);
  void Tap(uint32_t count);

  std::atomic<uint32_t> block_frames_{0};
  std::atomic<uint32_t> buffer_blocks_{2};
  std::atomic<double> fade_step_{0};
  double fade_gain_ = 1;
  double limiter_gain_ = 1;
  StereoFrame mix_[kChunkFrames];
};

}  // namespace tautline
