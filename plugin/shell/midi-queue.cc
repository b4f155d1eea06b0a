#include "midi-queue.h"

#include <algorithm>
#include <utility>

#include "../bridge/layout.h"

namespace tautline {
namespace {

constexpr size_t kMostMessages = 8192;
constexpr size_t kMostBytes = 32768;
constexpr size_t kMostPostponedWords = kEventWords - 2 * kMostMessages - kMostBytes;

}  // namespace

MidiQueue::MidiQueue() {
  messages_.reserve(kMostMessages);
  bytes_.reserve(kMostBytes);
  postponed_.reserve(kMostPostponedWords);
}

void MidiQueue::add(int64_t frame, const uint8_t* bytes, uint32_t length) {
  // Clock and the other system messages mean nothing to an engine.
  if (length < 2 || bytes[0] < 0x80 || bytes[0] > 0xf0) return;
  if (messages_.size() == kMostMessages || bytes_.size() + length > kMostBytes) {
    overflowed_ = overflowed_ || bytes[0] != 0xf0;
    return;
  }
  const Message message{static_cast<uint32_t>(std::max<int64_t>(frame, 0)),
                        static_cast<uint32_t>(bytes_.size()), length};
  const auto isEarlier = [](const Message& a, const Message& b) { return a.frame < b.frame; };
  messages_.insert(std::upper_bound(messages_.begin(), messages_.end(), message, isEarlier), message);
  bytes_.insert(bytes_.end(), bytes, bytes + length);
}

// Some hosts time a message past the end of its block.
bool MidiQueue::isDue(uint32_t end, bool isLastPiece) const {
  return next_ < messages_.size() && (isLastPiece || messages_[next_].frame < end);
}

uint32_t MidiQueue::take(uint32_t start, uint32_t end, bool isLastPiece, int32_t* words) {
  int32_t* at = std::copy(postponed_.begin(), postponed_.end(), words);
  postponed_.clear();
  for (; isDue(end, isLastPiece); next_++) {
    const Message& message = messages_[next_];
    *at++ = std::min(message.frame, end) - start;
    *at++ = message.length;
    at = std::copy_n(&bytes_[message.start], message.length, at);
  }
  return at - words;
}

void MidiQueue::postpone(uint32_t end, bool isLastPiece) {
  for (; isDue(end, isLastPiece); next_++) {
    const uint32_t length = messages_[next_].length;
    const uint8_t* bytes = &bytes_[messages_[next_].start];
    if ((bytes[0] & 0xf0) == 0x90 && length > 2 && bytes[2] > 0) continue;
    if (postponed_.size() + 2 + length > kMostPostponedWords) {
      overflowed_ = true;
      continue;
    }
    postponed_.push_back(0);
    postponed_.push_back(length);
    postponed_.insert(postponed_.end(), bytes, bytes + length);
  }
}

void MidiQueue::finishBlock() {
  messages_.clear();
  bytes_.clear();
  next_ = 0;
}

bool MidiQueue::takeOverflow() { return std::exchange(overflowed_, false); }

}  // namespace tautline
