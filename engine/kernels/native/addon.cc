// Binds the loops to JavaScript as the `Kernels` of ../kernels.ts. The addon owns all the memory and
// bounds every count, so no caller can make a loop run outside it.
#include <napi.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <new>
#include <variant>

#include "grid-layout.h"
#include "nonlinear-layout.h"
#include "processor.h"

namespace tautline {
namespace {

constexpr int kMaxModes = 1 << 16;
constexpr std::align_val_t kVectorAlignment{64};

// Zeroed memory that lives while either the kernels or a JavaScript view needs it.
template <typename T>
std::shared_ptr<T> Allocate(size_t count) {
  void* memory = std::memset(operator new(count * sizeof(T), kVectorAlignment), 0, count * sizeof(T));
  return std::shared_ptr<T>(static_cast<T*>(memory),
                            [](T* data) { operator delete(data, kVectorAlignment); });
}

template <typename Element, typename T>
Napi::Value View(Napi::Env env, const std::shared_ptr<T>& memory, size_t count) {
  const size_t bytes = count * sizeof(T);
  const auto buffer = Napi::ArrayBuffer::New(env, memory.get(), bytes, [memory](Napi::Env, void*) {});
  return Napi::TypedArrayOf<Element>::New(env, bytes / sizeof(Element), buffer, 0);
}

int Padded(int modes) { return (std::max(1, modes) + kModeAlignment - 1) / kModeAlignment * kModeAlignment; }

struct PotentialMemory {
  PotentialMemory(int paired_modes, int square_count, int point_modes, int point_count)
      : square_values(square_count * (PairCount(paired_modes) + paired_modes)),
        point_values(point_count * point_modes),
        work(Allocate<float>(2 * PairCount(paired_modes))),
        potential{squares.get(), points.get(), work.get(), paired_modes,
                  square_count,  point_modes,  point_count} {}

  int square_values, point_values;
  std::shared_ptr<float> squares = Allocate<float>(square_values), points = Allocate<float>(point_values),
                         work;
  Potential potential;
};

struct CouplingMemory {
  CouplingMemory(const Potential& potential, int capacity)
      : rows(Allocate<float>(kCouplingRowCount * capacity)),
        coupling{potential, rows.get(), cells.get(), settings.get()} {}

  std::shared_ptr<float> rows;
  std::shared_ptr<CouplingCells> cells = Allocate<CouplingCells>(1);
  std::shared_ptr<CouplingSettings> settings = Allocate<CouplingSettings>(1);
  Coupling coupling;
};

struct BankMemory {
  explicit BankMemory(int capacity) : capacity(capacity), rows(Allocate<float>(kRowCount * capacity)) {}

  Bank Bounded() const {
    return {rows.get(),
            cells.get(),
            input.get(),
            output.get(),
            capacity,
            std::clamp(settings->mode_count, 0, capacity),
            std::clamp(settings->port_count, 0, kMaxPorts),
            settings->driven != 0,
            settings->reads_increment != 0};
  }

  int capacity;
  std::shared_ptr<float> rows, input = Allocate<float>(kMaxFrames), output = Allocate<float>(kMaxFrames);
  std::shared_ptr<Cells> cells = Allocate<Cells>(1);
  std::shared_ptr<Settings> settings = Allocate<Settings>(1);
  std::shared_ptr<CouplingMemory> coupled;
};

struct GridMemory {
  GridMemory(int columns, int lines)
      : stride((columns / kPointAlignment + 1) * kPointAlignment),
        capacity((lines + 2) * stride),
        rows(Allocate<double>(kGridRowCount * capacity)),
        grid{rows.get(),   cells.get(), settings.get(), input.get(),
             output.get(), capacity,    stride,         {columns, lines}} {}

