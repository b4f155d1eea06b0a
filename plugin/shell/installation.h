// What `tautline plugin install` knows and a DAW does not. It writes the definition.
#pragma once

namespace tautline {

enum class Kind { instrument, effect };

// Permanent: hosts store automation as a share of a parameter's range.
constexpr int kSlotCount = 128;

struct Installation {
  const char* nodePath;
  const char* enginePath;
  unsigned version[3];
  // By `Kind`.
  const char* presetLabels[2][kSlotCount];
  const char* tuningLabels[kSlotCount];
};

extern const Installation kInstallation;

}  // namespace tautline
