// The twin of ../coast.ts.
#pragma once

#include "ring.h"

namespace tautline {
namespace {

constexpr int kCoastVectors = 4;
// The sums for the output and for each trace, with room to fold whole vectors of them.
typedef Vector CoastSums[1 + kMaxTraces][kMaxCoastFrames + kLanes];

template <int width, int traces, bool reads_increment>
TAUTLINE_INLINE void CoastTile(const Bank& bank, const int* ports, int first, int frames, int start,
                               CoastSums& sums) {
  Vector displacement[width], increment[width], stiffness[width], loss[width], pickup[width],
      shapes[traces][width];
  for (int i = 0; i < width; i++) {
    RowOf(bank, kKept)[first + i] = displacement[i] = RowOf(bank, start)[first + i];
    RowOf(bank, kKept + 1)[first + i] = increment[i] = RowOf(bank, start + 1)[first + i];
    stiffness[i] = RowOf(bank, kStiffness)[first + i];
    loss[i] = RowOf(bank, kLoss)[first + i];
    pickup[i] = RowOf(bank, kPickup)[first + i];
    for (int trace = 0; trace < traces; trace++)
      shapes[trace][i] = RowOf(bank, kPort + ports[trace])[first + i];
  }
  for (int frame = 0;; frame++) {
#pragma GCC unroll 2
    for (int trace = 0; trace < traces; trace++) {
      Vector sum = first ? sums[1 + trace][frame] : Vector{};
#pragma GCC unroll 4
      for (int i = 0; i < width; i++) sum += shapes[trace][i] * displacement[i];
      sums[1 + trace][frame] = sum;
    }
    if (frame == frames) break;
    Vector sum = first ? sums[0][frame] : Vector{};
#pragma GCC unroll 4
    for (int i = 0; i < width; i++) {
      increment[i] -= loss[i] * increment[i];
      increment[i] -= stiffness[i] * displacement[i];
      displacement[i] += increment[i];
      sum += pickup[i] * (reads_increment ? increment[i] : displacement[i]);
    }
    sums[0][frame] = sum;
  }
  for (int i = 0; i < width; i++) {
    RowOf(bank, kDisplacement)[first + i] = displacement[i];
    RowOf(bank, kIncrement)[first + i] = increment[i];
  }
}

template <int traces, bool reads_increment>
void CoastTiles(const Bank bank, const int* ports, int frames, int start, CoastSums& sums) {
  const int count = VectorCount(bank);
  for (int first = 0, tiles = (count + kCoastVectors - 1) / kCoastVectors; tiles > 0; tiles--) {
    const int width = (count - first) / tiles;
    if (width == 4) CoastTile<4, traces, reads_increment>(bank, ports, first, frames, start, sums);
    if (width == 3) CoastTile<3, traces, reads_increment>(bank, ports, first, frames, start, sums);
    if (width == 2) CoastTile<2, traces, reads_increment>(bank, ports, first, frames, start, sums);
    if (width == 1) CoastTile<1, traces, reads_increment>(bank, ports, first, frames, start, sums);
    first += width;
  }
}

// Sums the lanes of `count` vectors, or with none gives zeros.
void WriteSums(Vector* sums, int count, float* target) {
  for (int at = count; sums && at % kLanes; at++) sums[at] = Vector{};
  for (int at = 0; at < count; at += kLanes) {
    const Vector folded = sums ? FoldAll<kLanes>(sums + at) : Vector{};
    if (at + kLanes <= count) {
      __builtin_memcpy(target + at, &folded, sizeof folded);
    } else {
      for (int lane = 0; lane < count - at; lane++) target[at + lane] = folded[lane];
    }
  }
}

void Coast(const Bank& bank, float* traces, int from, int frames, bool again) {
  int ports[kMaxPorts] = {0};
  const int count = ListPorts(bank, ports), start = again ? kKept : kDisplacement;
  CoastSums sums;
  const auto run = count > 1 ? (bank.reads_increment ? CoastTiles<2, true> : CoastTiles<2, false>)
                             : (bank.reads_increment ? CoastTiles<1, true> : CoastTiles<1, false>);
  run(bank, ports, frames, start, sums);
  const bool moves = bank.mode_count > 0;
  WriteSums(moves ? sums[0] : nullptr, frames, bank.output + from);
  for (int trace = 0; trace < kMaxTraces; trace++) {
    WriteSums(moves && trace < count ? sums[1 + trace] : nullptr, frames + 1, traces + trace * kTraceLength);
  }
}

}  // namespace
}  // namespace tautline