  int stride, capacity;
  std::shared_ptr<double> rows;
  std::shared_ptr<float> input = Allocate<float>(kMaxFrames), output = Allocate<float>(kMaxFrames);
  std::shared_ptr<GridCells> cells = Allocate<GridCells>(1);
  std::shared_ptr<GridSettings> settings = Allocate<GridSettings>(1);
  Grid grid;
};

using AnyMemory = std::variant<BankMemory, GridMemory>;

struct Kernels {
  const Loops* loops;
  std::vector<AnyMemory> banks;
  std::vector<PotentialMemory> potentials;
  std::shared_ptr<int32_t> step_list = Allocate<int32_t>(kMaxBanks);
};

int Checked(Napi::Env env, int value, int most, const char* what) {
  if (value >= 0 && value <= most) return value;
  throw Napi::RangeError::New(
      env, std::string(what) + " " + std::to_string(value) + " is outside 0 to " + std::to_string(most));
}

int Argument(const Napi::CallbackInfo& info, int index, int most, const char* what) {
  return Checked(info.Env(), info[index].As<Napi::Number>().Int32Value(), most, what);
}

AnyMemory& BankArgument(Kernels& kernels, const Napi::CallbackInfo& info) {
  return kernels.banks[Argument(info, 0, static_cast<int>(kernels.banks.size()) - 1, "bank")];
}

// Keeps the memory, and gives JavaScript its views.
template <typename Element, typename Memory>
Napi::Object Register(Kernels& kernels, Napi::Env env, const Memory& memory, int row_count) {
  const int id = Checked(env, kernels.banks.size(), kMaxBanks - 1, "bank");
  kernels.banks.emplace_back(memory);
  Napi::Object bank = Napi::Object::New(env);
  bank["id"] = id;
  bank["capacity"] = memory.capacity;
  bank["rows"] = View<Element>(env, memory.rows, row_count * memory.capacity);
  bank["cells"] = View<double>(env, memory.cells, 1);
  bank["settings"] = View<int32_t>(env, memory.settings, 1);
  bank["input"] = View<float>(env, memory.input, kMaxFrames);
  bank["output"] = View<float>(env, memory.output, kMaxFrames);
  return bank;
}

Napi::Value AddBank(Kernels& kernels, const Napi::CallbackInfo& info) {
  const BankMemory memory(Padded(Argument(info, 0, kMaxModes, "mode count")));
  return Register<float>(kernels, info.Env(), memory, kRowCount);
}

Napi::Value AddGrid(Kernels& kernels, const Napi::CallbackInfo& info) {
  const int columns = std::max(kMinIntervals, Argument(info, 0, kMaxIntervals, "column count"));
  const int asked_lines = Argument(info, 1, kMaxLines, "line count");
  const int lines = asked_lines < kMinIntervals ? 1 : asked_lines;
  const GridMemory memory(columns, lines);
  Napi::Object bank = Register<double>(kernels, info.Env(), memory, kGridRowCount);
  bank["stride"] = memory.stride;
  bank["maxColumns"] = columns;
  bank["maxLines"] = lines;
  return bank;
}

Napi::Value AddPotential(Kernels& kernels, const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const int id = Checked(env, kernels.potentials.size(), kMaxBanks - 1, "potential");
  const PotentialMemory& memory = kernels.potentials.emplace_back(
      Padded(Argument(info, 0, kMaxPairedModes, "paired mode count")),
      Argument(info, 1, kMaxSquares, "square count"), Padded(Argument(info, 2, kMaxModes, "mode count")),
      Argument(info, 3, kMaxPoints, "point count"));
  Napi::Object potential = Napi::Object::New(env);
  potential["id"] = id;
  potential["pairedModes"] = memory.potential.paired_modes;
  potential["squareCount"] = memory.potential.square_count;
  potential["squares"] = View<float>(env, memory.squares, memory.square_values);
  potential["pointModes"] = memory.potential.point_modes;
  potential["pointCount"] = memory.potential.point_count;
  potential["points"] = View<float>(env, memory.points, memory.point_values);
  return potential;
}

Napi::Value Couple(Kernels& kernels, const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  auto* bank = std::get_if<BankMemory>(&BankArgument(kernels, info));
  if (!bank) throw Napi::RangeError::New(env, "a grid has no modes to couple");
  const int last = static_cast<int>(kernels.potentials.size()) - 1;
  const Potential& potential = kernels.potentials[Argument(info, 1, last, "potential")].potential;
  Checked(env, std::max(potential.paired_modes, potential.point_modes), bank->capacity, "coupled mode count");
  bank->coupled = std::make_shared<CouplingMemory>(potential, bank->capacity);
  Napi::Object coupling = Napi::Object::New(env);
  coupling["rows"] = View<float>(env, bank->coupled->rows, kCouplingRowCount * bank->capacity);
  coupling["cells"] = View<double>(env, bank->coupled->cells, 1);
  coupling["settings"] = View<int32_t>(env, bank->coupled->settings, 1);
  return coupling;
}

// The bank, if a potential acts on it at present.
const BankMemory* IfCoupled(const AnyMemory& memory) {
  const auto* bank = std::get_if<BankMemory>(&memory);
  return bank && bank->coupled && bank->cells->stretch_modulus > 0 ? bank : nullptr;
}

void Retune(Kernels& kernels, const Napi::CallbackInfo& info) {
  if (const auto* modes = std::get_if<BankMemory>(&BankArgument(kernels, info)))
    kernels.loops->retune(modes->Bounded());
}

// Runs whichever of two loops suits the kind of bank.
template <typename OnModes, typename OnGrid, typename... Arguments>
void Run(const AnyMemory& memory, OnModes on_modes, OnGrid on_grid, Arguments... arguments) {
  if (const auto* modes = std::get_if<BankMemory>(&memory)) {
    on_modes(modes->Bounded(), arguments...);
  } else {
    on_grid(std::get_if<GridMemory>(&memory)->grid, arguments...);
  }
}

void Predict(Kernels& kernels, const Napi::CallbackInfo& info) {
  const AnyMemory& bank = BankArgument(kernels, info);
  const FlushSubnormals flush;
  Run(bank, kernels.loops->predict, kernels.loops->predict_grid);
  if (const auto* modes = IfCoupled(bank))
    kernels.loops->predict_coupled(modes->Bounded(), modes->coupled->coupling);
}

void Step(Kernels& kernels, const Napi::CallbackInfo& info) {
  const int count = Argument(info, 0, kMaxBanks, "count");
  const int frame = Argument(info, 1, kMaxFrames - 1, "frame");
  const int last = static_cast<int>(kernels.banks.size()) - 1;
  const FlushSubnormals flush;
  for (int index = 0; index < count; index++) {
    const int id = Checked(info.Env(), kernels.step_list.get()[index], last, "bank");
    if (const auto* modes = IfCoupled(kernels.banks[id])) {
      kernels.loops->step_coupled(modes->Bounded(), modes->coupled->coupling, frame);
    } else {
      Run(kernels.banks[id], kernels.loops->step, kernels.loops->step_grid, frame);
    }
  }
}

void Ring(Kernels& kernels, const Napi::CallbackInfo& info) {
  const AnyMemory& bank = BankArgument(kernels, info);
  const int frames = Argument(info, 1, kMaxFrames, "frames");
  const FlushSubnormals flush;
  if (const auto* modes = IfCoupled(bank)) {
    kernels.loops->ring_coupled(modes->Bounded(), modes->coupled->coupling, frames);
  } else {
    Run(bank, kernels.loops->ring, kernels.loops->ring_grid, frames);
  }
}

template <auto method>
Napi::Function Bind(Napi::Env env, std::shared_ptr<Kernels> kernels) {
  return Napi::Function::New(env,
                             [kernels](const Napi::CallbackInfo& info) { return method(*kernels, info); });
}

Napi::Object CreateKernels(Napi::Env env, const Loops* loops) {
  const auto kernels = std::make_shared<Kernels>();
  kernels->loops = loops;
  Napi::Object bound = Napi::Object::New(env);
  bound["stepList"] = View<int32_t>(env, kernels->step_list, kMaxBanks);
  bound["addBank"] = Bind<AddBank>(env, kernels);
  bound["addGrid"] = Bind<AddGrid>(env, kernels);
  bound["addPotential"] = Bind<AddPotential>(env, kernels);
  bound["couple"] = Bind<Couple>(env, kernels);
  bound["retune"] = Bind<Retune>(env, kernels);
  bound["predict"] = Bind<Predict>(env, kernels);
  bound["step"] = Bind<Step>(env, kernels);
  bound["ring"] = Bind<Ring>(env, kernels);
  return bound;
}

Napi::Object Init(Napi::Env env, Napi::Object exports) {
  Napi::Array backends = Napi::Array::New(env);
  for (const Loops* loops : SupportedLoops()) {
    Napi::Object backend = Napi::Object::New(env);
    backend["name"] = loops->name;
    backend["create"] = Napi::Function::New(
        env, [loops](const Napi::CallbackInfo& info) { return CreateKernels(info.Env(), loops); });
    backends[backends.Length()] = backend;
  }
  exports["backends"] = backends;
  return exports;
}

}  // namespace
}  // namespace tautline

using tautline::Init;
NODE_API_MODULE(tautline_kernels, Init)
