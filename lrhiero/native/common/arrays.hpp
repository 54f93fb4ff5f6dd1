// Passing arrays between NumPy and C++. lrhiero/native/columns.py is the other side.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>

#include <span>
#include <utility>
#include <vector>

#include "common/strings.hpp"

namespace lrhiero {

namespace nb = nanobind;

template <class T>
using Array = nb::ndarray<const T, nb::c_contig, nb::device::cpu>;

// Offsets, and the values that they cut into rows.
template <class T>
using Ragged = std::pair<Array<std::int64_t>, Array<T>>;
using Strings = Ragged<std::uint8_t>;

template <class T>
std::span<const T> view(const Array<T>& array) {
  return {array.data(), array.size()};
}

inline StringsView view(const Strings& strings) {
  return {view(strings.first), view(strings.second)};
}

template <class T>
std::span<const T> row(const Ragged<T>& ragged, std::size_t index) {
  const std::int64_t* offsets = ragged.first.data();
  return {ragged.second.data() + offsets[index], ragged.second.data() + offsets[index + 1]};
}

// Hands the vector's memory over to a flat array.
template <class T>
nb::object to_python(std::vector<T>&& values) {
  auto* kept = new std::vector<T>(std::move(values));
  nb::capsule owner(kept, [](void* held) noexcept { delete static_cast<std::vector<T>*>(held); });
  return nb::ndarray<nb::numpy, T>(kept->data(), {kept->size()}, owner).cast();
}

inline nb::object to_python(StringsBuilder&& strings) {
  return nb::make_tuple(to_python(std::move(strings.offsets)), to_python(strings.release_bytes()));
}

}  // namespace lrhiero
