#pragma once

#include "midi-queue.h"
#include "pace.h"
#include "ramp.h"
#include "supervisor.h"

namespace tautline {

// A stretch of the host's block that fits a lane.
struct Piece {
  // Null for the instrument.
  const float* const* inputs;
  uint32_t start, frames;
  bool isLast;
  int priority;
  const float* settings;
};

// The audio thread's engines: the one that plays, and those it replaced, which ring out.
class Rack {
 public:
  Rack(Supervisor& supervisor, MidiQueue& midi, Pace& pace)
      : supervisor_(supervisor), midi_(midi), pace_(pace) {}

  // The next piece starts from silence and power-on controllers.
  void reset(double sampleRateHertz);

  // The lane that holds the wet signal, or null when no engine gave one.
  const Lane* render(const Piece& piece);

 private:
  struct Player {
    Seat seat;
    Ramp input, output;
    double framesToFade = 0;
    bool isQuiet = true;
  };

  static constexpr int kRetiredCount = kLaneCount - 2;

  bool isStalled();
  void adopt(Seat seat);
  void ringOut(Player& player, const Piece& piece, Lane& successor);
  bool exchange(Player& player, const Piece& piece, int flags);

  Supervisor& supervisor_;
  MidiQueue& midi_;
  Pace& pace_;
  double sampleRateHertz_ = 0;
  Player playing_;
  // Newest first.
  Player retired_[kRetiredCount];
  bool wasLate_ = false;
  int pendingFlags_ = 0;
};

}  // namespace tautline
