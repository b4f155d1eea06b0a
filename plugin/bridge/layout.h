// The memory that a plugin instance shares with its Node process, and with nothing else.
#pragma once

#include <atomic>
#include <cstdint>

namespace tautline {

// Raise it with any change to this file or to the requests in plugin/node/requests.ts.
constexpr int kProtocolVersion = 1;

// Where the Node process finds the control socket and the memory.
constexpr int kControlDescriptor = 3;
constexpr int kMemoryDescriptor = 4;

// One engine playing, two ringing out and one being built.
constexpr int kLaneCount = 4;
// A longer block is exchanged in pieces.
constexpr uint32_t kLaneFrames = 1024;
constexpr uint32_t kEventWords = 65536;
constexpr uint32_t kEngineStateLength = 16384;

constexpr int kMacroCount = 8;
// The parameters that an engine follows: the macros, then these.
enum Setting { kBendRangeSetting = kMacroCount, kMpeSetting, kSettingCount };

// Mirrored in plugin/node/lane.ts.
enum Header { kFrames, kEventWordCount, kFlags, kQuiet, kHeaderLength };
// With kLive the host plays in real time, so the engine may shed notes to keep up.
enum Flag { kTakeOver = 1, kReset = 2, kRetiring = 4, kHasTail = 8, kLive = 16 };

using Signal = std::atomic<uint32_t>;
static_assert(Signal::is_always_lock_free && sizeof(Signal) == sizeof(uint32_t));

// One engine's exchange. From a rise of `requested` until `answered` equals it, the rest is the engine's.
struct Lane {
  // The generation of the engine that may use the lane; 0 when it is free.
  alignas(64) Signal owner;
  Signal requested;
  Signal answered;
  // Of the host's audio thread, for the engine's thread to match.
  int32_t priority;
  int32_t header[kHeaderLength];
  float settings[kSettingCount];
  // The input on the way in, the wet signal on the way out.
  float audio[2][kLaneFrames];
  // What earlier engines still ring with, to be limited together with this one.
  float tail[2][kLaneFrames];
  // For each message: its frame, its length, then a word for each byte.
  int32_t events[kEventWords];
};

struct SharedMemory {
  Lane lanes[kLaneCount];
  // Kept up to date by the playing engine for its successor, which may be in a later process.
  double engineState[kEngineStateLength];
  float appliedSettings[kSettingCount];
};

}  // namespace tautline
