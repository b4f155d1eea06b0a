// The part of PortAudio 19's binary interface that the addon uses, so that it builds without the headers.
#pragma once

#include "platform.h"

namespace tautline::portaudio {

constexpr unsigned long kFloat32 = 1;
constexpr unsigned long kOutputUnderflow = 4;
constexpr int kContinue = 0;
constexpr int kJackHost = 12;

struct HostInfo {
  int struct_version;
  int type;
  const char* name;
  int device_count;
  int default_input;
  int default_output;
};

struct DeviceInfo {
  int struct_version;
  const char* name;
  int host;
  int max_input_channels;
  int max_output_channels;
  double low_input_latency_seconds;
  double low_output_latency_seconds;
  double high_input_latency_seconds;
  double high_output_latency_seconds;
  double sample_rate_hertz;
};

struct StreamParameters {
  int device;
  int channels;
  unsigned long format;
  double latency_seconds;
  void* host_specific;
};

struct StreamInfo {
  int struct_version;
  double input_latency_seconds;
  double output_latency_seconds;
  double sample_rate_hertz;
};

using Callback = int (*)(const void* input, void* output, unsigned long frames, const void* times,
                         unsigned long flags, void* user);

struct Api {
  explicit Api(void* library) {
    Bind(library, "Pa_Initialize", initialize);
    Bind(library, "Pa_Terminate", terminate);
    Bind(library, "Pa_GetErrorText", error_text);
    Bind(library, "Pa_GetDeviceCount", device_count);
    Bind(library, "Pa_GetDefaultOutputDevice", default_output);
    Bind(library, "Pa_GetDeviceInfo", device_info);
    Bind(library, "Pa_HostApiTypeIdToHostApiIndex", find_host);
    Bind(library, "Pa_GetHostApiInfo", host_info);
    Bind(library, "Pa_OpenStream", open);
    Bind(library, "Pa_StartStream", start);
    Bind(library, "Pa_CloseStream", close);
    Bind(library, "Pa_IsStreamActive", is_active);
    Bind(library, "Pa_GetStreamInfo", stream_info);
    set_jack_name = reinterpret_cast<decltype(set_jack_name)>(dlsym(library, "PaJack_SetClientName"));
  }

  int (*initialize)();
  int (*terminate)();
  const char* (*error_text)(int error);
  int (*device_count)();
  int (*default_output)();
  const DeviceInfo* (*device_info)(int device);
  int (*find_host)(int type);
  const HostInfo* (*host_info)(int host);
  int (*open)(void** stream, const StreamParameters* input, const StreamParameters* output,
              double sample_rate_hertz, unsigned long frames, unsigned long flags, Callback, void* user);
  int (*start)(void* stream);
  int (*close)(void* stream);
  int (*is_active)(void* stream);
  const StreamInfo* (*stream_info)(void* stream);
  // Null in a build without JACK.
  int (*set_jack_name)(const char* name);
};

}  // namespace tautline::portaudio
