// Mirrors ../layout.ts, which says what each value means.
#pragma once

#include <cstdint>

namespace tautline {

constexpr int kModeAlignment = 16;
constexpr int kMaxPorts = 32;
constexpr int kMaxFrames = 256;
constexpr int kMaxBanks = 4096;

enum Row {
  kDisplacement,
  kIncrement,
  kStiffness,
  kLoss,
  kGain,
  kAngle,
  kDecay,
  kDamper,
  kInverseMass,
  kPickup,
  kStretch,
  kForce,
  kPort,
  kKept = kPort + kMaxPorts,
  kRowCount = kKept + 2
};

struct Cells {
  double pitch_ratio, damping, stretch_modulus, tension, free_stretch, stretch_compliance, idle_ports, unused;
  double force[kMaxPorts], free_travel[kMaxPorts], displacement[kMaxPorts], cross_compliance[kMaxPorts];
  double compliance[kMaxPorts][kMaxPorts];
};

struct Settings {
  int32_t mode_count, port_count, driven, reads_increment;
};

// A bank as the loops see it. JavaScript may write anything into `Settings`, so the addon fills this
// with counts that it has bounded.
struct Bank {
  float* rows;
  Cells* cells;
  const float* input;
  float* output;
  int capacity, mode_count, port_count;
  bool driven, reads_increment;
};

constexpr int kMaxTraces = 2;
constexpr int kTraceLength = kMaxFrames / kMaxTraces;
constexpr int kMaxCoastFrames = kTraceLength / 2;

constexpr int kMaxMixes = 16384;

struct MixCells {
  double gains[2], slopes[2], frames, peak;
};

struct Mix {
  MixCells* cells;
  const float* sources[2];
  float* targets[2];
};

constexpr int kLines = 16;
constexpr int kMaxPathFrames = 1 << 24;

struct PathCells {
  double gains[kLines], poles[kLines], walls[kLines], input_weights[kLines], output_weights[kLines];
  double openness, level, target_openness, target_level, smoothing;
};

// The loop bounds the starts and the cursors by `length`.
struct Paths {
  double* waves;
  const int32_t* starts;
  int32_t* cursors;
  PathCells* cells;
  const float* input;
  float* output;
  int length;
};

struct Grid;
struct Coupling;

// One instruction set's build of loops.cc.
struct Loops {
  const char* name;
  void (*retune)(const Bank&);
  void (*predict)(const Bank&);
  void (*step)(const Bank&, int frame);
  void (*ring)(const Bank&, int frames);
  void (*predict_grid)(const Grid&);
  void (*step_grid)(const Grid&, int frame);
  void (*ring_grid)(const Grid&, int frames);
  void (*coast)(const Bank&, float* traces, int from, int frames, bool again);
  void (*mix)(const Mix&, int frames);
  void (*pull)(const Bank&, float* source, int frames);
  void (*reflect)(const Paths&, int frames);
  void (*predict_coupled)(const Bank&, const Coupling&);
  void (*step_coupled)(const Bank&, const Coupling&, int frame);
  void (*ring_coupled)(const Bank&, const Coupling&, int frames);
};

}  // namespace tautline
