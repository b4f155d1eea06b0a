#pragma once

#include <algorithm>

#include "clock.h"

namespace tautline {

// Tells playing from bouncing, which decides how long the audio thread may wait. Audio thread only.
class Pace {
 public:
  void restart() {
    leadSeconds_ = 0;
    isFirstBlock_ = true;
  }

  // `offline` is the host's own word; `priority` is that of its audio thread.
  void beginBlock(double blockSeconds, bool offline, int priority) {
    const double now = nowSeconds();
    // Not every host says that it bounces, but only a bounce gets far ahead of the clock.
    if (!isFirstBlock_) leadSeconds_ += blockSeconds_ - kClockMargin * (now - blockStartSeconds_);
    leadSeconds_ = std::clamp(leadSeconds_, 0.0, 2 * kBouncingLeadSeconds);
    const bool isAhead = leadSeconds_ > kBouncingLeadSeconds;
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
  // How long an engine may take over this block before the host goes on without it.
  double patienceSeconds() const { return patienceSeconds_; }

 private:
  // Keeps a sound card whose clock runs fast from building up a lead.
  static constexpr double kClockMargin = 1.05;
  // More than hosts render ahead while they play.
  static constexpr double kBouncingLeadSeconds = 0.5;

  double leadSeconds_ = 0;
  double blockSeconds_ = 0;
  double blockStartSeconds_ = 0;
  double patienceSeconds_ = 0;
  bool isFirstBlock_ = true;
  bool mayAwaitLoading_ = false;
};

}  // namespace tautline
