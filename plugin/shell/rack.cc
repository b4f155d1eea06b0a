#include "rack.h"

#include <utility>

namespace tautline {
namespace {

// As in `tautline play`: long enough for a held chord to make its point.
constexpr double kRingOutSeconds = 10;
constexpr double kFadeSeconds = 0.25;
constexpr double kInputCrossfadeSeconds = 0.02;
// A wake-up may be missed when a process ends, so a wait looks up this often.
constexpr double kOwnerCheckSeconds = 0.02;

}  // namespace

void Rack::reset(double sampleRateHertz) {
  sampleRateHertz_ = sampleRateHertz;
  pendingFlags_ |= kReset;
  midi_.forgetPostponed();
  playing_.isQuiet = true;
  playing_.input.jump(1);
  for (Player& player : retired_) player.seat.release();
}

const Lane* Rack::render(const Piece& piece) {
  if (pace_.mayAwaitLoading() && (isStalled() || !supervisor_.isSettled())) {
    // The supervisor ends a stall by ending the process.
    while (isStalled()) sleepSeconds(0.001);
    supervisor_.awaitSettled();
    pace_.excuseWait();
  }
  const bool stalled = isStalled();
  if (!stalled) adopt(supervisor_.takeEngine());
  const uint32_t end = piece.start + piece.frames;
  if (stalled || !playing_.seat.isLive()) {
    midi_.postpone(end, piece.isLast);
    return nullptr;
  }

  Lane& lane = *playing_.seat.lane;
  if (midi_.takeOverflow()) pendingFlags_ |= kReset;
  lane.header[kEventWordCount] = midi_.take(piece.start, end, piece.isLast, lane.events);
  int flags = std::exchange(pendingFlags_, 0);
  for (Player& player : retired_) {
    if (player.isQuiet || player.output.value() == 0) player.seat.release();
    if (!player.seat.isLive()) continue;
    if (!(flags & kHasTail)) {
      for (float* channel : lane.tail) std::fill_n(channel, piece.frames, 0.0f);
    }
    flags |= kHasTail;
    ringOut(player, piece, lane);
  }
  return exchange(playing_, piece, flags) ? &lane : nullptr;
}

bool Rack::isStalled() {
  if (!wasLate_) return false;
  if (playing_.seat.owesBlock()) return true;
  for (const Player& player : retired_) {
    if (player.seat.owesBlock()) return true;
  }
  wasLate_ = false;
  supervisor_.setStalled(false);
  return false;
}

void Rack::adopt(Seat seat) {
  if (!seat.lane) return;
  const bool isSounding = playing_.seat.isLive() && !playing_.isQuiet;
  if (isSounding) {
    retired_[kRetiredCount - 1].seat.release();
    for (int index = kRetiredCount - 1; index > 0; index--) {
      retired_[index] = retired_[index - 1];
      retired_[index].framesToFade = 0;
    }
    retired_[0] = playing_;
    retired_[0].framesToFade = kRingOutSeconds * sampleRateHertz_;
    retired_[0].input.aim(0, kInputCrossfadeSeconds * sampleRateHertz_);
    retired_[0].output.jump(1);
  } else {
    playing_.seat.release();
  }
  // Input that is already sounding would strike the new engine with a step.
  playing_.input.jump(playing_.isQuiet ? 1 : 0);
  playing_.input.aim(1, kInputCrossfadeSeconds * sampleRateHertz_);
  playing_.seat = seat;
  playing_.isQuiet = true;
  pendingFlags_ |= kTakeOver;
}

// A replaced engine hears the same messages as its successor, so that its notes still end.
void Rack::ringOut(Player& player, const Piece& piece, Lane& successor) {
  Lane& lane = *player.seat.lane;
  lane.header[kEventWordCount] = successor.header[kEventWordCount];
  std::copy_n(successor.events, successor.header[kEventWordCount], lane.events);
  if (!exchange(player, piece, kRetiring)) return;
  if (player.framesToFade <= 0) player.output.aim(0, kFadeSeconds * sampleRateHertz_);
  player.framesToFade -= piece.frames;
  for (uint32_t frame = 0; frame < piece.frames; frame++) {
    const float gain = player.output.next();
    for (int channel = 0; channel < 2; channel++)
      successor.tail[channel][frame] += gain * lane.audio[channel][frame];
  }
}

bool Rack::exchange(Player& player, const Piece& piece, int flags) {
  Lane& lane = *player.seat.lane;
  lane.priority = piece.priority;
  lane.header[kFrames] = piece.frames;
  lane.header[kFlags] = flags | (pace_.isLive() ? kLive : 0);
  std::copy_n(piece.settings, kSettingCount, lane.settings);
  for (uint32_t frame = 0; piece.inputs && frame < piece.frames; frame++) {
    const float gain = player.input.next();
    for (int channel = 0; channel < 2; channel++) {
      lane.audio[channel][frame] = gain * piece.inputs[channel][piece.start + frame];
    }
  }
  const uint32_t request = ++lane.requested;
  os::wake(lane.requested);

  // Once one engine is late the rest still get their messages, but the host waits no longer.
  const double deadline = nowSeconds() + (wasLate_ ? 0 : pace_.patienceSeconds());
  while (lane.answered != request && player.seat.isLive()) {
    const double secondsLeft = deadline - nowSeconds();
    if (secondsLeft <= 0) {
      wasLate_ = true;
      supervisor_.setStalled(true);
      return false;
    }
    os::waitWhile(lane.answered, request - 1, std::min(secondsLeft, kOwnerCheckSeconds));
  }
  if (!player.seat.isLive()) return false;
  player.isQuiet = lane.header[kQuiet] != 0;
  return true;
}

}  // namespace tautline
