// The methods that add banks and couple their modes.
#pragma once

#include "addon-values.h"

namespace tautline {
namespace {

// Keeps the memory, and gives JavaScript its views.
template <typename Element, typename Memory>
Napi::Object Register(Kernels& kernels, Napi::Env env, const Memory& memory, int row_count) {
  const int id = Checked(env, kernels.banks.size(), kMaxBanks - 1, "bank");
  kernels.banks.emplace_back(memory);
  Napi::Object bank = Napi::Object::New(env);
  bank["id"] = id;
  bank["capacity"] = memory.capacity;
  bank["rows"] = View<Element>(env, memory.rows, row_count * memory.capacity);
  bank["cells"] = View<double>(env, memory.cells, 1);
  bank["settings"] = View<int32_t>(env, memory.settings, 1);
  bank["input"] = View<float>(env, memory.input, kMaxFrames);
  bank["output"] = View<float>(env, memory.output, kMaxFrames);
  return bank;
}

Napi::Value AddBank(Kernels& kernels, const Napi::CallbackInfo& info) {
  const BankMemory memory(Padded(Argument(info, 0, kMaxModes, "mode count")));
  return Register<float>(kernels, info.Env(), memory, kRowCount);
}

Napi::Value AddGrid(Kernels& kernels, const Napi::CallbackInfo& info) {
  const int columns = std::max(kMinIntervals, Argument(info, 0, kMaxIntervals, "column count"));
  const int asked_lines = Argument(info, 1, kMaxLines, "line count");
  const int lines = asked_lines < kMinIntervals ? 1 : asked_lines;
  const GridMemory memory(columns, lines);
  Napi::Object bank = Register<double>(kernels, info.Env(), memory, kGridRowCount);
  bank["stride"] = memory.stride;
  bank["maxColumns"] = columns;
  bank["maxLines"] = lines;
  return bank;
}

Napi::Value AddPotential(Kernels& kernels, const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const int id = Checked(env, kernels.potentials.size(), kMaxBanks - 1, "potential");
  const PotentialMemory& memory = kernels.potentials.emplace_back(
      Padded(Argument(info, 0, kMaxPairedModes, "paired mode count")),
      Argument(info, 1, kMaxSquares, "square count"), Padded(Argument(info, 2, kMaxModes, "mode count")),
      Argument(info, 3, kMaxPoints, "point count"));
  Napi::Object potential = Napi::Object::New(env);
  potential["id"] = id;
  potential["pairedModes"] = memory.potential.paired_modes;
  potential["squareCount"] = memory.potential.square_count;
  potential["squares"] = View<float>(env, memory.squares, memory.square_values);
  potential["pointModes"] = memory.potential.point_modes;
  potential["pointCount"] = memory.potential.point_count;
  potential["points"] = View<float>(env, memory.points, memory.point_values);
  return potential;
}

Napi::Value Couple(Kernels& kernels, const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  auto* bank = std::get_if<BankMemory>(&BankArgument(kernels, info));
  if (!bank) throw Napi::RangeError::New(env, "a grid has no modes to couple");
  const int last = static_cast<int>(kernels.potentials.size()) - 1;
  const Potential& potential = kernels.potentials[Argument(info, 1, last, "potential")].potential;
  Checked(env, std::max(potential.paired_modes, potential.point_modes), bank->capacity, "coupled mode count");
  bank->coupled = std::make_shared<CouplingMemory>(potential, bank->capacity);
  Napi::Object coupling = Napi::Object::New(env);
  coupling["rows"] = View<float>(env, bank->coupled->rows, kCouplingRowCount * bank->capacity);
  coupling["cells"] = View<double>(env, bank->coupled->cells, 1);
  coupling["settings"] = View<int32_t>(env, bank->coupled->settings, 1);
  return coupling;
}

}  // namespace
}  // namespace tautline
