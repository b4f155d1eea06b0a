// Binds the loops to JavaScript as the `Kernels` of ../kernels.ts. The addon owns all the memory and
// bounds every count, so no caller can make a loop run outside it.
#include "addon-banks.h"
#include "addon-motion.h"
#include "addon-signals.h"

namespace tautline {
namespace {

template <auto method>
Napi::Function Bind(Napi::Env env, std::shared_ptr<Kernels> kernels) {
  return Napi::Function::New(env,
                             [kernels](const Napi::CallbackInfo& info) { return method(*kernels, info); });
}

Napi::Object CreateKernels(Napi::Env env, const Loops* loops) {
  const auto kernels = std::make_shared<Kernels>();
  kernels->loops = loops;
  Napi::Object bound = Napi::Object::New(env);
  bound["stepList"] = View<int32_t>(env, kernels->step_list, kMaxBanks);
  bound["addBank"] = Bind<AddBank>(env, kernels);
  bound["addGrid"] = Bind<AddGrid>(env, kernels);
  bound["addPotential"] = Bind<AddPotential>(env, kernels);
  bound["couple"] = Bind<Couple>(env, kernels);
  bound["retune"] = Bind<Retune>(env, kernels);
  bound["predict"] = Bind<Predict>(env, kernels);
  bound["step"] = Bind<Step>(env, kernels);
  bound["ring"] = Bind<Ring>(env, kernels);
  bound["coast"] = Bind<Coast>(env, kernels);
  bound["pull"] = Bind<Pull>(env, kernels);
  bound["mixList"] = View<int32_t>(env, kernels->mix_list, kMaxMixes);
  bound["addMix"] = Bind<AddMix>(env, kernels);
  bound["mix"] = Bind<MixListed>(env, kernels);
  bound["addPaths"] = Bind<AddPaths>(env, kernels);
  bound["reflect"] = Bind<Reflect>(env, kernels);
  return bound;
}

Napi::Object Init(Napi::Env env, Napi::Object exports) {
  Napi::Array backends = Napi::Array::New(env);
  for (const Loops* loops : SupportedLoops()) {
    Napi::Object backend = Napi::Object::New(env);
    backend["name"] = loops->name;
    backend["create"] = Napi::Function::New(
        env, [loops](const Napi::CallbackInfo& info) { return CreateKernels(info.Env(), loops); });
    backends[backends.Length()] = backend;
  }
  exports["backends"] = backends;
  return exports;
}

}  // namespace
}  // namespace tautline

using tautline::Init;
NODE_API_MODULE(tautline_kernels, Init)
