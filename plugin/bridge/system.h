// Every system call of the plugin. A port to another system implements this file.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "layout.h"

namespace tautline::os {

// Sleeps while `signal` holds `value`, for `seconds` at most. It may return early. Works across processes.
void waitWhile(Signal& signal, uint32_t value, double seconds);
void wake(Signal& signal);

// The calling thread's real-time priority; 0 for an ordinary thread.
int threadPriority();
// Does nothing where the user may not.
void setThreadPriority(int priority);

// Zeroed memory with no name, which ends with the last process that holds it. Negative on failure.
int createMemory();
// Null on failure.
SharedMemory* mapMemory(int descriptor);
void unmapMemory(SharedMemory* memory);
void closeMemory(int descriptor);

// The calling process is killed when the thread that started it ends.
void dieWithParent();

// The first that can be run: `preferred`, then `name` on the PATH and in the usual folders. Or empty.
std::string findProgram(const std::string& preferred, const std::string& name);

// A process that inherits only stderr, a control socket and the memory. The destructor kills it.
class Child {
 public:
  // Null on failure. The calling thread must outlive the child.
  static std::unique_ptr<Child> start(const std::vector<std::string>& command, int memoryDescriptor);
  virtual ~Child() = default;

  // Moves what it can from the front of `outgoing` and onto the end of `incoming`, waiting `seconds` at
  // most. False once the process has ended.
  virtual bool exchange(std::string& outgoing, std::string& incoming, double seconds) = 0;
};

}  // namespace tautline::os
