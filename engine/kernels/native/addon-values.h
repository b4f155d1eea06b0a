// What passes to and from JavaScript: views of memory, and arguments within bounds.
#pragma once

#include <napi.h>

#include <sstream>

#include "addon-memory.h"

namespace tautline {
namespace {

template <typename Element, typename T>
Napi::Value View(Napi::Env env, const std::shared_ptr<T>& memory, size_t count) {
  const size_t bytes = count * sizeof(T);
  const auto buffer = Napi::ArrayBuffer::New(env, memory.get(), bytes, [memory](Napi::Env, void*) {});
  return Napi::TypedArrayOf<Element>::New(env, bytes / sizeof(Element), buffer, 0);
}

[[noreturn]] void Refuse(Napi::Env env, double value, int most, const char* what) {
  std::ostringstream text;
  text.precision(10);
  text << what << " " << value << " is outside 0 to " << most;
  throw Napi::RangeError::New(env, text.str());
}

inline int Checked(Napi::Env env, int value, int most, const char* what) {
  if (value < 0 || value > most) Refuse(env, value, most, what);
  return value;
}

inline int Argument(const Napi::CallbackInfo& info, int index, int most, const char* what) {
  // Read as a whole number, both NaN and 2^32 would pass for 0.
  const double value = info[index].As<Napi::Number>().DoubleValue();
  if (!(value >= 0 && value <= most)) Refuse(info.Env(), value, most, what);
  return static_cast<int>(value);
}

AnyMemory& BankArgument(Kernels& kernels, const Napi::CallbackInfo& info, int index = 0) {
  return kernels.banks[Argument(info, index, static_cast<int>(kernels.banks.size()) - 1, "bank")];
}

}  // namespace
}  // namespace tautline
