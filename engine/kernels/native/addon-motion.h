// The methods that move banks.
#pragma once

#include "addon-values.h"
#include "processor.h"

namespace tautline {
namespace {

// The bank, if a potential acts on it at present.
const BankMemory* IfCoupled(const AnyMemory& memory) {
  const auto* bank = std::get_if<BankMemory>(&memory);
  return bank && bank->coupled && bank->cells->stretch_modulus > 0 ? bank : nullptr;
}

void Retune(Kernels& kernels, const Napi::CallbackInfo& info) {
  if (const auto* modes = std::get_if<BankMemory>(&BankArgument(kernels, info)))
    kernels.loops->retune(modes->Bounded());
}

// Runs whichever of two loops suits the kind of bank.
template <typename OnModes, typename OnGrid, typename... Arguments>
void Run(const AnyMemory& memory, OnModes on_modes, OnGrid on_grid, Arguments... arguments) {
  if (const auto* modes = std::get_if<BankMemory>(&memory)) {
    on_modes(modes->Bounded(), arguments...);
  } else {
    on_grid(std::get_if<GridMemory>(&memory)->grid, arguments...);
  }
}

void Predict(Kernels& kernels, const Napi::CallbackInfo& info) {
  const AnyMemory& bank = BankArgument(kernels, info);
  const FlushSubnormals flush;
  Run(bank, kernels.loops->predict, kernels.loops->predict_grid);
  if (const auto* modes = IfCoupled(bank))
    kernels.loops->predict_coupled(modes->Bounded(), modes->coupled->coupling);
}

void Step(Kernels& kernels, const Napi::CallbackInfo& info) {
  const int count = Argument(info, 0, kMaxBanks, "count");
  const int frame = Argument(info, 1, kMaxFrames - 1, "frame");
  const int last = static_cast<int>(kernels.banks.size()) - 1;
  const FlushSubnormals flush;
  for (int index = 0; index < count; index++) {
    const int id = Checked(info.Env(), kernels.step_list.get()[index], last, "bank");
    if (const auto* modes = IfCoupled(kernels.banks[id])) {
      kernels.loops->step_coupled(modes->Bounded(), modes->coupled->coupling, frame);
    } else {
      Run(kernels.banks[id], kernels.loops->step, kernels.loops->step_grid, frame);
    }
  }
}

void Ring(Kernels& kernels, const Napi::CallbackInfo& info) {
  const AnyMemory& bank = BankArgument(kernels, info);
  const int frames = Argument(info, 1, kMaxFrames, "frames");
  const FlushSubnormals flush;
  if (const auto* modes = IfCoupled(bank)) {
    kernels.loops->ring_coupled(modes->Bounded(), modes->coupled->coupling, frames);
  } else {
    Run(bank, kernels.loops->ring, kernels.loops->ring_grid, frames);
  }
}

void Coast(Kernels& kernels, const Napi::CallbackInfo& info) {
  const int count = Argument(info, 0, kMaxBanks, "count");
  const int frames = Argument(info, 2, kMaxCoastFrames, "frames");
  const int from = Argument(info, 1, kMaxFrames - frames, "frame");
  const bool again = Argument(info, 3, 1, "again");
  const int last = static_cast<int>(kernels.banks.size()) - 1;
  const FlushSubnormals flush;
  for (int index = 0; index < count; index++) {
    const int id = Checked(info.Env(), kernels.step_list.get()[index], last, "bank");
    const auto* modes = std::get_if<BankMemory>(&kernels.banks[id]);
    if (!modes) throw Napi::TypeError::New(info.Env(), "a grid cannot coast");
    kernels.loops->coast(modes->Bounded(), modes->input.get(), from, frames, again);
  }
}

void Pull(Kernels& kernels, const Napi::CallbackInfo& info) {
  const auto* modes = std::get_if<BankMemory>(&BankArgument(kernels, info));
  const auto* source = std::get_if<BankMemory>(&BankArgument(kernels, info, 1));
  const int frames = Argument(info, 2, kMaxFrames, "frames");
  if (!modes || !source) throw Napi::TypeError::New(info.Env(), "pull takes two banks of modes");
  const FlushSubnormals flush;
  kernels.loops->pull(modes->Bounded(), source->output.get(), frames);
}

}  // namespace
}  // namespace tautline
