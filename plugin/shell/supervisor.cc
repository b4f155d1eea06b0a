#include "supervisor.h"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "clock.h"

namespace tautline {
namespace {

// The audio thread cannot signal without a system call, so the supervisor looks for itself.
constexpr double kPollSeconds = 0.01;
constexpr double kLongestStallSeconds = 1;
constexpr double kLongestBuildSeconds = 60;
// A process that ends younger than this is restarted after ever longer pauses.
constexpr double kHealthySeconds = 10;
constexpr int kPromptRestarts = 3;
constexpr double kLongestPauseSeconds = 30;

void report(const std::string& text) { std::fprintf(stderr, "Tautline: %s\n", text.c_str()); }

std::unique_ptr<os::Child> startNode(Kind kind, int memoryDescriptor) {
  const std::string node = os::findProgram(kInstallation.nodePath, "node");
  auto child =
      os::Child::start({node, "--expose-gc", kInstallation.enginePath, std::to_string(kProtocolVersion),
                        kind == Kind::effect ? "effect" : "instrument"},
                       memoryDescriptor);
  if (!child) report("cannot start Node. Run `tautline plugin install` again.");
  return child;
}

// A zero byte ends each field, since a path may hold any other, and one more ends the request.
std::string encode(const std::map<std::string, std::string>& fields) {
  std::string text;
  for (const auto& [key, value] : fields) text += key + "=" + value + '\0';
  return text + '\0';
}

}  // namespace

Supervisor::~Supervisor() {
  running_ = false;
  if (thread_.joinable()) thread_.join();
  if (memory_) os::unmapMemory(memory_);
  if (memoryDescriptor_ >= 0) os::closeMemory(memoryDescriptor_);
}

void Supervisor::start() {
  std::call_once(startOnce_, [this] {
    memoryDescriptor_ = os::createMemory();
    memory_ = os::mapMemory(memoryDescriptor_);
    running_ = memory_ != nullptr;
    try {
      if (running_) thread_ = std::thread(&Supervisor::run, this);
    } catch (const std::system_error&) {
      running_ = false;
    }
    if (running_) return;
    status_ = Status::failed;
    report("the system has no memory or thread to spare for the engine.");
  });
}

bool Supervisor::isSettled() const {
  return !running_ || status_ == Status::failed || settledRevision_ == choices_.revision();
}

void Supervisor::awaitSettled() const {
  const double deadline = nowSeconds() + kLongestBuildSeconds;
  while (!isSettled() && nowSeconds() < deadline) sleepSeconds(0.001);
}

Seat Supervisor::takeEngine() {
  const uint32_t offer = offer_.exchange(0);
  return offer == 0 ? Seat{} : Seat{&memory_->lanes[offer % kLaneCount], offer};
}

void Supervisor::setStalled(bool stalled) { stallStartSeconds_ = stalled ? nowSeconds() : 0; }

Status Supervisor::status() const { return isSettled() ? status_.load() : Status::loading; }

void Supervisor::run() {
  // A thread inherits its creator's priority, and Node would inherit it in turn.
  os::setThreadPriority(0);
  for (int earlyEnds = 0; running_;) {
    const double startSeconds = nowSeconds();
    const uint32_t settledBefore = settledRevision_;
    auto child = startNode(kind_, memoryDescriptor_);
    if (child) serve(*child);
    // In this order, an audio thread that finds its lane gone also finds that an engine is on its way.
    choices_.demandEngine();
    child.reset();
    releaseLanes();
    if (!running_) return;
    earlyEnds = nowSeconds() - startSeconds < kHealthySeconds ? earlyEnds + 1 : 0;
    if (settledRevision_ != settledBefore && earlyEnds <= kPromptRestarts) {
      report("the engine stopped, and is being restarted.");
      continue;
    }
    status_ = Status::failed;
    report("the engine does not run. `tautline plugin status` checks the installation.");
    const double resumeSeconds = nowSeconds() + std::min(0.25 * std::exp2(earlyEnds), kLongestPauseSeconds);
    while (running_ && nowSeconds() < resumeSeconds) sleepSeconds(kPollSeconds);
  }
}

// Returns when the process has ended or hangs, or the instance closes.
void Supervisor::serve(os::Child& child) {
  std::string nothing;
  while (settledRevision_ == choices_.revision() ? exchange(child, nothing, nothing) : build(child)) {
  }
}

bool Supervisor::exchange(os::Child& child, std::string& outgoing, std::string& incoming) {
  const double stallStart = stallStartSeconds_;
  if (stallStart > 0 && nowSeconds() - stallStart > kLongestStallSeconds) {
    // A host that has stopped processing never reports that the answer came after all.
    const auto isLate = [](const Lane& lane) { return lane.owner != 0 && lane.answered != lane.requested; };
    if (std::any_of(memory_->lanes, memory_->lanes + kLaneCount, isLate)) return false;
  }
  return running_ && child.exchange(outgoing, incoming, kPollSeconds);
}

bool Supervisor::build(os::Child& child) {
  Choices::Snapshot asked = choices_.snapshot();
  takeEngine().release();
  if (asked.sampleRateHertz != sampleRateHertz_) releaseLanes();
  sampleRateHertz_ = asked.sampleRateHertz;
  std::string outgoing, incoming;
  Seat seat = claimLane();
  if (!seat.lane) return exchange(child, outgoing, incoming);

  asked.fields["lane"] = std::to_string(seat.lane - memory_->lanes);
  asked.fields["generation"] = std::to_string(seat.generation);
  // A whole number reads the same in every locale.
  asked.fields["sampleRateMillihertz"] = std::to_string(std::llround(1000 * asked.sampleRateHertz));
  outgoing = encode(asked.fields);
  const double deadline = nowSeconds() + kLongestBuildSeconds;
  while (incoming.empty() || incoming.back() != '\n') {
    if (!exchange(child, outgoing, incoming) || nowSeconds() > deadline) return false;
  }

  // The reply is a line of the outcome, a space and the sound.
  const size_t space = incoming.find(' ');
  const std::string outcome = incoming.substr(0, space);
  const bool isBuilt = outcome != "failed";
  if (isBuilt) choices_.resolve(asked, incoming.substr(space + 1, incoming.size() - space - 2));
  if (!isBuilt || asked.revision != choices_.revision()) {
    seat.release();
  } else {
    offer_ = seat.generation;
  }
  status_ = outcome == "ready" ? Status::ready : Status::refused;
  settledRevision_ = asked.revision;
  return true;
}

// A generation's lane is its remainder. Going round the lanes gives an engine that was just released the most
// time to notice.
Seat Supervisor::claimLane() {
  for (int attempt = 0; attempt < kLaneCount; attempt++) {
    Lane& lane = memory_->lanes[++generation_ % kLaneCount];
    if (lane.owner != 0) continue;
    lane.answered = lane.requested.load();
    lane.owner = generation_;
    return {&lane, generation_};
  }
  return {};
}

void Supervisor::releaseLanes() {
  offer_ = 0;
  stallStartSeconds_ = 0;
  for (Lane& lane : memory_->lanes) Seat{&lane, lane.owner}.release();
}

}  // namespace tautline
