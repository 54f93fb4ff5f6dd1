// Cube pruning (Chiang, 2007) with queue diversity (Siahbani and Sarkar, EMNLP 2014).
#pragma once

#include "common/flat_map.hpp"
#include "search/score_heap.hpp"

namespace lrhiero {

// A Cube has axes(), length(axis), and a Corner type that holds a position on each axis. The
// caller's evaluate(cube, corner) gives a Candidate, which has a rank() to order the queue by.
template <class Cube, class Candidate>
class CubeQueue {
 public:
  using Corner = typename Cube::Corner;

  struct Cell {
    std::uint32_t cube;
    Corner corner;
    Candidate candidate;
  };

  void clear() {
    cubes_.clear();
    cells_.clear();
    heap_.clear();
    visited_.clear();
  }

  // Queues `diversity` or more of the cube's best cells, if it has as many.
  template <class Evaluate>
  void add(const Cube& cube, int diversity, Evaluate evaluate) {
    const std::uint32_t index = cubes_.size();
    cubes_.push_back(cube);
    if (diversity == 1) return push(heap_, index, {}, evaluate);
    const std::uint32_t first_cell = cells_.size();
    within_cube_.clear();
    push(within_cube_, index, {}, evaluate);
    for (int popped = 1; popped < diversity && !within_cube_.empty(); ++popped) {
      push_neighbours(within_cube_, cells_[within_cube_.pop()], evaluate);
    }
    for (std::uint32_t cell = first_cell; cell < cells_.size(); ++cell) {
      heap_.push(cells_[cell].candidate.rank(), cell);
    }
  }

  // Takes the best cell and queues its neighbours.
  template <class Evaluate>
  Cell pop(Evaluate evaluate) {
    const Cell cell = cells_[heap_.pop()];
    push_neighbours(heap_, cell, evaluate);
    return cell;
  }

  const Cube& cube_of(const Cell& cell) const { return cubes_[cell.cube]; }
  float best_rank() const { return heap_.best_score(); }
  bool empty() const { return heap_.empty(); }

 private:
  template <class Evaluate>
  void push_neighbours(ScoreHeap& heap, const Cell cell, Evaluate evaluate) {
    const Cube& cube = cubes_[cell.cube];
    for (int axis = 0; axis < cube.axes(); ++axis) {
      Corner corner = cell.corner;
      if (++corner[axis] == cube.length(axis)) continue;
      Hash key = cell.cube + 1;
      for (int other = 0; other < cube.axes(); ++other) {
        key = key * 0xbf58476d1ce4e5b9 + corner[other];
      }
      if (visited_.insert(key, true).second) {
        push(heap, cell.cube, corner, evaluate);
      }
    }
  }

  template <class Evaluate>
  void push(ScoreHeap& heap, std::uint32_t cube, const Corner& corner, Evaluate evaluate) {
    cells_.push_back({cube, corner, evaluate(cubes_[cube], corner)});
    heap.push(cells_.back().candidate.rank(), cells_.size() - 1);
  }

  std::vector<Cube> cubes_;
  std::vector<Cell> cells_;
  ScoreHeap heap_, within_cube_;
  FlatMap<bool> visited_;
};

}  // namespace lrhiero
