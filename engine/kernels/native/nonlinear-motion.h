// The twin of ../nonlinear/motion.ts.
#pragma once

#include "nonlinear-potential.h"

namespace tautline {
namespace {

constexpr double kLeastShiftShare = 0.25;

TAUTLINE_INLINE Vector* RowOf(const Bank& bank, const Coupling& coupling, int row) {
  return reinterpret_cast<Vector*>(coupling.rows + row * bank.capacity);
}

// Next minus previous displacement, were there no force.
TAUTLINE_INLINE Vector FreeTravelOf(const Bank& bank, int i) {
  const Vector increment = RowOf(bank, kIncrement)[i];
  return 2 * increment -
         (RowOf(bank, kLoss)[i] * increment + RowOf(bank, kStiffness)[i] * RowOf(bank, kDisplacement)[i]);
}

void HoldSquares(const Bank& bank, const Coupling& coupling) {
  const int count = coupling.potential.paired_modes / kLanes;
  const float lead = (static_cast<float>(coupling.settings->square_stride) - coupling.settings->stride) / 2;
  const float second = lead * (lead + 1) / 2, third = second * (lead - 1) / 3,
              fourth = third * (lead + 2) / 4;
  const Vector* const weights = RowOf(bank, coupling, kSquareWeight);
  Vector* const held = RowOf(bank, coupling, kHeld);
  Vector* const x = RowOf(bank, coupling, kWeighted);
  for (int i = 0; i < count; i++) {
    const Vector stiffness = RowOf(bank, kStiffness)[i];
    x[i] = weights[i] * (RowOf(bank, kDisplacement)[i] * (1 - stiffness * (second - stiffness * fourth)) +
                         RowOf(bank, kIncrement)[i] * (lead - stiffness * third));
    held[i] = Vector{};
  }
  const double joules = AddSquares(coupling.potential, x, held);
  Vector work{};
  for (int i = 0; i < count; i++) {
    work += held[i] * x[i];
    held[i] *= weights[i];
  }
  coupling.cells->square_joules = joules - Sum(work);
}

void PrepareKick(const Bank bank, const Coupling& coupling) {
  CouplingCells& books = *coupling.cells;
  const Vector* const weights = RowOf(bank, coupling, kPointWeight);
  const Vector* const held = RowOf(bank, coupling, kHeld);
  Vector* const gradients = RowOf(bank, coupling, kGradient);
  Vector* const pulls = RowOf(bank, coupling, kModePull);
  Vector* const x = RowOf(bank, coupling, kWeighted);
  if (coupling.settings->square_wait <= 0) HoldSquares(bank, coupling);
  for (int i = 0; i < coupling.potential.point_modes / kLanes; i++) {
    x[i] = weights[i] * RowOf(bank, kDisplacement)[i];
    pulls[i] = Vector{};
  }
  Vector work{};
  for (int i = 0; i < coupling.potential.paired_modes / kLanes; i++)
    work += held[i] * RowOf(bank, kDisplacement)[i];
  books.true_joules = books.strength * (AddPoints(coupling.potential, books.saturation, x, pulls) +
                                        books.square_joules + Sum(work));
  const double true_root =
      __builtin_sqrt(__builtin_fmax(2 * books.true_joules + books.shift, kLeastShiftShare * books.shift));
  const float scale = coupling.settings->stride * books.strength / true_root;
  books.root = __builtin_sqrt(__builtin_fmax(2 * books.joules + books.shift, 0));
  Vector travel{}, compliance{};
  for (int i = 0; i < VectorCount(bank); i++) {
    const Vector gradient = scale * (held[i] + weights[i] * pulls[i]);
    gradients[i] = gradient;
    travel += gradient * FreeTravelOf(bank, i);
    compliance += RowOf(bank, kGain)[i] * gradient * gradient;
  }
  bank.cells->free_stretch = books.root / kCoupledModulus + Sum(travel);
  bank.cells->stretch_compliance = Sum(compliance);
}

void PredictCoupledPorts(const Bank bank, const Coupling& coupling, int port_count) {
  Cells& cells = *bank.cells;
  const bool kicks = coupling.settings->wait <= 0;
  const Vector* const gradients = RowOf(bank, coupling, kGradient);
  cells.free_stretch = cells.stretch_compliance = 0;
  if (kicks) PrepareKick(bank, coupling);
  for (int port = 0; port < port_count; port++) {
    Vector travel{}, displacement{}, cross{};
    for (int i = 0; i < VectorCount(bank); i++) {
      const Vector shape = RowOf(bank, kPort + port)[i];
      travel += shape * FreeTravelOf(bank, i);
      displacement += shape * RowOf(bank, kDisplacement)[i];
      cross += shape * RowOf(bank, kGain)[i] * gradients[i];
    }
    cells.free_travel[port] = Sum(travel);
    cells.displacement[port] = Sum(displacement);
    cells.cross_compliance[port] = kicks ? Sum(cross) : 0;
  }
}

TAUTLINE_INLINE void EnterKick(const Coupling& coupling, double tension) {
  CouplingCells& books = *coupling.cells;
  CouplingSettings& settings = *coupling.settings;
  const double half_work = tension * (tension - books.root);
  books.joules += 2 * half_work;
  settings.wait = settings.stride > 1 ? settings.stride : 1;
  books.drift += books.joules - half_work - books.true_joules;
  books.peak_joules = __builtin_fmax(books.peak_joules, __builtin_fabs(books.true_joules));
  books.kicks++;
  if (settings.square_wait <= 0)
    settings.square_wait = settings.square_stride > 1 ? settings.square_stride : 1;
}

void AdvanceCoupled(const Bank bank, const Coupling& coupling, int port_count, int frame) {
  CouplingSettings& settings = *coupling.settings;
  const bool kicks = settings.wait <= 0;
  const double tension = kicks ? bank.cells->tension : 0;
  const Vector pull = Splat(-tension);
  const Vector* const gradients = RowOf(bank, coupling, kGradient);
  float forces[kMaxPorts];
  for (int port = 0; port < port_count; port++) forces[port] = bank.cells->force[port];
  Vector output{};
  for (int i = 0; i < VectorCount(bank); i++) {
    Vector force = pull * gradients[i];
    for (int port = 0; port < port_count; port++) force += forces[port] * RowOf(bank, kPort + port)[i];
    Vector displacement = RowOf(bank, kDisplacement)[i], increment = RowOf(bank, kIncrement)[i];
    increment = (increment - RowOf(bank, kLoss)[i] * increment - RowOf(bank, kStiffness)[i] * displacement) +
                RowOf(bank, kGain)[i] * force;
    displacement += increment;
    RowOf(bank, kIncrement)[i] = increment;
    RowOf(bank, kDisplacement)[i] = displacement;
    output += RowOf(bank, kPickup)[i] * increment;
  }
  if (kicks) EnterKick(coupling, tension);
  bank.output[frame] = Sum(output);
  settings.wait--;
  if (settings.square_wait > INT32_MIN) settings.square_wait--;
}

// Follows `Predict`, which has filled the compliances between ports.
void PredictCoupled(const Bank& bank, const Coupling& coupling) {
  PredictCoupledPorts(bank, coupling, bank.port_count);
}

void StepCoupled(const Bank& bank, const Coupling& coupling, int frame) {
  AdvanceCoupled(bank, coupling, bank.port_count, frame);
  PredictCoupledPorts(bank, coupling, bank.port_count);
}

void RingCoupled(const Bank& bank, const Coupling& coupling, int frames) {
  Cells& cells = *bank.cells;
  const int port_count = bank.driven ? 1 : 0;
  for (int frame = 0; frame < frames; frame++) {
    const double force = cells.force[0] = bank.driven ? bank.input[frame] : 0;
    if (coupling.settings->wait <= 0) {
      PredictCoupledPorts(bank, coupling, port_count);
      cells.tension = (cells.free_stretch + cells.cross_compliance[0] * force) /
                      (1 / kCoupledModulus + cells.stretch_compliance);
    }
    AdvanceCoupled(bank, coupling, port_count, frame);
  }
}

}  // namespace
}  // namespace tautline
