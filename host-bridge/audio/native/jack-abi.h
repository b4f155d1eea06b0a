// The part of JACK's binary interface that the addon uses, so that it builds without the headers.
#pragma once

#include <cstddef>
#include <cstdint>

#include "platform.h"

namespace tautline::jack {

constexpr int kNoStartServer = 1;
constexpr unsigned long kInput = 1;
constexpr unsigned long kOutput = 2;
constexpr unsigned long kPhysical = 4;
constexpr char kMidiType[] = "8 bit raw midi";

struct Client;
struct Port;

struct MidiEvent {
  uint32_t offset_frames;
  size_t size;
  uint8_t* bytes;
};

struct Api {
  explicit Api(void* library) {
    Bind(library, "jack_client_open", open);
    Bind(library, "jack_client_close", close);
    Bind(library, "jack_activate", activate);
    Bind(library, "jack_set_process_callback", on_process);
    Bind(library, "jack_on_shutdown", on_shutdown);
    Bind(library, "jack_set_port_registration_callback", on_registration);
    Bind(library, "jack_set_port_connect_callback", on_connection);
    Bind(library, "jack_get_sample_rate", sample_rate_hertz);
    Bind(library, "jack_get_buffer_size", period_frames);
    Bind(library, "jack_last_frame_time", cycle_frame);
    Bind(library, "jack_port_register", register_port);
    Bind(library, "jack_port_name", port_name);
    Bind(library, "jack_get_ports", ports);
    Bind(library, "jack_port_get_all_connections", connections);
    Bind(library, "jack_free", release);
    Bind(library, "jack_connect", connect);
    Bind(library, "jack_port_disconnect", disconnect);
    Bind(library, "jack_port_get_buffer", buffer);
    Bind(library, "jack_midi_get_event_count", event_count);
    Bind(library, "jack_midi_event_get", event);
  }

  Client* (*open)(const char* name, int options, int* status, ...);
  int (*close)(Client*);
  int (*activate)(Client*);
  int (*on_process)(Client*, int (*)(uint32_t frames, void* user), void* user);
  void (*on_shutdown)(Client*, void (*)(void* user), void* user);
  int (*on_registration)(Client*, void (*)(uint32_t port, int added, void* user), void* user);
  int (*on_connection)(Client*, void (*)(uint32_t from, uint32_t to, int made, void* user), void* user);
  uint32_t (*sample_rate_hertz)(Client*);
  uint32_t (*period_frames)(Client*);
  uint32_t (*cycle_frame)(const Client*);
  Port* (*register_port)(Client*, const char* name, const char* type, unsigned long flags, unsigned long);
  const char* (*port_name)(const Port*);
  const char** (*ports)(Client*, const char* name_pattern, const char* type_pattern, unsigned long flags);
  const char** (*connections)(const Client*, const Port*);
  void (*release)(void*);
  int (*connect)(Client*, const char* from, const char* to);
  int (*disconnect)(Client*, Port*);
  void* (*buffer)(Port*, uint32_t frames);
  uint32_t (*event_count)(void* buffer);
  int (*event)(MidiEvent*, void* buffer, uint32_t index);
};

}  // namespace tautline::jack
