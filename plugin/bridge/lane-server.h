#pragma once

#include "system.h"

namespace tautline {

// An engine's side of the exchange on one lane.
class LaneServer {
 public:
  LaneServer(Lane& lane, uint32_t generation) : lane_(lane), generation_(generation), seen_(lane.answered) {}

  // Answers the block before, and waits for another. False once the lane is no longer this engine's.
  bool next() {
    if (lane_.owner != generation_) return false;
    lane_.answered = seen_;
    os::wake(lane_.answered);
    while (lane_.requested == seen_ && lane_.owner == generation_) {
      os::waitWhile(lane_.requested, seen_, kOwnerCheckSeconds);
    }
    seen_ = lane_.requested;
    const bool owned = lane_.owner == generation_;
    // The host's audio thread waits for this one, so anything less would be a priority inversion.
    const int priority = owned ? lane_.priority : 0;
    if (priority != priority_) os::setThreadPriority(priority);
    priority_ = priority;
    return owned;
  }

 private:
  // How soon an engine that missed the wake-up sees that its lane was taken away.
  static constexpr double kOwnerCheckSeconds = 1;

  Lane& lane_;
  const uint32_t generation_;
  uint32_t seen_;
  int priority_ = 0;
};

}  // namespace tautline
