// The memory that the addon owns for one `Kernels`.
#pragma once

#include <algorithm>
#include <cstring>
#include <memory>
#include <new>
#include <variant>
#include <vector>

#include "grid-layout.h"
#include "nonlinear-layout.h"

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

struct PathMemory {
  explicit PathMemory(int length)
      : waves(Allocate<double>(length)), paths{waves.get(), starts.get(), cursors.get(), cells.get(),
                                               input.get(), output.get(), length} {}

  std::shared_ptr<double> waves;
  std::shared_ptr<int32_t> starts = Allocate<int32_t>(kLines + 1), cursors = Allocate<int32_t>(kLines);
  std::shared_ptr<PathCells> cells = Allocate<PathCells>(1);
  std::shared_ptr<float> input = Allocate<float>(2 * kMaxFrames), output = Allocate<float>(2 * kMaxFrames);
  Paths paths;
};

struct MixMemory {
  std::shared_ptr<MixCells> cells = Allocate<MixCells>(1);
  Mix mix{cells.get(), {}, {}};
};

using AnyMemory = std::variant<BankMemory, GridMemory>;

struct Kernels {
  const Loops* loops;
  std::vector<AnyMemory> banks;
  std::vector<PotentialMemory> potentials;
  std::shared_ptr<int32_t> step_list = Allocate<int32_t>(kMaxBanks);
  std::vector<MixMemory> mixes;
  std::shared_ptr<int32_t> mix_list = Allocate<int32_t>(kMaxMixes);
  std::vector<PathMemory> paths;
};

}  // namespace
}  // namespace tautline
