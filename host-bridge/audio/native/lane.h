#pragma once

#include <atomic>
#include <cstdint>

#include "platform.h"
#include "ring.h"

namespace tautline {

// The sample ring from one audio worker to the callback.
class Lane {
 public:
  static constexpr uint32_t kCapacityFrames = 32768;

  // Worker thread.
  void Open(float gain);
  // Waits a while for the ring to hold fewer than `ahead_frames`. Returns how many it lacks.
  uint32_t AwaitDemand(uint32_t ahead_frames);
  // The device frame, modulo 2^32, at which the next frame written will play.
  uint32_t NextFrame() const { return ring_.written() + skew_frames_; }
  void Write(const float* left, const float* right, uint32_t count);
  void FadeOut(uint32_t frames) { gain_step_ = gain_ / frames; }
  bool faded() const { return gain_ <= 0; }

  // Any thread. The callback still plays what the ring holds.
  void Close() { open_ = flowing_ = false; }
  bool CanSupply(uint32_t count) const { return !flowing_ || ring_.Size() >= count; }
  double busy_seconds() const { return busy_seconds_; }

  // Audio callback: adds `count` frames to `mix`. Returns false if the worker was late.
  bool AddTo(StereoFrame* mix, uint32_t count, uint32_t end_frame);
  void Wake();

 private:
  Ring<StereoFrame, kCapacityFrames> ring_;
  Semaphore demand_;
  std::atomic<bool> open_{false};
  // Set once the ring has been full, so that a worker's start is no dropout.
  std::atomic<bool> flowing_{false};
  std::atomic<bool> waiting_{false};
  std::atomic<uint32_t> skew_frames_{0};
  std::atomic<double> busy_seconds_{0};
  double woke_seconds_ = 0;
  float gain_ = 1;
  float gain_step_ = 0;
  StereoFrame last_{0, 0};
};

}  // namespace tautline
