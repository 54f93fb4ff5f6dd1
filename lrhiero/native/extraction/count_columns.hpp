// Counts as named columns for Python.
#pragma once

#include "common/arrays.hpp"
#include "extraction/rule_counter.hpp"

namespace lrhiero {

template <class Counts>
nb::dict phrase_columns(Counts& counts) {
  nb::dict columns;
  columns["source_key"] = to_python(std::move(counts.source_key));
  columns["target_key"] = to_python(std::move(counts.target_key));
  columns["source"] = to_python(std::move(counts.source));
  columns["target"] = to_python(std::move(counts.target));
  return columns;
}

inline nb::dict to_python(RuleCounts&& counts) {
  nb::dict columns = phrase_columns(counts);
  columns["alignment_key"] = to_python(std::move(counts.alignment_key));
  columns["alignment"] = to_python(std::move(counts.alignment));
  columns["lhs"] = to_python(std::move(counts.lhs));
  columns["count"] = to_python(std::move(counts.count));
  columns["occurrences"] = to_python(std::move(counts.occurrences));
  columns["gaps"] = to_python(std::move(counts.gaps));
  columns["reorders"] = to_python(std::move(counts.reorders));
  columns["log_lex_e_given_f"] = to_python(std::move(counts.log_lex_e_given_f));
  columns["log_lex_f_given_e"] = to_python(std::move(counts.log_lex_f_given_e));
  return columns;
}

}  // namespace lrhiero
