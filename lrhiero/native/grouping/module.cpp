// The inner loops of grouping records by a hash. _grouping.pyi describes them.
#include <bit>

#include "common/arrays.hpp"
#include "grouping/parts.hpp"

namespace lrhiero {
namespace {

nb::tuple number_keys(Array<std::uint64_t> keys) {
  std::vector<std::int64_t> numbers, firsts;
  {
    nb::gil_scoped_release unlocked;
    // Slots hold only numbers, so the table for a part fits in the processor's second cache.
    std::vector<std::int32_t> slots(std::bit_ceil(3 * keys.size() + 2), -1);
    const int shift = 64 - std::countr_zero(slots.size());
    const std::size_t last = slots.size() - 1;
    const std::uint64_t* key = keys.data();
    numbers.resize(keys.size());
    firsts.reserve(keys.size());
    for (std::size_t row = 0; row < numbers.size(); ++row) {
      std::size_t at = key[row] * 0x9e3779b97f4a7c15 >> shift;
      while (slots[at] >= 0 && key[firsts[slots[at]]] != key[row]) at = (at + 1) & last;
      if (slots[at] < 0) {
        slots[at] = firsts.size();
        firsts.push_back(row);
      }
      numbers[row] = slots[at];
    }
  }
  return nb::make_tuple(to_python(std::move(numbers)), to_python(std::move(firsts)));
}

void add(Parts& parts, Array<std::uint8_t> records, std::size_t key_offset) {
  nb::gil_scoped_release unlocked;
  parts.add(view(records), key_offset);
}

void take(Parts& parts, std::size_t index,
          nb::ndarray<std::uint8_t, nb::c_contig, nb::device::cpu> output) {
  if (output.size() != parts.bytes(index)) throw std::invalid_argument("the part does not fit");
  nb::gil_scoped_release unlocked;
  parts.take(index, output.data());
}

}  // namespace

NB_MODULE(_grouping, module) {
  module.def("number_keys", &number_keys);
  nb::class_<Parts>(module, "Parts")
      .def(nb::init<std::size_t, int, std::size_t>())
      .def("add", &add)
      .def("bytes", &Parts::bytes)
      .def("take", &take);
}

}  // namespace lrhiero
