#pragma once

#include "../bridge/system.h"

namespace tautline {

// One engine's claim on a lane. It lapses when the engine's process ends.
struct Seat {
  Lane* lane = nullptr;
  uint32_t generation = 0;

  bool isLive() const { return lane && lane->owner == generation; }
  bool owesBlock() const { return isLive() && lane->answered != lane->requested; }

  // Ends the engine and frees the lane. Fit for the audio thread.
  void release() {
    uint32_t expected = generation;
    if (lane && lane->owner.compare_exchange_strong(expected, 0)) {
      os::wake(lane->requested);
      os::wake(lane->answered);
    }
    lane = nullptr;
  }
};

}  // namespace tautline
