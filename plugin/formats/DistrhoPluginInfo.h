// DPF looks for this file by name. Saved projects hold the ids in it, so they are permanent.
#pragma once

#if TAUTLINE_EFFECT
#define DISTRHO_PLUGIN_NAME "Tautline FX"
#define DISTRHO_PLUGIN_URI "urn:tautline:effect"
#define DISTRHO_PLUGIN_CLAP_ID "tautline.effect"
#define TAUTLINE_UNIQUE_ID d_cconst('T', 'a', 'u', 'F')
#define DISTRHO_PLUGIN_NUM_INPUTS 2
#define DISTRHO_PLUGIN_LV2_CATEGORY "lv2:ReverbPlugin"
#define DISTRHO_PLUGIN_VST3_CATEGORIES "Fx|Reverb|Stereo"
#define DISTRHO_PLUGIN_CLAP_FEATURES "audio-effect", "reverb", "stereo"
#else
#define DISTRHO_PLUGIN_NAME "Tautline"
#define DISTRHO_PLUGIN_URI "urn:tautline:instrument"
#define DISTRHO_PLUGIN_CLAP_ID "tautline.instrument"
#define TAUTLINE_UNIQUE_ID d_cconst('T', 'a', 'u', 'I')
#define DISTRHO_PLUGIN_NUM_INPUTS 0
#define DISTRHO_PLUGIN_IS_SYNTH 1
#define DISTRHO_PLUGIN_VST3_CATEGORIES "Instrument|Synth|Stereo"
#define DISTRHO_PLUGIN_CLAP_FEATURES "instrument", "synthesizer", "stereo"
#endif

#define DISTRHO_PLUGIN_NUM_OUTPUTS 2
#define DISTRHO_PLUGIN_HAS_UI 0
#define DISTRHO_PLUGIN_WANT_MIDI_INPUT 1
#define DISTRHO_PLUGIN_WANT_STATE 1
#define DISTRHO_PLUGIN_WANT_FULL_STATE 1
// Room in an LV2 port for three paths of the longest kind.
#define DISTRHO_PLUGIN_MINIMUM_BUFFER_SIZE 16384
#define DISTRHO_PLUGIN_LV2_STATE_PREFIX DISTRHO_PLUGIN_URI "#"
