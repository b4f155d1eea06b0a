// Saved projects hold these numbers, symbols and ranges: never change one, and only ever append.
#pragma once

#include "../bridge/layout.h"
#include "installation.h"

namespace tautline {

enum ParameterId {
  kPreset,
  kFirstMacro,
  kLevel = kFirstMacro + kMacroCount,
  kBendRange,
  kMpe,
  kTuning,
  kStatus,
  // Only the effect has it.
  kMix,
  kParameterCount
};

enum class Scale { continuous, whole, toggle };

struct ParameterSpec {
  const char* symbol;
  const char* name;
  const char* unit;
  Scale scale;
  float least, most, initial;
};

enum class Status { ready, loading, refused, failed };
constexpr const char* kStatusLabels[] = {"Ready", "Loading", "Choice not loaded", "Engine failed"};

constexpr ParameterSpec kParameters[kParameterCount] = {
    {"preset", "Preset", "", Scale::whole, 0, kSlotCount - 1, 0},
    {"hardness", "Hardness", "", Scale::continuous, 0, 1, 0.5},
    {"decay", "Decay", "", Scale::continuous, 0, 1, 0.5},
    {"position", "Position", "", Scale::continuous, 0, 1, 0.5},
    {"stiffness", "Stiffness", "", Scale::continuous, 0, 1, 0.5},
    {"body", "Body", "", Scale::continuous, 0, 1, 0.5},
    {"tension", "Tension", "", Scale::continuous, 0, 1, 0.5},
    {"vibrato", "Vibrato", "", Scale::continuous, 0, 1, 0.5},
    {"room", "Room", "", Scale::continuous, 0, 1, 0.5},
    {"level", "Output level", "dB", Scale::continuous, -48, 16, 0},
    {"bend_range", "Bend range", "", Scale::whole, 0, 96, 0},
    {"mpe", "MPE", "", Scale::toggle, 0, 1, 0},
    {"tuning", "Tuning", "", Scale::whole, 0, kSlotCount - 1, 0},
    {"status", "Status", "", Scale::whole, 0, 3, 0},
    {"mix", "Dry/wet", "", Scale::continuous, 0, 1, 0.5},
};

}  // namespace tautline
