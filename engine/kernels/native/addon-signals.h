// The methods that carry sound onwards: mixes, and the paths of a room.
#pragma once

#include "addon-values.h"
#include "processor.h"

namespace tautline {
namespace {

Napi::Value AddMix(Kernels& kernels, const Napi::CallbackInfo& info) {
  MixMemory memory;
  for (int side = 0; side < 2; side++) {
    memory.mix.sources[side] =
        std::visit([](const auto& bank) { return bank.output.get(); }, BankArgument(kernels, info, side));
    memory.mix.targets[side] =
        std::visit([](const auto& bank) { return bank.input.get(); }, BankArgument(kernels, info, 2 + side));
  }
  Napi::Object mix = Napi::Object::New(info.Env());
  mix["id"] = Checked(info.Env(), kernels.mixes.size(), kMaxMixes - 1, "mix");
  kernels.mixes.push_back(memory);
  mix["cells"] = View<double>(info.Env(), memory.cells, 1);
  return mix;
}

void MixListed(Kernels& kernels, const Napi::CallbackInfo& info) {
  const int count = Argument(info, 0, kMaxMixes, "count");
  const int frames = Argument(info, 1, kMaxFrames, "frames");
  const int last = static_cast<int>(kernels.mixes.size()) - 1;
  const FlushSubnormals flush;
  for (int index = 0; index < count; index++) {
    kernels.loops->mix(kernels.mixes[Checked(info.Env(), kernels.mix_list.get()[index], last, "mix")].mix,
                       frames);
  }
}

Napi::Value AddPaths(Kernels& kernels, const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const PathMemory memory(std::max(kLines, Argument(info, 0, kMaxPathFrames, "length")));
  Napi::Object paths = Napi::Object::New(env);
  paths["id"] = static_cast<int>(kernels.paths.size());
  kernels.paths.push_back(memory);
  paths["waves"] = View<double>(env, memory.waves, memory.paths.length);
  paths["starts"] = View<int32_t>(env, memory.starts, kLines + 1);
  paths["cursors"] = View<int32_t>(env, memory.cursors, kLines);
  paths["cells"] = View<double>(env, memory.cells, 1);
  paths["input"] = View<float>(env, memory.input, 2 * kMaxFrames);
  paths["output"] = View<float>(env, memory.output, 2 * kMaxFrames);
  return paths;
}

void Reflect(Kernels& kernels, const Napi::CallbackInfo& info) {
  const int id = Argument(info, 0, static_cast<int>(kernels.paths.size()) - 1, "paths");
  const int frames = Argument(info, 1, kMaxFrames, "frames");
  const FlushSubnormals flush;
  kernels.loops->reflect(kernels.paths[id].paths, frames);
}

}  // namespace
}  // namespace tautline
