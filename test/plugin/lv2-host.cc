// Does what an LV2 panel's file choosers do: `lv2-host LIBRARY [KEY PATH]...`. It then plays key 57 while
// freewheeling, and writes a second of the left channel to stdout as floats.
#include <dlfcn.h>

#include <cstdio>
#include <map>
#include <string>
#include <vector>

#include "lv2/atom-forge.h"
#include "lv2/buf-size.h"
#include "lv2/lv2.h"
#include "lv2/midi.h"
#include "lv2/options.h"
#include "lv2/patch.h"
#include "lv2/worker.h"

namespace {

constexpr int kFrames = 480;
const std::string kUri = "urn:tautline:instrument";

LV2_URID number(LV2_URID_Map_Handle, const char* uri) {
  static std::map<std::string, LV2_URID> numbers;
  return numbers.emplace(uri, numbers.size() + 1).first->second;
}

const LV2_Descriptor* descriptor;
LV2_Handle plugin;

// A freewheeling host does a plugin's work at once.
LV2_Worker_Status work(LV2_Worker_Schedule_Handle, uint32_t size, const void* data) {
  const auto* worker =
      static_cast<const LV2_Worker_Interface*>(descriptor->extension_data(LV2_WORKER__interface));
  return worker->work(plugin, nullptr, nullptr, size, data);
}

}  // namespace

int main(int count, char** arguments) {
  descriptor =
      reinterpret_cast<LV2_Descriptor_Function>(dlsym(dlopen(arguments[1], RTLD_NOW), "lv2_descriptor"))(0);
  LV2_URID_Map map{nullptr, number};
  LV2_Worker_Schedule schedule{nullptr, work};
  LV2_Options_Option options[2] = {{LV2_OPTIONS_INSTANCE, 0, number(nullptr, LV2_BUF_SIZE__maxBlockLength), 4,
                                    number(nullptr, LV2_ATOM__Int), &kFrames}};
  const LV2_Feature features[] = {
      {LV2_URID__map, &map}, {LV2_WORKER__schedule, &schedule}, {LV2_OPTIONS__options, options}};
  const LV2_Feature* list[] = {&features[0], &features[1], &features[2], nullptr};
  plugin = descriptor->instantiate(descriptor, 48000, "", list);

  alignas(8) static uint8_t input[16384], output[16384];
  float left[kFrames], right[kFrames];
  float controls[] = {0, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0, 0, 0, 0, 0, 1};
  std::vector<void*> ports{left, right, input, output};
  for (float& control : controls) ports.push_back(&control);
  for (uint32_t port = 0; port < ports.size(); port++) descriptor->connect_port(plugin, port, ports[port]);
  descriptor->activate(plugin);

  LV2_Atom_Forge forge;
  lv2_atom_forge_init(&forge, &map);
  for (int block = 0; block < 100; block++) {
    LV2_Atom_Forge_Frame sequence, object;
    lv2_atom_forge_set_buffer(&forge, input, sizeof input);
    lv2_atom_forge_sequence_head(&forge, &sequence, 0);
    for (int at = 2; block == 0 && at + 1 < count; at += 2) {
      lv2_atom_forge_frame_time(&forge, 0);
      lv2_atom_forge_object(&forge, &object, 0, number(nullptr, LV2_PATCH__Set));
      lv2_atom_forge_key(&forge, number(nullptr, LV2_PATCH__property));
      lv2_atom_forge_urid(&forge, number(nullptr, (kUri + "#" + arguments[at]).c_str()));
      lv2_atom_forge_key(&forge, number(nullptr, LV2_PATCH__value));
      lv2_atom_forge_path(&forge, arguments[at + 1], strlen(arguments[at + 1]));
      lv2_atom_forge_pop(&forge, &object);
    }
    if (block == 0) {
      lv2_atom_forge_frame_time(&forge, 0);
      lv2_atom_forge_atom(&forge, 3, number(nullptr, LV2_MIDI__MidiEvent));
      lv2_atom_forge_write(&forge, "\x90\x39\x64", 3);
    }
    reinterpret_cast<LV2_Atom*>(output)->size = sizeof output - sizeof(LV2_Atom);
    descriptor->run(plugin, kFrames);
    std::fwrite(left, sizeof(float), kFrames, stdout);
  }
  descriptor->deactivate(plugin);
  descriptor->cleanup(plugin);
}
