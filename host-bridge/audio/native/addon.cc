// The JavaScript face of the mixer, PortAudio and JACK MIDI. ../addon.ts documents each function.
#include <napi.h>
#include <uv.h>

#include <algorithm>
#include <chrono>
#include <memory>
#include <thread>

#include "jack-midi.h"
#include "mixer.h"
#include "portaudio-output.h"

namespace tautline {
namespace {

using Call = const Napi::CallbackInfo&;

double Number(Call call, size_t index) { return call[index].As<Napi::Number>().DoubleValue(); }
int Integer(Call call, size_t index) { return call[index].As<Napi::Number>().Int32Value(); }
bool Flag(Call call, size_t index) { return call[index].As<Napi::Boolean>().Value(); }
std::string Text(Call call, size_t index) { return call[index].As<Napi::String>().Utf8Value(); }

Napi::Array TextArray(Napi::Env env, const std::vector<std::string>& texts) {
  Napi::Array array = Napi::Array::New(env);
  for (const std::string& text : texts) array.Set(array.Length(), text);
  return array;
}

// Exports `body`, converting its result and any std::runtime_error for JavaScript.
template <typename Body>
void Export(Napi::Object exports, const char* name, Body body) {
  const auto function = [body](Call call) -> Napi::Value {
    try {
      if constexpr (std::is_void_v<decltype(body(call))>) {
        body(call);
        return call.Env().Undefined();
      } else {
        return Napi::Value::From(call.Env(), body(call));
      }
    } catch (const std::runtime_error& error) {
      throw Napi::Error::New(call.Env(), error.what());
    }
  };
  exports.Set(name, Napi::Function::New(exports.Env(), function, name));
}

Lane& LaneAt(int index) {
  if (index < 0 || index >= static_cast<int>(Mixer::kLaneCount)) throw std::runtime_error("no such lane");
  return Mixer::Shared().lanes[index];
}

// Buffers are bound once, so that a block costs two calls with no object among their arguments.
Napi::Object OpenLane(Call call) {
  Lane* lane = &LaneAt(Integer(call, 0));
  auto left = call[2].As<Napi::Float32Array>();
  auto right = call[3].As<Napi::Float32Array>();
  const uint32_t capacity = static_cast<uint32_t>(std::min(left.ElementLength(), right.ElementLength()));
  const auto keep_alive = std::make_shared<std::pair<Napi::ObjectReference, Napi::ObjectReference>>(
      Napi::Persistent(left.As<Napi::Object>()), Napi::Persistent(right.As<Napi::Object>()));
  Napi::Object writer = Napi::Object::New(call.Env());
  Export(writer, "awaitDemand", [lane, capacity](Call) {
    const Mixer& mixer = Mixer::Shared();
    const uint32_t block = mixer.block_frames() > 0 ? mixer.block_frames() : capacity;
    return std::min({lane->AwaitDemand(mixer.AheadFrames()), block, capacity});
  });
  Export(writer, "nextFrame", [lane](Call) { return static_cast<int32_t>(lane->NextFrame()); });
  Export(writer, "write", [lane, capacity, keep_alive, left = left.Data(), right = right.Data()](Call call) {
    lane->Write(left, right, std::min(static_cast<uint32_t>(Integer(call, 0)), capacity));
    return !lane->faded();
  });
  Export(writer, "fadeOut", [lane](Call call) { lane->FadeOut(std::max(1, Integer(call, 0))); });
  lane->Open(static_cast<float>(Number(call, 1)));
  return writer;
}

Napi::Object MixerStatus(Call call) {
  const Mixer& mixer = Mixer::Shared();
  Napi::Object status = Napi::Object::New(call.Env());
  status.Set("frames", static_cast<double>(mixer.clock.frames()));
  status.Set("periodFrames", mixer.clock.period_frames());
  status.Set("lateBlocks", mixer.late_blocks.load());
  status.Set("deviceUnderflows", mixer.device_underflows.load());
  status.Set("tapLostFrames", mixer.tap_lost_frames.load());
  return status;
}

uint32_t ReadTap(Call call) {
  auto& tap = Mixer::Shared().tap;
  auto left = call[0].As<Napi::Float32Array>();
  auto right = call[1].As<Napi::Float32Array>();
  const uint32_t count = std::min<size_t>({tap.Size(), left.ElementLength(), right.ElementLength()});
  for (uint32_t i = 0; i < count; i++) {
    left[i] = tap.Peek(i).left;
    right[i] = tap.Peek(i).right;
  }
  tap.Consume(count);
  return count;
}

// Unlike a callback, the caller has buffers of its own and can give a late worker a moment.
void Pull(Call call) {
  Mixer& mixer = Mixer::Shared();
  auto output = call[0].As<Napi::Float32Array>();
  const int channels = std::clamp(Integer(call, 1), 1, 2);
  const uint32_t count = static_cast<uint32_t>(output.ElementLength() / channels);
  const double deadline_seconds = MonotonicSeconds() + Number(call, 2);
  while (!mixer.CanSupply(count) && MonotonicSeconds() < deadline_seconds) {
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
  mixer.Pull(output.Data(), count, channels, false);
}

void ExportMixer(Napi::Object exports) {
  Export(exports, "configure", [](Call call) {
    Mixer::Shared().Configure(Number(call, 0), Integer(call, 1), Integer(call, 2), Flag(call, 3));
  });
  Export(exports, "status", MixerStatus);
  Export(exports, "frameNow", [](Call) { return Mixer::Shared().clock.FrameAt(MonotonicSeconds()); });
  Export(exports, "latencyFrames", [](Call) { return Mixer::Shared().LatencyFrames(); });
  Export(exports, "fadeOut", [](Call call) { Mixer::Shared().FadeOut(Number(call, 0)); });
  Export(exports, "setTap", [](Call call) { Mixer::Shared().tapping = Flag(call, 0); });
  Export(exports, "readTap", ReadTap);
  Export(exports, "pull", Pull);
  Export(exports, "openLane", OpenLane);
  Export(exports, "closeLane", [](Call call) { LaneAt(Integer(call, 0)).Close(); });
  Export(exports, "busySeconds", [](Call call) { return LaneAt(Integer(call, 0)).busy_seconds(); });
  Export(exports, "raisePriority", [](Call) {
    const Mixer& mixer = Mixer::Shared();
    const double period_seconds = mixer.AheadFrames() / mixer.clock.sample_rate_hertz();
    return RaiseWorkerPriority(mixer.callback_priority, period_seconds);
  });
  exports.Set("laneCount", Mixer::kLaneCount);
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
    return output->Start(Integer(call, 0), Number(call, 1), Integer(call, 2), Number(call, 3), Flag(call, 4));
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
  if (!jack_listener) {
    uv_loop_t* loop = nullptr;
    napi_get_uv_event_loop(call.Env(), &loop);
    jack_listener = new JackListener;
    uv_async_init(loop, &jack_listener->signal, CallJackListener);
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
  Export(jack, "open", OpenJack);
  Export(jack, "close", [midi](Call) { midi->Close(); });
  Export(jack, "alive", [midi](Call) { return midi->alive(); });
  Export(jack, "takeGraphChange", [midi](Call) { return midi->TakeGraphChange(); });
  Export(jack, "takeMessage", TakeJackMessage);
  Export(jack, "sources", [midi](Call call) { return TextArray(call.Env(), midi->Sources(Flag(call, 0))); });
  Export(jack, "connections",
         [midi](Call call) { return TextArray(call.Env(), midi->Connections(Integer(call, 0))); });
  Export(jack, "inputName", [midi](Call call) { return midi->InputName(Integer(call, 0)); });
  Export(jack, "connect", [midi](Call call) { return midi->Connect(Text(call, 0), Integer(call, 1)); });
  Export(jack, "disconnect", [midi](Call call) { midi->Disconnect(Integer(call, 0)); });
  return jack;
}

Napi::Object Initialize(Napi::Env env, Napi::Object exports) {
  ExportMixer(exports);
  Export(exports, "openPortAudio", OpenPortAudio);
  Export(exports, "hush", [](Call call) { HushStandardError(Flag(call, 0)); });
  Export(exports, "silenceLibraries", [](Call) { SilenceAudioLibraries(); });
  exports.Set("jack", JackFunctions(env));
  return exports;
}

}  // namespace
}  // namespace tautline

using tautline::Initialize;
NODE_API_MODULE(tautline_audio, Initialize)
