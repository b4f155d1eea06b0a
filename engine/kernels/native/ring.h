// The twin of ../ring.ts.
#pragma once

#include <initializer_list>

#include "coupled.h"

namespace tautline {
namespace {

// Enough independent recurrences to hide the latency of one.
constexpr int kTileVectors = kLanes == 16 ? 5 : 4;

// Keeps `width` vectors of modes in registers for the whole block.
template <int width, bool driven, bool reads_increment>
TAUTLINE_INLINE void RingTile(const Bank& bank, int first, int frames, Vector* sums) {
  Vector displacement[width], increment[width], stiffness[width], loss[width], pickup[width], drive[width];
  for (int i = 0; i < width; i++) {
    displacement[i] = RowOf(bank, kDisplacement)[first + i];
    increment[i] = RowOf(bank, kIncrement)[first + i];
    stiffness[i] = RowOf(bank, kStiffness)[first + i];
    loss[i] = RowOf(bank, kLoss)[first + i];
    pickup[i] = RowOf(bank, kPickup)[first + i];
    drive[i] = RowOf(bank, kGain)[first + i] * RowOf(bank, kPort)[first + i];
  }
  // With many voices, the next tile's rows have left the nearest cache since the last block.
  for (int i = width; i < 2 * width; i++) {
    for (const int row : {kDisplacement, kIncrement, kStiffness, kLoss, kPickup})
      __builtin_prefetch(RowOf(bank, row) + first + i);
    if (driven)
      for (const int row : {kGain, kPort}) __builtin_prefetch(RowOf(bank, row) + first + i);
  }
  const float* const input = bank.input;
  const Vector none{};
  const Vector* earlier = first == 0 ? &none : sums;
  for (int frame = 0; frame < frames; frame++, earlier += first != 0) {
    Vector sum = *earlier;
#pragma GCC unroll 5
    for (int i = 0; i < width; i++) {
      increment[i] -= loss[i] * increment[i];
      if (driven) increment[i] += drive[i] * input[frame];
      increment[i] -= stiffness[i] * displacement[i];
      displacement[i] += increment[i];
      sum += pickup[i] * (reads_increment ? increment[i] : displacement[i]);
    }
    sums[frame] = sum;
  }
  for (int i = 0; i < width; i++) {
    RowOf(bank, kDisplacement)[first + i] = displacement[i];
    RowOf(bank, kIncrement)[first + i] = increment[i];
  }
}

template <int most, bool driven, bool reads_increment>
TAUTLINE_INLINE void RingTileOf(int width, const Bank& bank, int first, int frames, Vector* sums) {
  if (width == most) {
    RingTile<most, driven, reads_increment>(bank, first, frames, sums);
  } else if constexpr (most > 1) {
    RingTileOf<most - 1, driven, reads_increment>(width, bank, first, frames, sums);
  }
}

template <bool driven, bool reads_increment>
void RingLinear(const Bank& bank, int frames) {
  Vector sums[kMaxFrames];
  const int count = VectorCount(bank);
  // Tiles of nearly equal width, since a narrow one takes as long as one of three vectors.
  for (int first = 0, tiles = (count + kTileVectors - 1) / kTileVectors; tiles > 0; tiles--) {
    const int width = (count - first) / tiles;
    RingTileOf<kTileVectors, driven, reads_increment>(width, bank, first, frames, sums);
    first += width;
  }
  for (int frame = count ? frames : 0; frame < frames || frame % kLanes; frame++) sums[frame] = Vector{};
  for (int frame = 0; frame < frames; frame += kLanes) {
    *reinterpret_cast<Vector*>(bank.output + frame) = FoldAll<kLanes>(sums + frame);
  }
}

template <int ports>
void RingStretched(const Bank& bank, int frames) {
  Cells& cells = *bank.cells;
  const double modulus = cells.stretch_modulus;
  Pass<ports, true, false>(bank, 0);
  for (int frame = 0; frame < frames; frame++) {
    double stretch = cells.free_stretch;
    if (ports) {
      cells.force[0] = bank.input[frame];
      stretch += cells.cross_compliance[0] * cells.force[0];
    }
    cells.tension = modulus * stretch / (1 + modulus * cells.stretch_compliance);
    Pass<ports, true, true>(bank, frame);
  }
}

void Ring(const Bank& bank, int frames) {
  if (bank.cells->stretch_modulus > 0) {
    bank.driven ? RingStretched<1>(bank, frames) : RingStretched<0>(bank, frames);
  } else if (bank.driven) {
    bank.reads_increment ? RingLinear<true, true>(bank, frames) : RingLinear<true, false>(bank, frames);
  } else {
    bank.reads_increment ? RingLinear<false, true>(bank, frames) : RingLinear<false, false>(bank, frames);
  }
}

}  // namespace
}  // namespace tautline
