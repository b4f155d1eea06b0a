// The twin of ../retune.ts.
#pragma once

#include "vector.h"

namespace tautline {
namespace {

constexpr float kFadeStartRadians = 0.85f * 3.14159265f;
constexpr float kFadeEndRadians = 0.95f * 3.14159265f;
constexpr float kFadeFloor = 1e-3f;
constexpr float kFadedNepers = 0.05f;
constexpr float kMaxNepers = 4;

// Taylor series, good to single precision up to a quarter turn.
TAUTLINE_INLINE Vector Sine(Vector x) {
  const Vector square = x * x;
  Vector series = 1 - square * (1.f / 110);
  series = 1 - square * (1.f / 72) * series;
  series = 1 - square * (1.f / 42) * series;
  series = 1 - square * (1.f / 20) * series;
  return x - x * square * (1.f / 6) * series;
}

// 1 - exp(-x) with no cancellation: the series at x / 16, then four doublings.
TAUTLINE_INLINE Vector Shrink(Vector x) {
  x *= 1.f / 16;
  Vector shrink = x * (1 - x * 0.5f * (1 - x * (1.f / 3) * (1 - x * 0.25f * (1 - x * 0.2f))));
  for (int doubling = 0; doubling < 4; doubling++) shrink *= 2 - shrink;
  return shrink;
}

void Retune(const Bank& bank) {
  const float pitch_ratio = bank.cells->pitch_ratio, damping = bank.cells->damping;
  for (int i = 0; i < VectorCount(bank); i++) {
    const Vector angle = Min(RowOf(bank, kAngle)[i] * pitch_ratio, kFadeEndRadians);
    const Vector faded = Max((angle - kFadeStartRadians) * (1 / (kFadeEndRadians - kFadeStartRadians)), 0);
    const Vector nepers = RowOf(bank, kDecay)[i] + kFadedNepers * faded * faded;
    const Vector shrink = Shrink(Min(nepers, kMaxNepers));
    const Vector loss = shrink * (2 - shrink);
    const Vector half_sine = Sine(angle * 0.5f);
    const Vector stiffness = shrink * shrink + 4 * (1 - shrink) * half_sine * half_sine;
    const Vector gain = RowOf(bank, kInverseMass)[i] * Max(1 - faded, kFadeFloor) * (1 - loss * 0.5f);
    const Vector dashpot = RowOf(bank, kDamper)[i] * damping * (1 - loss * 0.5f);
    const Vector scale = 1 / (1 + dashpot);
    RowOf(bank, kLoss)[i] = (loss + 2 * dashpot) * scale;
    RowOf(bank, kStiffness)[i] = stiffness * scale;
    RowOf(bank, kGain)[i] = gain * scale;
  }
}

}  // namespace
}  // namespace tautline
