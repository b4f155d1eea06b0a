#include "mixer.h"

#include <algorithm>
#include <cmath>

namespace tautline {
namespace {

// Slow enough not to follow the waveform of a low note.
constexpr double kLimiterReleaseSeconds = 0.3;

}  // namespace

Mixer& Mixer::Shared() {
  // Never destroyed: a callback may still run while the process exits.
  static Mixer* const mixer = new Mixer;
  return *mixer;
}

void Mixer::Configure(double sample_rate_hertz, uint32_t block_frames, uint32_t buffer_blocks, bool regular) {
  clock.Restart(sample_rate_hertz, regular);
  block_frames_ = block_frames;
  buffer_blocks_ = buffer_blocks;
}

uint32_t Mixer::AheadFrames() const {
  const uint32_t block = std::max(block_frames(), clock.period_frames());
  return std::min(block * (buffer_blocks_ - 1), Lane::kCapacityFrames);
}

bool Mixer::CanSupply(uint32_t count) const {
  return std::all_of(lanes, lanes + kLaneCount, [count](const Lane& lane) { return lane.CanSupply(count); });
}

void Mixer::Pull(float* output, uint32_t count, int channels, bool device_underflow) {
  const uint32_t start_frame = static_cast<uint32_t>(clock.frames());
  clock.Advance(count, MonotonicSeconds());
  bool in_time = true;
  for (uint32_t done = 0; done < count; done += kChunkFrames) {
    const uint32_t chunk = std::min(kChunkFrames, count - done);
    std::fill_n(mix_, chunk, StereoFrame{0, 0});
    for (Lane& lane : lanes) in_time &= lane.AddTo(mix_, chunk, start_frame + done + chunk);
    LimitAndFade(chunk);
    if (tapping) Tap(chunk);
    for (uint32_t i = 0; i < chunk; i++) {
      if (channels == 1) {
        *output++ = 0.5f * (mix_[i].left + mix_[i].right);
      } else {
        *output++ = mix_[i].left;
        *output++ = mix_[i].right;
      }
    }
  }
  if (!in_time) late_blocks++;
  if (device_underflow) device_underflows++;
  for (Lane& lane : lanes) lane.Wake();
}

// Each engine limits itself, so the limiter acts only where several are loud together.
void Mixer::LimitAndFade(uint32_t count) {
  const double release = 1 / (kLimiterReleaseSeconds * clock.sample_rate_hertz());
  const double fade_step = fade_step_;
  for (uint32_t i = 0; i < count; i++) {
    const double peak = std::max(std::abs(mix_[i].left), std::abs(mix_[i].right));
    limiter_gain_ += release * (1 - limiter_gain_);
    if (peak * limiter_gain_ > 1) limiter_gain_ = 1 / peak;
    fade_gain_ = std::max(0.0, fade_gain_ - fade_step);
    const double gain = limiter_gain_ * fade_gain_ * fade_gain_;
    mix_[i] = {static_cast<float>(mix_[i].left * gain), static_cast<float>(mix_[i].right * gain)};
  }
}

void Mixer::Tap(uint32_t count) {
  if (tap.Space() < count) {
    tap_lost_frames += count;
    return;
  }
  for (uint32_t i = 0; i < count; i++) tap.Slot(i) = mix_[i];
  tap.Publish(count);
}

}  // namespace tautline
