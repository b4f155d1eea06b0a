// Calls from JavaScript. Reading an argument throws unless it has its type and lies within its bounds.
#pragma once

#include <napi.h>
#include <uv.h>

#include <cstdint>
#include <sstream>
#include <stdexcept>
#include <string>

namespace tautline {

using Call = const Napi::CallbackInfo&;

// Far beyond any real use, and small enough that no arithmetic on them overflows.
constexpr double kMaxRateHertz = 1e7;
constexpr double kMaxSeconds = 60;
constexpr double kMaxGain = 1e6;
constexpr int kMaxBlockFrames = 32768;
constexpr int kMaxBufferBlocks = 1024;

[[noreturn]] inline void RefuseNumber(Napi::Env env, double value, double least, double most) {
  std::ostringstream text;
  text << value << " is outside " << least << " to " << most;
  throw Napi::RangeError::New(env, text.str());
}

inline double Number(Call call, size_t index, double least, double most) {
  const double value = call[index].As<Napi::Number>().DoubleValue();
  if (!(value >= least && value <= most)) RefuseNumber(call.Env(), value, least, most);
  return value;
}

inline int Integer(Call call, size_t index, int least = 0, int most = INT32_MAX) {
  return static_cast<int>(Number(call, index, least, most));
}

inline bool Flag(Call call, size_t index) { return call[index].As<Napi::Boolean>().Value(); }
inline std::string Text(Call call, size_t index) { return call[index].As<Napi::String>().Utf8Value(); }

// Good only until JavaScript next runs, since that may shrink or detach the buffer.
struct Samples {
  float* data;
  size_t length;
};

inline Samples SamplesOf(Napi::Value value) {
  napi_typedarray_type type;
  size_t length;
  void* data;
  if (napi_get_typedarray_info(value.Env(), value, &type, &length, &data, nullptr, nullptr) != napi_ok ||
      type != napi_float32_array) {
    throw Napi::TypeError::New(value.Env(), "A Float32Array was expected");
  }
  return {static_cast<float*>(data), length};
}

inline bool IsMainThread(Napi::Env env) {
  uv_loop_t* loop = nullptr;
  return napi_get_uv_event_loop(env, &loop) == napi_ok && loop == uv_default_loop();
}

// Exports `body`, converting its result for JavaScript.
template <typename Body>
void Export(Napi::Object exports, const char* name, Body body) {
  const auto function = [body](Call call) -> Napi::Value {
    if constexpr (std::is_void_v<decltype(body(call))>) {
      body(call);
      return call.Env().Undefined();
    } else {
      return Napi::Value::From(call.Env(), body(call));
    }
  };
  exports.Set(name, Napi::Function::New(exports.Env(), function, name));
}

// For what has no lock, or would outlive a worker.
template <typename Body>
void ExportForMainThread(Napi::Object exports, const char* name, Body body) {
  Export(exports, name, [body](Call call) {
    if (!IsMainThread(call.Env())) throw std::runtime_error("only the main thread may use a device");
    return body(call);
  });
}

}  // namespace tautline
