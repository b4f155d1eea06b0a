// DPF's own VST3 and CLAP readers drop system exclusive and all but 512 messages, and the VST3 one
// misorders messages and rounds their values down. These take their place.
#include "hooks.h"

#include <cmath>

#include "../shell/shell.h"
#include "src/clap/events.h"
#include "src/travesty/audio_processor.h"

namespace tautline {
namespace {

constexpr uint8_t kNoteOff = 0x80, kNoteOn = 0x90, kKeyPressure = 0xa0, kController = 0xb0;
constexpr uint8_t kChannelPressure = 0xd0, kPitchBend = 0xe0;

// Each channel has the 128 controllers, then these two.
constexpr uint32_t kVst3Pressure = 128, kVst3Bend = 129, kVst3ControllersPerChannel = 130;

int scaled(double share, int most) { return std::clamp<long>(std::lround(share * most), 0, most); }

void add(MidiQueue& midi, int64_t frame, int kind, int channel, int data1, int data2) {
  if (channel < 0 || channel > 15 || data1 < 0 || data1 > 127) return;
  const uint8_t bytes[] = {static_cast<uint8_t>(kind | channel), static_cast<uint8_t>(data1),
                           static_cast<uint8_t>(data2)};
  midi.add(frame, bytes, sizeof bytes);
}

// In CLAP, -1 stands for every channel or every key.
void addClapRelease(MidiQueue& midi, const clap_event_note_t& note) {
  constexpr int kAllNotesOff = 123;
  for (int channel = 0; channel < 16; channel++) {
    if (note.channel >= 0 && note.channel != channel) continue;
    if (note.key < 0) add(midi, note.header.time, kController, channel, kAllNotesOff, 0);
    add(midi, note.header.time, kNoteOff, channel, note.key, scaled(note.velocity, 127));
  }
}

void readVst3Controllers(MidiQueue& midi, v3_param_changes** changes, uint32_t firstId) {
  const int32_t count = changes ? v3_cpp_obj(changes)->get_param_count(changes) : 0;
  for (int32_t index = 0; index < count; index++) {
    v3_param_value_queue** queue = v3_cpp_obj(changes)->get_param_data(changes, index);
    if (!queue) continue;
    const uint32_t place = v3_cpp_obj(queue)->get_param_id(queue) - firstId;
    if (place >= 16 * kVst3ControllersPerChannel) continue;
    const uint32_t channel = place / kVst3ControllersPerChannel;
    const uint32_t controller = place % kVst3ControllersPerChannel;
    for (int32_t point = 0; point < v3_cpp_obj(queue)->get_point_count(queue); point++) {
      int32_t frame;
      double value;
      if (v3_cpp_obj(queue)->get_point(queue, point, &frame, &value) != V3_OK) break;
      if (controller == kVst3Bend) {
        const int bend = scaled(value, 16383);
        add(midi, frame, kPitchBend, channel, bend & 127, bend >> 7);
      } else if (controller == kVst3Pressure) {
        add(midi, frame, kChannelPressure, channel, scaled(value, 127), 0);
      } else {
        add(midi, frame, kController, channel, controller, scaled(value, 127));
      }
    }
  }
}

void readVst3Events(MidiQueue& midi, v3_event_list** events) {
  const uint32_t count = events ? v3_cpp_obj(events)->get_event_count(events) : 0;
  for (uint32_t index = 0; index < count; index++) {
    v3_event event;
    if (v3_cpp_obj(events)->get_event(events, index, &event) != V3_OK) continue;
    const int32_t frame = event.sample_offset;
    if (event.type == V3_EVENT_NOTE_ON) {
      add(midi, frame, kNoteOn, event.note_on.channel, event.note_on.pitch,
          scaled(event.note_on.velocity, 127));
    } else if (event.type == V3_EVENT_NOTE_OFF) {
      add(midi, frame, kNoteOff, event.note_off.channel, event.note_off.pitch,
          scaled(event.note_off.velocity, 127));
    } else if (event.type == V3_EVENT_POLY_PRESSURE) {
      const v3_event_poly_pressure& touch = event.poly_pressure;
      add(midi, frame, kKeyPressure, touch.channel, touch.pitch, scaled(touch.pressure, 127));
    } else if (event.type == V3_EVENT_DATA && event.data.bytes) {
      midi.add(frame, event.data.bytes, event.data.size);
    }
  }
}

}  // namespace

void setOffline(void* plugin, bool offline) { shellOf(plugin).setOffline(offline); }

void reset(void* plugin) { shellOf(plugin).reset(); }

void readClapEvents(void* plugin, const clap_input_events* events) {
  MidiQueue& midi = shellOf(plugin).midi;
  const uint32_t count = events ? events->size(events) : 0;
  for (uint32_t index = 0; index < count; index++) {
    const clap_event_header_t* event = events->get(events, index);
    if (event->space_id != CLAP_CORE_EVENT_SPACE_ID) continue;
    const auto* note = reinterpret_cast<const clap_event_note_t*>(event);
    if (event->type == CLAP_EVENT_MIDI) {
      midi.add(event->time, reinterpret_cast<const clap_event_midi_t*>(event)->data, 3);
    } else if (event->type == CLAP_EVENT_MIDI_SYSEX) {
      const auto* sysex = reinterpret_cast<const clap_event_midi_sysex_t*>(event);
      midi.add(event->time, sysex->buffer, sysex->size);
    } else if (event->type == CLAP_EVENT_NOTE_ON) {
      // A CLAP note with no velocity still starts.
      add(midi, event->time, kNoteOn, note->channel, note->key, std::max(1, scaled(note->velocity, 127)));
    } else if (event->type == CLAP_EVENT_NOTE_OFF || event->type == CLAP_EVENT_NOTE_CHOKE) {
      addClapRelease(midi, *note);
    }
  }
}

void readVst3Block(void* plugin, const v3_process_data* block, uint32_t firstControllerId) {
  Shell& shell = shellOf(plugin);
  shell.setOffline(block->process_mode == V3_OFFLINE);
  // VST3 loses the order between the two. MPE sets a note's bend and timbre before the note.
  readVst3Controllers(shell.midi, block->input_params, firstControllerId);
  readVst3Events(shell.midi, block->input_events);
}

}  // namespace tautline
