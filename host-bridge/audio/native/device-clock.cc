#include "device-clock.h"

#include <algorithm>

namespace tautline {
namespace {

constexpr uint32_t kMaxPeriodFrames = 8192;

// A burst longer than the period scores kLongBurstScore and any other takes one off. The period grows at
// kGrowScore, so filling the device at the start or catching up after one stall adds no latency.
constexpr int kLongBurstScore = 16;
constexpr int kGrowScore = 64;

// Follows the drift between the two clocks, and little of the callback's jitter.
constexpr double kDriftShare = 0.02;

}  // namespace

void DeviceClock::Restart(double sample_rate_hertz, bool regular) {
  sample_rate_hertz_ = sample_rate_hertz;
  regular_ = regular;
  period_frames_ = 0;
  previous_seconds_ = 0;
  burst_frames_ = 0;
  long_burst_score_ = 0;
}

void DeviceClock::Advance(uint32_t count, double now_seconds) {
  const double rate = sample_rate_hertz_;
  const bool first = period_frames_ == 0;
  const uint32_t known_frames = regular_ ? std::max<uint32_t>(count, server_period_frames_) : count;
  if (regular_ || first) period_frames_ = std::min(known_frames, kMaxPeriodFrames);
  // A long period is often taken as several blocks in quick succession.
  const bool whole_period = regular_ && count == known_frames;
  const bool starts_burst = whole_period || now_seconds - previous_seconds_ > 0.25 * count / rate;
  if (starts_burst) {
    if (!regular_) LearnPeriod(burst_frames_);
    burst_frames_ = 0;
    // A callback is never early, so the earliest one is the best guide; a very late one means lost time.
    const double lateness = now_seconds - frames_ / rate - origin_seconds_;
    const bool jump = first || lateness < 0 || lateness > period_frames_ / rate;
    origin_seconds_ = origin_seconds_ + (jump ? 1 : kDriftShare) * lateness;
  }
  burst_frames_ += count;
  previous_seconds_ = now_seconds;
  frames_ += count;
}

void DeviceClock::LearnPeriod(uint32_t burst_frames) {
  if (burst_frames <= period_frames_) {
    long_burst_score_ = std::max(0, long_burst_score_ - 1);
    return;
  }
  long_burst_frames_ = long_burst_score_ == 0 ? burst_frames : std::min(long_burst_frames_, burst_frames);
  long_burst_score_ += kLongBurstScore;
  if (long_burst_score_ < kGrowScore) return;
  period_frames_ = std::min(long_burst_frames_, kMaxPeriodFrames);
  long_burst_score_ = 0;
}

double DeviceClock::FrameAt(double seconds) const {
  // A stalled device must not push events into the far future.
  return std::min((seconds - origin_seconds_) * sample_rate_hertz_,
                  static_cast<double>(frames_ + period_frames_));
}

}  // namespace tautline
