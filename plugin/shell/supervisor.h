#pragma once

#include <thread>

#include "choices.h"
#include "parameters.h"
#include "seat.h"

namespace tautline {

// A thread that keeps one Node process alive, and has it build an engine whenever the choices change.
// The audio thread only takes finished engines from it.
class Supervisor {
 public:
  Supervisor(Kind kind, Choices& choices) : kind_(kind), choices_(choices) {}
  ~Supervisor();

  // Until this is called, an instance has no thread, process or shared memory, so a scan costs nothing.
  void start();

  // The rest is for any thread, and takes no lock.

  // Waits until the present choices have an engine or have failed to get one.
  void awaitSettled() const;
  bool isSettled() const;
  // The newest engine, once; otherwise an empty seat.
  Seat takeEngine();
  // The audio thread's report of an unanswered block. A long stall restarts the process.
  void setStalled(bool stalled);
  Status status() const;

 private:
  void run();
  void serve(os::Child& child);
  bool build(os::Child& child);
  bool exchange(os::Child& child, std::string& outgoing, std::string& incoming);
  Seat claimLane();
  void releaseLanes();

  const Kind kind_;
  Choices& choices_;
  std::once_flag startOnce_;
  std::thread thread_;
  int memoryDescriptor_ = -1;
  SharedMemory* memory_ = nullptr;
  uint32_t generation_ = 0;
  double sampleRateHertz_ = 0;

  std::atomic<bool> running_{false};
  std::atomic<uint32_t> settledRevision_{0};
  std::atomic<Status> status_{Status::ready};
  // The generation of an engine that waits to be taken; 0 for none.
  std::atomic<uint32_t> offer_{0};
  // 0 while blocks are answered.
  std::atomic<double> stallStartSeconds_{0};
};

}  // namespace tautline
