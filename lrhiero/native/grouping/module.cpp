// The two inner loops of grouping records by a hash. _grouping.pyi describes them.
#include <bit>
#include <cstring>
#include <numeric>

#include "common/arrays.hpp"

namespace lrhiero {
namespace {

nb::tuple number_keys(Array<std::uint64_t> keys) {
  // Slots hold only numbers, so the table for a part fits in the processor's second cache.
  std::vector<std::int32_t> slots(std::bit_ceil(3 * keys.size() + 2), -1);
  const int shift = 64 - std::countr_zero(slots.size());
  const std::uint64_t* key = keys.data();
  std::vector<std::int64_t> numbers(keys.size()), firsts;
  firsts.reserve(keys.size());
  for (std::size_t row = 0; row < numbers.size(); ++row) {
    std::size_t at = key[row] * 0x9e3779b97f4a7c15 >> shift;
    while (slots[at] >= 0 && key[firsts[slots[at]]] != key[row]) at = (at + 1) & (slots.size() - 1);
    if (slots[at] < 0) {
      slots[at] = firsts.size();
      firsts.push_back(row);
    }
    numbers[row] = slots[at];
  }
  return nb::make_tuple(to_python(std::move(numbers)), to_python(std::move(firsts)));
}

nb::object deal(Array<std::uint64_t> keys, int shift, std::size_t parts,
                Array<std::uint8_t> records,
                nb::ndarray<std::uint8_t, nb::c_contig, nb::device::cpu> dealt) {
  std::vector<std::int64_t> ends(parts);
  for (std::size_t row = 0; row < keys.size(); ++row) ++ends.at(keys.data()[row] >> shift);
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), std::int64_t{0});
  const std::size_t width = keys.size() ? records.size() / keys.size() : 0;
  for (std::size_t row = 0; row < keys.size(); ++row) {
    std::memcpy(dealt.data() + width * ends[keys.data()[row] >> shift]++,
                records.data() + width * row, width);
  }
  return to_python(std::move(ends));
}

}  // namespace

NB_MODULE(_grouping, module) {
  module.def("number_keys", &number_keys);
  module.def("deal", &deal);
}

}  // namespace lrhiero
