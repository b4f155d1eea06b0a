#include <fcntl.h>
#include <linux/futex.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdlib>
#include <sstream>
#include <string_view>

#include "system.h"

namespace tautline::os {
namespace {

class LinuxChild : public Child {
 public:
  LinuxChild(pid_t process, int socket) : process_(process), socket_(socket) {}

  ~LinuxChild() override {
    // A host that reaps all its children may have freed the id for another process.
    if (waitpid(process_, nullptr, WNOHANG) == 0) {
      kill(process_, SIGKILL);
      while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
      }
    }
    close(socket_);
  }

  bool exchange(std::string& outgoing, std::string& incoming, double seconds) override {
    pollfd watched{socket_, static_cast<short>(POLLIN | (outgoing.empty() ? 0 : POLLOUT)), 0};
    if (poll(&watched, 1, static_cast<int>(seconds * 1000)) <= 0) return true;
    if (watched.revents & POLLOUT) {
      const ssize_t sent = send(socket_, outgoing.data(), outgoing.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
      if (sent > 0) outgoing.erase(0, sent);
    }
    char bytes[16384];
    const ssize_t received = recv(socket_, bytes, sizeof bytes, MSG_DONTWAIT);
    if (received > 0) incoming.append(bytes, received);
    return received > 0 || (received < 0 && (errno == EAGAIN || errno == EINTR));
  }

 private:
  const pid_t process_;
  const int socket_;
};

// Hosts that bundle their libraries point the loader at them, and Node must not load those.
std::vector<char*> childEnvironment() {
  std::vector<char*> kept;
  for (char** entry = environ; entry && *entry; entry++) {
    const std::string_view text = *entry;
    if (text.rfind("LD_", 0) != 0 && text.rfind("NODE_", 0) != 0) kept.push_back(*entry);
  }
  kept.push_back(nullptr);
  return kept;
}

// Negative on failure.
pid_t spawn(const std::vector<std::string>& command, int socket, int memory) {
  // Copies above the targets, so that placing one cannot overwrite the other.
  const int highSocket = fcntl(socket, F_DUPFD_CLOEXEC, kMemoryDescriptor + 1);
  const int highMemory = fcntl(memory, F_DUPFD_CLOEXEC, kMemoryDescriptor + 1);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, highSocket, kControlDescriptor);
  posix_spawn_file_actions_adddup2(&files, highMemory, kMemoryDescriptor);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 34
  posix_spawn_file_actions_addclosefrom_np(&files, kMemoryDescriptor + 1);
#endif

  // Its own process group spares it a Ctrl-C that is meant for the host.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSID);
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&attributes, &none);

  std::vector<char*> arguments;
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  pid_t process = -1;
  const bool started = highSocket >= 0 && highMemory >= 0 &&
                       posix_spawn(&process, arguments[0], &files, &attributes, arguments.data(),
                                   childEnvironment().data()) == 0;
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  close(highSocket);
  close(highMemory);
  return started ? process : -1;
}

}  // namespace

void waitWhile(Signal& signal, uint32_t value, double seconds) {
  const time_t whole = static_cast<time_t>(seconds);
  const timespec limit{whole, static_cast<long>((seconds - whole) * 1e9)};
  syscall(SYS_futex, &signal, FUTEX_WAIT, value, &limit, nullptr, 0);
}

void wake(Signal& signal) { syscall(SYS_futex, &signal, FUTEX_WAKE, INT_MAX, nullptr, nullptr, 0); }

int threadPriority() {
  sched_param parameters{};
  return sched_getparam(0, &parameters) == 0 ? parameters.sched_priority : 0;
}

void setThreadPriority(int priority) {
  sched_param parameters{};
  parameters.sched_priority = priority;
  sched_setscheduler(0, (priority > 0 ? SCHED_FIFO : SCHED_OTHER) | SCHED_RESET_ON_FORK, &parameters);
}

int createMemory() {
  const int descriptor = memfd_create("tautline", MFD_CLOEXEC | MFD_ALLOW_SEALING);
  if (descriptor < 0) return -1;
  // If the memory could shrink, a faulty engine could crash the host.
  if (ftruncate(descriptor, sizeof(SharedMemory)) == 0 &&
      fcntl(descriptor, F_ADD_SEALS, F_SEAL_SHRINK) == 0) {
    return descriptor;
  }
  close(descriptor);
  return -1;
}

SharedMemory* mapMemory(int descriptor) {
  // A shorter file can be mapped, but reading past its end is fatal.
  struct stat file;
  if (fstat(descriptor, &file) != 0 || file.st_size < static_cast<off_t>(sizeof(SharedMemory)))
    return nullptr;
  void* address =
      mmap(nullptr, sizeof(SharedMemory), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, descriptor, 0);
  if (address == MAP_FAILED) return nullptr;
  madvise(address, sizeof(SharedMemory), MADV_DONTFORK);
  return static_cast<SharedMemory*>(address);
}

void unmapMemory(SharedMemory* memory) { munmap(memory, sizeof(SharedMemory)); }

void closeMemory(int descriptor) { close(descriptor); }

void dieWithParent() { prctl(PR_SET_PDEATHSIG, SIGKILL); }

std::string findProgram(const std::string& preferred, const std::string& name) {
  if (access(preferred.c_str(), X_OK) == 0) return preferred;
  const char* path = getenv("PATH");
  std::istringstream folders(std::string(path ? path : "") + ":/usr/local/bin:/usr/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    const std::string program = folder + "/" + name;
    if (folder[0] == '/' && access(program.c_str(), X_OK) == 0) return program;
  }
  return "";
}

std::unique_ptr<Child> Child::start(const std::vector<std::string>& command, int memoryDescriptor) {
  int sockets[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0) return nullptr;
  const pid_t process = spawn(command, sockets[1], memoryDescriptor);
  close(sockets[1]);
  if (process >= 0) return std::make_unique<LinuxChild>(process, sockets[0]);
  close(sockets[0]);
  return nullptr;
}

}  // namespace tautline::os
