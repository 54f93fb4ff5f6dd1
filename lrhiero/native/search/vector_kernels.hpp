// The arithmetic of the neural features, with the widest vector instructions that the processor
// has. All widths add in the same order, so they give the same bits.
#pragma once

#include <span>
#include <vector>

namespace lrhiero {

constexpr int kLanes = 16;  // Every row's length is a multiple of it.

struct Matrix {
  const float* values = nullptr;
  int rows = 0, columns = 0;

  const float* operator[](std::size_t row) const { return values + row * columns; }
  Matrix part(int first_row, int count) const { return {(*this)[first_row], count, columns}; }
};

// The two scores of one step of a chain. A layer's units up to `split` are for the word.
struct StepInputs {
  std::span<const float* const> context;  // These are added up, as are the next two.
  const float *place, *jump, *word;
  int split, units;
};

struct StepScores {
  float word, jump;
};

struct Kernels {
  int lanes;
  // Adds the product of `rows` inputs and the matrix to as many outputs. Inputs may overlap.
  void (*add_product)(const float* inputs, int input_step, int rows, Matrix matrix, float* outputs);
  float (*dot)(const float* one, const float* other, int size);
  StepScores (*step)(const StepInputs& inputs);

  // Those that this processor can run, the fastest first.
  static std::vector<Kernels> available();
};

}  // namespace lrhiero
