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
    const std::uint32_t first_cell = cells_.size();
    const float rank = add_cell(index, {}, evaluate);
    if (diversity == 1) return heap_.push(rank, first_cell);
    pops_twice_ = true;
    within_cube_.clear();
    within_cube_.push(rank, first_cell);
    for (int popped = 1; popped < diversity && !within_cube_.empty(); ++popped) {
      replace_by_neighbours(within_cube_, evaluate);
    }
    for (std::uint32_t cell = first_cell; cell < cells_.size(); ++cell) {
      heap_.push(cells_[cell].candidate.rank(), cell);
    }
  }

  // Takes the best cell and queues its neighbours.
  template <class Evaluate>
  Cell pop(Evaluate evaluate) {
    const Cell cell = best();
    replace_by_neighbours(heap_, evaluate);
    return cell;
  }

  const Cell& best() const { return cells_[heap_.best()]; }
  const Cube& cube_of(const Cell& cell) const { return cubes_[cell.cube]; }
  float best_rank() const { return heap_.best_score(); }
  bool empty() const { return heap_.empty(); }

 private:
  template <class Evaluate>
  void replace_by_neighbours(ScoreHeap& heap, Evaluate evaluate) {
    const std::uint32_t index = cells_[heap.best()].cube;
    const Corner start = cells_[heap.best()].corner;
    const Cube& cube = cubes_[index];
    bool is_replaced = false;
    for (int axis = 0; axis < cube.axes(); ++axis) {
      Corner corner = start;
      if (++corner[axis] == cube.length(axis) || !is_new(index, corner, axis)) continue;
      const std::uint32_t cell = cells_.size();
      const float rank = add_cell(index, corner, evaluate);
      std::exchange(is_replaced, true) ? heap.push(rank, cell) : heap.replace_best(rank, cell);
    }
    if (!is_replaced) heap.pop();
  }

  // Most cells lie on an edge of their cube, where only the step along `axis` leads to them.
  bool is_new(std::uint32_t cube, const Corner& corner, int axis) {
    Hash key = cube + 1;
    bool is_on_edge = true;
    for (int other = 0; other < cubes_[cube].axes(); ++other) {
      key = key * 0xbf58476d1ce4e5b9 + corner[other];
      is_on_edge &= other == axis || corner[other] == 0;
    }
    return (is_on_edge && !pops_twice_) || visited_.insert(key, true).second;
  }

  // Returns its rank.
  template <class Evaluate>
  float add_cell(std::uint32_t cube, const Corner& corner, Evaluate evaluate) {
    cells_.push_back({cube, corner, evaluate(cubes_[cube], corner)});
    return cells_.back().candidate.rank();
  }

  std::vector<Cube> cubes_;
  std::vector<Cell> cells_;
  ScoreHeap heap_, within_cube_;
  FlatMap<bool> visited_;
  bool pops_twice_ =
      false;  // Queue diversity pops a cell within its cube, and then from the queue.
};

}  // namespace lrhiero
