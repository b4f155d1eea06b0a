// The twin of ../coupled.ts. Advancing and predicting share one pass over the modes.
#pragma once

#include "vector.h"

namespace tautline {
namespace {

// The most ports whose sums fit in registers.
constexpr int kPortsInPass = 4;
constexpr int kFirstPort[] = {0};

// Serves the first `ports` ports of the list. One that `gathers` takes `pushed` forces instead, and leaves
// each mode's free travel in the force row.
template <int ports, bool stretched, bool advances, bool gathers = false>
TAUTLINE_INLINE void Pass(const Bank& bank, int frame, const int* list = kFirstPort, int pushed = 0) {
  Cells& cells = *bank.cells;
  Vector* const displacements = RowOf(bank, kDisplacement);
  const int stride = bank.capacity / kLanes, count = VectorCount(bank);
  const bool reads_increment = bank.reads_increment;
  const float tension = cells.tension;
  const int listed = gathers ? pushed : ports;
  float forces[gathers ? kMaxPorts : ports + 1];
  int shapes[gathers ? kMaxPorts : ports + 1];
  for (int port = 0; port < listed; port++) {
    forces[port] = cells.force[list[port]];
    shapes[port] = (kPort + list[port]) * stride;
  }

  Vector output{}, free_stretch{}, stretch_compliance{};
  Vector free_travel[ports + 1]{}, port_displacement[ports + 1]{}, cross_compliance[ports + 1]{};
  for (Vector* mode = displacements; mode < displacements + count; mode++) {
    const Vector loss = mode[kLoss * stride], stiffness = mode[kStiffness * stride];
    const Vector gain = mode[kGain * stride], stretch = mode[kStretch * stride];
    Vector displacement = *mode, increment = mode[kIncrement * stride], shape[ports + 1];
    for (int port = 0; port < ports; port++) shape[port] = mode[shapes[port]];
    if (advances) {
      Vector force = stretched ? -tension * (stretch * displacement) : -Vector{};
      for (int port = 0; port < listed; port++)
        force += forces[port] * (gathers ? mode[shapes[port]] : shape[port]);
      increment = (increment - loss * increment - stiffness * displacement) + gain * force;
      displacement += increment;
      mode[kIncrement * stride] = increment;
      *mode = displacement;
      output += mode[kPickup * stride] * (reads_increment ? increment : displacement);
    }
    const Vector change = loss * increment + stiffness * displacement;
    const Vector travel = 2 * increment - change, pull = stretch * displacement;
    if (gathers) mode[kForce * stride] = travel;
    if (stretched) {
      free_stretch += pull * (2 * displacement - change);
      stretch_compliance += gain * pull * pull;
    }
    for (int port = 0; port < ports; port++) {
      free_travel[port] += shape[port] * travel;
      port_displacement[port] += shape[port] * displacement;
      if (stretched) cross_compliance[port] += shape[port] * (gain * pull);
    }
  }

  cells.free_stretch = stretched ? Sum(free_stretch) : 0;
  cells.stretch_compliance = stretched ? Sum(stretch_compliance) : 0;
  for (int port = 0; port < ports; port++) {
    cells.free_travel[list[port]] = Sum(free_travel[port]);
    cells.displacement[list[port]] = Sum(port_displacement[port]);
    cells.cross_compliance[list[port]] = stretched ? Sum(cross_compliance[port]) : 0;
  }
  if (advances) bank.output[frame] = Sum(output);
}

// Predicts `ports` ports, at most `most`, after a pass that gathers.
template <bool stretched, int most = kPortsInPass>
TAUTLINE_INLINE void ReadPorts(const Bank& bank, const int* list, int ports) {
  if constexpr (most > 1) {
    if (ports < most) return ReadPorts<stretched, most - 1>(bank, list, ports);
  }
  Vector free_travel[4]{}, displacement[4]{}, cross_compliance[4]{};
  for (int i = 0; i < VectorCount(bank); i++) {
    const Vector metres = RowOf(bank, kDisplacement)[i], travel = RowOf(bank, kForce)[i];
    const Vector pull = RowOf(bank, kGain)[i] * (RowOf(bank, kStretch)[i] * metres);
    for (int port = 0; port < most; port++) {
      const Vector shape = RowOf(bank, kPort + list[port])[i];
      free_travel[port] += shape * travel;
      displacement[port] += shape * metres;
      if (stretched) cross_compliance[port] += shape * pull;
    }
  }
  const Vector travels = FourSums(free_travel), displacements = FourSums(displacement);
  const Vector crosses = stretched ? FourSums(cross_compliance) : Vector{};
  for (int port = 0; port < most; port++) {
    bank.cells->free_travel[list[port]] = travels[port];
    bank.cells->displacement[list[port]] = displacements[port];
    bank.cells->cross_compliance[list[port]] = crosses[port];
  }
}

// Many ports: most are open contacts with no force.
template <bool stretched, bool advances>
void ManyPasses(const Bank bank, int frame, const int* list, int count) {
  int pushing[kMaxPorts], pushed = 0;
  for (int port = 0; advances && port < count; port++) {
    pushing[pushed] = list[port];
    pushed += bank.cells->force[list[port]] != 0;
  }
  Pass<0, stretched, advances, true>(bank, frame, pushing, pushed);
  for (int first = 0; first < count; first += kPortsInPass)
    ReadPorts<stretched>(bank, list + first, count - first);
}

// Picks the loop unrolled for this many ports.
template <bool advances, int ports = 0>
TAUTLINE_INLINE void PassFor(const Bank& bank, int frame, const int* list, int count) {
  const bool stretched = bank.cells->stretch_modulus > 0;
  if (count <= ports) {
    stretched ? Pass<ports, true, advances>(bank, frame, list)
              : Pass<ports, false, advances>(bank, frame, list);
  } else if constexpr (ports < kPortsInPass) {
    PassFor<advances, ports + 1>(bank, frame, list, count);
  } else {
    stretched ? ManyPasses<true, advances>(bank, frame, list, count)
              : ManyPasses<false, advances>(bank, frame, list, count);
  }
}

// Lists the ports that are not idle, and counts them.
TAUTLINE_INLINE int ListPorts(const Bank& bank, int* list) {
  const double bits = bank.cells->idle_ports;
  const uint32_t idle = bits >= INT32_MIN && bits <= INT32_MAX ? static_cast<int32_t>(bits) : 0;
  int count = 0;
  for (uint32_t left = ((uint64_t{1} << bank.port_count) - 1) & ~idle; left; left &= left - 1)
    list[count++] = __builtin_ctz(left);
  return count;
}

void Step(const Bank& bank, int frame) {
  int list[kMaxPorts];
  PassFor<true>(bank, frame, list, ListPorts(bank, list));
}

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
  int list[kMaxPorts];
  PassFor<false>(bank, 0, list, ListPorts(bank, list));
}

}  // namespace
}  // namespace tautline
