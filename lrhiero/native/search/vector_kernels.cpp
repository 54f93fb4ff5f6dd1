#include "search/vector_kernels.hpp"

#include <array>
#include <cstring>

namespace lrhiero {
namespace {

// Inlined into a caller of each instruction set, for which the compiler then translates it.
template <int kWidth>
struct Generic {
  typedef float Vector __attribute__((vector_size(4 * kWidth), aligned(4), may_alias));
  static constexpr int kParts = kLanes / kWidth;

  [[gnu::always_inline]] static const Vector& at(const float* values) {
    return *reinterpret_cast<const Vector*>(values);
  }

  // A tile of outputs stays in registers while all inputs pass by.
  template <int kRows, int kVectors>
  [[gnu::always_inline]] static void add_tile(const float* inputs, int input_step, Matrix matrix,
                                              int column, float* outputs) {
    Vector sums[kRows][kVectors] = {};
    for (int input = 0; input < matrix.rows; ++input) {
      for (int row = 0; row < kRows; ++row) {
        for (int part = 0; part < kVectors; ++part) {
          sums[row][part] +=
              inputs[row * input_step + input] * at(matrix[input] + column + part * kWidth);
        }
      }
    }
    for (int row = 0; row < kRows; ++row) {
      float* output = outputs + row * matrix.columns + column;
      for (int part = 0; part < kVectors; ++part) {
        *reinterpret_cast<Vector*>(output + part * kWidth) += sums[row][part];
      }
    }
  }

  template <int kVectors>
  [[gnu::always_inline]] static void add_columns(const float* inputs, int input_step, int rows,
                                                 Matrix matrix, int column, float* outputs) {
    constexpr int kRows = kWidth == 16 ? 4 : 2;
    int row = 0;
    for (; row + kRows <= rows; row += kRows) {
      add_tile<kRows, kVectors>(inputs + row * input_step, input_step, matrix, column,
                                outputs + row * matrix.columns);
    }
    for (; row < rows; ++row) {
      add_tile<1, kVectors>(inputs + row * input_step, input_step, matrix, column,
                            outputs + row * matrix.columns);
    }
  }

  [[gnu::always_inline]] static void add_product(const float* inputs, int input_step, int rows,
                                                 Matrix matrix, float* outputs) {
    int column = 0;
    for (; column + 4 * kWidth <= matrix.columns; column += 4 * kWidth) {
      add_columns<4>(inputs, input_step, rows, matrix, column, outputs);
    }
    for (; column < matrix.columns; column += kWidth) {
      add_columns<1>(inputs, input_step, rows, matrix, column, outputs);
    }
  }

  [[gnu::always_inline]] static float total(const Vector (&sums)[kParts]) {
    std::array<float, kLanes> lanes;
    std::memcpy(lanes.data(), sums, sizeof lanes);
    for (int half = kLanes / 2; half > 0; half /= 2) {
      for (int lane = 0; lane < half; ++lane) lanes[lane] += lanes[lane + half];
    }
    return lanes[0];
  }

  [[gnu::always_inline]] static float dot(const float* one, const float* other, int size) {
    Vector sums[kParts] = {};
    for (int first = 0; first < size; first += kLanes) {
      for (int part = 0; part < kParts; ++part) {
        sums[part] += at(one + first + part * kWidth) * at(other + first + part * kWidth);
      }
    }
    return total(sums);
  }

  [[gnu::always_inline]] static StepScores step(const StepInputs& inputs) {
    Vector of_word[kParts] = {}, of_jump[kParts] = {};
    for (int first = 0; first < inputs.units; first += kLanes) {
      for (int part = 0; part < kParts; ++part) {
        const int unit = first + part * kWidth;
        const Vector zero = {}, placed = at(inputs.place + unit) + at(inputs.jump + unit);
        Vector context = zero;
        for (const float* row : inputs.context) context += at(row + unit);
        if (first < inputs.split) {
          context += placed;
          of_word[part] += (context > zero ? context : zero) * at(inputs.word + unit);
        } else {
          of_jump[part] += (context > zero ? context : zero) * placed;
        }
      }
    }
    return {total(of_word), total(of_jump)};
  }
};

// Each instruction set needs functions of its own, which a template cannot give.
struct Portable {
  static void add_product(const float* inputs, int step, int rows, Matrix matrix, float* outputs) {
    Generic<4>::add_product(inputs, step, rows, matrix, outputs);
  }
  static float dot(const float* one, const float* other, int size) {
    return Generic<4>::dot(one, other, size);
  }
  static StepScores step(const StepInputs& inputs) { return Generic<4>::step(inputs); }
};

#if defined(__x86_64__)
struct Avx2 {
  [[gnu::target("avx2")]] static void add_product(const float* inputs, int step, int rows,
                                                  Matrix matrix, float* outputs) {
    Generic<8>::add_product(inputs, step, rows, matrix, outputs);
  }
  [[gnu::target("avx2")]] static float dot(const float* one, const float* other, int size) {
    return Generic<8>::dot(one, other, size);
  }
  [[gnu::target("avx2")]] static StepScores step(const StepInputs& inputs) {
    return Generic<8>::step(inputs);
  }
};

struct Avx512 {
  [[gnu::target("avx512f")]] static void add_product(const float* inputs, int step, int rows,
                                                     Matrix matrix, float* outputs) {
    Generic<16>::add_product(inputs, step, rows, matrix, outputs);
  }
  [[gnu::target("avx512f")]] static float dot(const float* one, const float* other, int size) {
    return Generic<16>::dot(one, other, size);
  }
  [[gnu::target("avx512f")]] static StepScores step(const StepInputs& inputs) {
    return Generic<16>::step(inputs);
  }
};
#endif

template <class Set>
Kernels kernels_of(int lanes) {
  return {lanes, Set::add_product, Set::dot, Set::step};
}

}  // namespace

std::vector<Kernels> Kernels::available() {
  std::vector<Kernels> found;
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f")) found.push_back(kernels_of<Avx512>(16));
  if (__builtin_cpu_supports("avx2")) found.push_back(kernels_of<Avx2>(8));
#endif
  found.push_back(kernels_of<Portable>(4));
  return found;
}

}  // namespace lrhiero
