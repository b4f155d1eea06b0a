#pragma once

#include <algorithm>
#include <cmath>

#include "clock.h"

namespace tautline {

// Tells playing from bouncing, which decides how long the audio thread may wait, and whether notes may be
// shed. Audio thread only.
class Pace {
 public:
  void restart() {
    leadSeconds_ = 0;
    driftSeconds_ = 0;
    steadySeconds_ = 0;
    keepsTime_ = false;
    isFirstBlock_ = true;
  }

  // `offline` is the host's own word; `priority` is that of its audio thread.
  void beginBlock(double blockSeconds, bool offline, int priority, double now = nowSeconds()) {
    // Not every host says that it bounces, but only a bounce gets far ahead of the clock.
    if (!isFirstBlock_) leadSeconds_ += blockSeconds_ - kClockMargin * (now - blockStartSeconds_);
    leadSeconds_ = std::clamp(leadSeconds_, 0.0, 2 * kBouncingLeadSeconds);
    const bool isAhead = leadSeconds_ > kBouncingLeadSeconds;
    if (!isFirstBlock_) followDrift(now - blockStartSeconds_);
    if (offline) {
      keepsTime_ = false;
      steadySeconds_ = 0;
    }
    isLive_ = !offline && !isAhead && (priority > 0 || keepsTime_);
    // LV2 shows its parameters only with the first block, which therefore still belongs to start-up.
    mayAwaitLoading_ = offline || (priority == 0 && (isAhead || isFirstBlock_));
    const double patience = offline ? 10 : priority > 0 ? 0.1 : isAhead ? 2 : 0.5;
    patienceSeconds_ = patience + blockSeconds;
    blockSeconds_ = blockSeconds;
    blockStartSeconds_ = now;
    isFirstBlock_ = false;
  }

  // Time spent waiting for an engine to load says nothing about the host.
  void excuseWait() { blockStartSeconds_ = nowSeconds(); }

  bool mayAwaitLoading() const { return mayAwaitLoading_; }
  // Being slow does not tell, since a bounce may be slower than the clock too. It takes a real-time thread,
  // or a host that has been seen to keep time.
  bool isLive() const { return isLive_; }
  // How long an engine may take over this block before the host goes on without it.
  double patienceSeconds() const { return patienceSeconds_; }

 private:
  // Keeps a sound card whose clock runs fast from building up a lead.
  static constexpr double kClockMargin = 1.05;
  // More than hosts render ahead while they play.
  static constexpr double kBouncingLeadSeconds = 0.5;

  // No bounce stays this close to the clock for this long.
  static constexpr double kSteadyDriftSeconds = 0.01;
  static constexpr double kSteadySeconds = 2;
  // A host that has fallen behind may hurry to refill its buffers, but by no more than this.
  static constexpr double kCatchUpSeconds = 0.1;

  void followDrift(double elapsedSeconds) {
    longestBlockSeconds_ = std::max(blockSeconds_, steadySeconds_ > 0 ? longestBlockSeconds_ : 0);
    driftSeconds_ += blockSeconds_ - elapsedSeconds;
    const double slack = 2 * longestBlockSeconds_;
    if (keepsTime_) {
      driftSeconds_ = std::max(0.0, driftSeconds_ - (kClockMargin - 1) * elapsedSeconds);
      keepsTime_ = driftSeconds_ < kCatchUpSeconds + slack;
    } else if (std::abs(driftSeconds_) < kSteadyDriftSeconds + slack) {
      steadySeconds_ += blockSeconds_;
      // Long blocks blur the drift, so they must keep time for longer.
      keepsTime_ = steadySeconds_ > std::max(kSteadySeconds, 50 * slack);
    } else {
      driftSeconds_ = 0;
      steadySeconds_ = 0;
    }
  }

  double leadSeconds_ = 0;
  // How far the sound has got ahead of the clock.
  double driftSeconds_ = 0;
  double steadySeconds_ = 0;
  double longestBlockSeconds_ = 0;
  double blockSeconds_ = 0;
  double blockStartSeconds_ = 0;
  double patienceSeconds_ = 0;
  bool isFirstBlock_ = true;
  bool mayAwaitLoading_ = false;
  bool keepsTime_ = false;
  bool isLive_ = false;
};

}  // namespace tautline
