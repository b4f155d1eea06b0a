#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace tautline {

// MIDI on its way to an engine, in the words of `Lane::events`. Audio thread only; it never allocates.
class MidiQueue {
 public:
  MidiQueue();

  // In any order. On one frame, messages keep the order in which they were added.
  void add(int64_t frame, const uint8_t* bytes, uint32_t length);

  // Writes the messages before `end`, timed from `start`, and returns the number of words.
  uint32_t take(uint32_t start, uint32_t end, bool isLastPiece, int32_t* words);

  // Holds the messages before `end` for the next engine that listens, less the notes that they start.
  void postpone(uint32_t end, bool isLastPiece);

  void finishBlock();
  void forgetPostponed() { postponed_.clear(); }

  // Whether a message found no room since the last call. It may have been a release.
  bool takeOverflow();

 private:
  struct Message {
    uint32_t frame, start, length;
  };

  bool isDue(uint32_t end, bool isLastPiece) const;

  std::vector<Message> messages_;
  std::vector<uint8_t> bytes_;
  std::vector<int32_t> postponed_;
  size_t next_ = 0;
  bool overflowed_ = false;
};

}  // namespace tautline
