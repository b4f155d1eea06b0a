// The JavaScript face of PortAudio and JACK MIDI, and the whole addon. ../addon.ts documents each function.
#include <napi.h>
#include <uv.h>

#include <algorithm>
#include <memory>

#include "addon-mixer.h"
#include "jack-midi.h"
#include "portaudio-output.h"

namespace tautline {
namespace {

Napi::Array TextArray(Napi::Env env, const std::vector<std::string>& texts) {
  Napi::Array array = Napi::Array::New(env);
  for (const std::string& text : texts) array.Set(array.Length(), text);
  return array;
}

Napi::Object OpenPortAudio(Call call) {
  const auto output = std::make_shared<PortAudioOutput>(Text(call, 0));
  Napi::Env env = call.Env();
  Napi::Array devices = Napi::Array::New(env);
  for (const OutputDevice& device : output->Devices()) {
    Napi::Object row = Napi::Object::New(env);
    row.Set("index", device.index);
    row.Set("name", device.name);
    row.Set("host", device.host);
    row.Set("channels", device.channels);
    row.Set("sampleRateHertz", device.sample_rate_hertz);
    row.Set("latencySeconds", device.latency_seconds);
    row.Set("isDefault", device.is_default);
    devices.Set(devices.Length(), row);
  }
  Napi::Object library = Napi::Object::New(env);
  library.Set("path", output->LibraryPath());
  library.Set("devices", devices);
  Export(library, "start", [output](Call call) {
    return output->Start(Integer(call, 0), Number(call, 1, 1, kMaxRateHertz),
                         Integer(call, 2, 0, kMaxBlockFrames), Number(call, 3, 0, kMaxSeconds),
                         Flag(call, 4));
  });
  Export(library, "active", [output](Call) { return output->Active(); });
  Export(library, "close", [output](Call) { return output->Close(); });
  return library;
}

// Carries JACK's wake-up to the event loop; uv_async_send takes no lock, unlike a thread-safe function.
struct JackListener {
  uv_async_t signal;
  Napi::FunctionReference callback;
};
JackListener* jack_listener = nullptr;

void CallJackListener(uv_async_t*) {
  Napi::Env env = jack_listener->callback.Env();
  Napi::HandleScope scope(env);
  try {
    jack_listener->callback.MakeCallback(env.Global(), {});
  } catch (const Napi::Error& error) {
    napi_fatal_exception(env, error.Value());
  }
}

bool OpenJack(Call call) {
  if (!call[0].IsFunction()) throw Napi::TypeError::New(call.Env(), "A function was expected");
  if (!jack_listener) {
    jack_listener = new JackListener;
    uv_async_init(uv_default_loop(), &jack_listener->signal, CallJackListener);
    uv_unref(reinterpret_cast<uv_handle_t*>(&jack_listener->signal));
  }
  jack_listener->callback = Napi::Persistent(call[0].As<Napi::Function>());
  return JackMidi::Shared().Open([] { uv_async_send(&jack_listener->signal); });
}

Napi::Value TakeJackMessage(Call call) {
  const auto message = JackMidi::Shared().TakeMessage();
  if (!message) return call.Env().Undefined();
  auto bytes = Napi::Uint8Array::New(call.Env(), message->bytes.size());
  std::copy(message->bytes.begin(), message->bytes.end(), bytes.Data());
  Napi::Object result = Napi::Object::New(call.Env());
  result.Set("input", message->input);
  result.Set("frame", message->frame);
  result.Set("bytes", bytes);
  return result;
}

Napi::Object JackFunctions(Napi::Env env) {
  Napi::Object jack = Napi::Object::New(env);
  JackMidi* midi = &JackMidi::Shared();
  ExportForMainThread(jack, "open", OpenJack);
  ExportForMainThread(jack, "close", [midi](Call) { midi->Close(); });
  ExportForMainThread(jack, "alive", [midi](Call) { return midi->alive(); });
  ExportForMainThread(jack, "takeGraphChange", [midi](Call) { return midi->TakeGraphChange(); });
  ExportForMainThread(jack, "takeMessage", TakeJackMessage);
  ExportForMainThread(jack, "sources",
                      [midi](Call call) { return TextArray(call.Env(), midi->Sources(Flag(call, 0))); });
  ExportForMainThread(jack, "connections", [midi](Call call) {
    return TextArray(call.Env(), midi->Connections(Integer(call, 0)));
  });
  ExportForMainThread(jack, "inputName", [midi](Call call) { return midi->InputName(Integer(call, 0)); });
  ExportForMainThread(jack, "connect",
                      [midi](Call call) { return midi->Connect(Text(call, 0), Integer(call, 1)); });
  ExportForMainThread(jack, "disconnect", [midi](Call call) { midi->Disconnect(Integer(call, 0)); });
  return jack;
}

Napi::Object Initialize(Napi::Env env, Napi::Object exports) {
  ExportMixer(exports);
  ExportForMainThread(exports, "openPortAudio", OpenPortAudio);
  Export(exports, "hush", [](Call call) {
    if (IsMainThread(call.Env())) HushStandardError(Flag(call, 0));
  });
  Export(exports, "silenceLibraries", [](Call) { SilenceAudioLibraries(); });
  exports.Set("jack", JackFunctions(env));
  return exports;
}

}  // namespace
}  // namespace tautline

using tautline::Initialize;
NODE_API_MODULE(tautline_audio, Initialize)
