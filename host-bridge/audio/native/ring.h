#pragma once

#include <atomic>
#include <cstdint>

namespace tautline {

// A lock-free queue for one writing and one reading thread. Items are used in place: fill Slot(i) and
// Publish, or look at Peek(i) and Consume.
template <typename Item, uint32_t kCapacity>
class Ring {
  static_assert((kCapacity & (kCapacity - 1)) == 0, "the counters wrap, so the capacity is a power of two");

 public:
  uint32_t Size() const { return written_ - read_; }
  uint32_t Space() const { return kCapacity - Size(); }
  uint32_t written() const { return written_; }
  uint32_t read() const { return read_; }

  Item& Slot(uint32_t index) {
    return items_[(written_.load(std::memory_order_relaxed) + index) % kCapacity];
  }
  void Publish(uint32_t count) { written_ += count; }

  const Item& Peek(uint32_t index) const {
    return items_[(read_.load(std::memory_order_relaxed) + index) % kCapacity];
  }
  void Consume(uint32_t count) { read_ += count; }

 private:
  std::atomic<uint32_t> written_{0};
  std::atomic<uint32_t> read_{0};
  Item items_[kCapacity];
};

struct StereoFrame {
  float left;
  float right;
};

}  // namespace tautline
