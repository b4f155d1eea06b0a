#include "lane.h"

#include <algorithm>
#include <cmath>

namespace tautline {
namespace {

// Short enough that a worker notices when it is told to end while the device is away.
constexpr int kWaitMilliseconds = 50;

// A late lane sinks to zero in about a millisecond, which clicks less than a step.
constexpr float kDropoutDecay = 0.98f;
constexpr float kInaudible = 1e-9f;

}  // namespace

void Lane::Open(float gain) {
  gain_ = gain;
  gain_step_ = 0;
  open_ = true;
}

uint32_t Lane::AwaitDemand(uint32_t ahead_frames) {
  // Announced before the ring is looked at, so that no wake-up is missed in between.
  waiting_ = true;
  if (ring_.Size() >= ahead_frames) {
    flowing_ = open_.load();
    demand_.Wait(kWaitMilliseconds);
  }
  waiting_ = false;
  woke_seconds_ = MonotonicSeconds();
  return ahead_frames - std::min(ahead_frames, ring_.Size());
}

void Lane::Write(const float* left, const float* right, uint32_t count) {
  count = std::min(count, ring_.Space());
  for (uint32_t i = 0; i < count; i++) {
    gain_ = std::max(0.0f, gain_ - gain_step_);
    ring_.Slot(i) = {left[i] * gain_, right[i] * gain_};
  }
  ring_.Publish(count);
  busy_seconds_ = busy_seconds_ + MonotonicSeconds() - woke_seconds_;
}

bool Lane::AddTo(StereoFrame* mix, uint32_t count, uint32_t end_frame) {
  const uint32_t ready = std::min(count, ring_.Size());
  const bool has_tail = std::abs(last_.left) + std::abs(last_.right) > kInaudible;
  for (uint32_t i = 0; i < (has_tail ? count : ready); i++) {
    last_ = i < ready ? ring_.Peek(i) : StereoFrame{last_.left * kDropoutDecay, last_.right * kDropoutDecay};
    mix[i].left += last_.left;
    mix[i].right += last_.right;
  }
  ring_.Consume(ready);
  skew_frames_ = end_frame - ring_.read();
  return ready == count || !flowing_;
}

void Lane::Wake() {
  if (waiting_.exchange(false)) demand_.Post();
}

}  // namespace tautline
