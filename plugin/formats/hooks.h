// What DPF's wrappers call once plugin/install/dpf-fixes.ts has mended a copy of them.
// `plugin` is always a `DISTRHO::Plugin`.
#pragma once

#include <cstdint>

struct clap_input_events;
struct v3_process_data;

namespace tautline {

class Shell;
Shell& shellOf(void* plugin);

void setOffline(void* plugin, bool offline);
void reset(void* plugin);
void readClapEvents(void* plugin, const clap_input_events* events);
// VST3 sends MIDI controllers as parameters, from `firstControllerId` on.
void readVst3Block(void* plugin, const v3_process_data* block, uint32_t firstControllerId);

}  // namespace tautline
