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

// Gives the joules of the squares or of the points.
template <bool by_squares>
TAUTLINE_INLINE double AddPull(const Bank& bank, const Coupling& coupling) {
  const Potential& potential = coupling.potential;
  const int count = (by_squares ? potential.paired_modes : potential.point_modes) / kLanes;
  const Vector* const weights = RowOf(bank, coupling, by_squares ? kSquareWeight : kPointWeight);
  const float stride = by_squares ? coupling.settings->square_stride : coupling.settings->stride;
  Vector* const gradients = RowOf(bank, coupling, kGradient);
  Vector* const pulls = RowOf(bank, coupling, kModePull);
  Vector* const x = RowOf(bank, coupling, kWeighted);
  for (int i = 0; i < count; i++) {
    x[i] = weights[i] * RowOf(bank, kDisplacement)[i];
    pulls[i] = Vector{};
  }
  const double joules = by_squares ? AddSquares(potential, x, pulls) : AddPoints(potential, x, pulls);
  for (int i = 0; i < count; i++) gradients[i] += stride * weights[i] * pulls[i];
  return joules;
}

void PrepareKick(const Bank bank, const Coupling& coupling) {
  CouplingCells& books = *coupling.cells;
  Vector* const gradients = RowOf(bank, coupling, kGradient);
  for (int i = 0; i < bank.capacity / kLanes; i++) gradients[i] = Vector{};
  Vector heard{};
  if (coupling.settings->square_wait <= 0) {
    books.square_joules = AddPull<true>(bank, coupling);
    for (int i = 0; i < coupling.potential.paired_modes / kLanes; i++)
      heard += RowOf(bank, kPickup)[i] * (RowOf(bank, kGain)[i] * gradients[i]);
  }
  books.true_joules = books.strength * (AddPull<false>(bank, coupling) + books.square_joules);
  const float scale = books.strength / __builtin_sqrt(__builtin_fmax(2 * books.true_joules + books.shift,
                                                                     kLeastShiftShare * books.shift));
  books.root = __builtin_sqrt(__builtin_fmax(2 * books.joules + books.shift, 0));
  books.heard = scale * Sum(heard);
  Vector travel{}, compliance{};
  for (int i = 0; i < VectorCount(bank); i++) {
    const Vector gradient = scale * gradients[i];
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
  if (settings.square_wait > 0) return;
  books.drift += books.joules - half_work - books.true_joules;
  books.peak_joules = __builtin_fmax(books.peak_joules, __builtin_fabs(books.true_joules));
  books.kicks++;
  books.steps[2] = books.steps[1];
  books.steps[1] = books.steps[0];
  books.steps[0] = -tension * books.heard;
  settings.square_wait = settings.square_span = settings.square_stride > 1 ? settings.square_stride : 1;
}

TAUTLINE_INLINE double StepsToCome(const Coupling& coupling) {
  const double* const steps = coupling.cells->steps;
  const double left = (coupling.settings->square_wait - 0.5) / coupling.settings->square_span,
               gone = 1 - left;
  return (steps[0] * (6 - gone * gone * gone) + steps[1] * (1 + left * (3 + left * (3 - 2 * left))) +
          steps[2] * left * left * left) *
         (1.0 / 6);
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
  bank.output[frame] = Sum(output) - StepsToCome(coupling);
  settings.wait--;
  settings.square_wait--;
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
