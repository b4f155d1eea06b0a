// The twin of ../coupled.ts. Advancing and predicting share one pass over the modes.
#pragma once

#include "vector.h"

namespace tautline {
namespace {

// The most ports whose sums fit in registers.
constexpr int kPortsInPass = 4;

// Serves `ports` ports from `first`. With `gathered`, the force on each mode is already in its row.
template <int ports, bool stretched, bool advances, bool gathered = false>
TAUTLINE_INLINE void Pass(const Bank& bank, int frame, int first = 0) {
  Cells& cells = *bank.cells;
  Vector* const displacements = RowOf(bank, kDisplacement);
  const int stride = bank.capacity / kLanes, count = VectorCount(bank);
  const bool reads_increment = bank.reads_increment;
  const float tension = cells.tension;
  float forces[ports + 1];
  for (int port = 0; port < ports; port++) forces[port] = cells.force[port];

  Vector output{}, free_stretch{}, stretch_compliance{};
  Vector free_travel[ports + 1]{}, port_displacement[ports + 1]{}, cross_compliance[ports + 1]{};
  for (Vector* mode = displacements; mode < displacements + count; mode++) {
    const Vector loss = mode[kLoss * stride], stiffness = mode[kStiffness * stride];
    const Vector gain = mode[kGain * stride], stretch = mode[kStretch * stride];
    Vector displacement = *mode, increment = mode[kIncrement * stride];
    if (advances) {
      Vector force = gathered ? mode[kForce * stride] : Vector{};
      for (int port = 0; !gathered && port < ports; port++)
        force += forces[port] * mode[(kPort + port) * stride];
      if (stretched) force -= tension * (stretch * displacement);
      increment = (increment - loss * increment - stiffness * displacement) + gain * force;
      displacement += increment;
      mode[kIncrement * stride] = increment;
      *mode = displacement;
      output += mode[kPickup * stride] * (reads_increment ? increment : displacement);
    }
    const Vector change = loss * increment + stiffness * displacement;
    const Vector pull = stretch * displacement;
    if (stretched) {
      free_stretch += pull * (2 * displacement - change);
      stretch_compliance += gain * pull * pull;
    }
    for (int port = 0; port < ports; port++) {
      const Vector shape = mode[(kPort + first + port) * stride];
      free_travel[port] += shape * (2 * increment - change);
      port_displacement[port] += shape * displacement;
      if (stretched) cross_compliance[port] += shape * (gain * pull);
    }
  }

  cells.free_stretch = stretched ? Sum(free_stretch) : 0;
  cells.stretch_compliance = stretched ? Sum(stretch_compliance) : 0;
  for (int port = 0; port < ports; port++) {
    cells.free_travel[first + port] = Sum(free_travel[port]);
    cells.displacement[first + port] = Sum(port_displacement[port]);
    cells.cross_compliance[first + port] = stretched ? Sum(cross_compliance[port]) : 0;
  }
  if (advances) bank.output[frame] = Sum(output);
}

// Many ports: most are open contacts with no force. The rows past the last port are spare, so the last
// pass may run over.
template <bool stretched, bool advances>
void ManyPasses(const Bank& bank, int frame) {
  if (advances) {
    Vector* const forces = RowOf(bank, kForce);
    const int count = VectorCount(bank);
    for (int i = 0; i < count; i++) forces[i] = Vector{};
    for (int port = 0; port < bank.port_count; port++) {
      const float force = bank.cells->force[port];
      const Vector* const shapes = RowOf(bank, kPort + port);
      for (int i = 0; force != 0 && i < count; i++) forces[i] += force * shapes[i];
    }
  }
  Pass<kPortsInPass, stretched, advances, true>(bank, frame);
  for (int first = kPortsInPass; first < bank.port_count; first += kPortsInPass) {
    Pass<kPortsInPass, stretched, false>(bank, frame, first);
  }
}

// Picks the loop unrolled for this many ports.
template <bool advances, int ports = 0>
TAUTLINE_INLINE void PassFor(const Bank& bank, int frame) {
  const bool stretched = bank.cells->stretch_modulus > 0;
  if (bank.port_count <= ports) {
    stretched ? Pass<ports, true, advances>(bank, frame) : Pass<ports, false, advances>(bank, frame);
  } else if constexpr (ports < kPortsInPass) {
    PassFor<advances, ports + 1>(bank, frame);
  } else {
    stretched ? ManyPasses<true, advances>(bank, frame) : ManyPasses<false, advances>(bank, frame);
  }
}

void Step(const Bank& bank, int frame) { PassFor<true>(bank, frame); }

void Predict(const Bank& bank) {
  for (int first = 0; first < bank.port_count; first++) {
    for (int second = 0; second <= first; second++) {
      Vector compliance{};
      for (int i = 0; i < VectorCount(bank); i++) {
        compliance += RowOf(bank, kGain)[i] * RowOf(bank, kPort + first)[i] * RowOf(bank, kPort + second)[i];
      }
      bank.cells->compliance[first][second] = bank.cells->compliance[second][first] = Sum(compliance);
    }
  }
  PassFor<false>(bank, 0);
}

}  // namespace
}  // namespace tautline
