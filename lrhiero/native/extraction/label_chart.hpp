// The labels that a parse gives to spans of one source sentence.
#pragma once

#include <algorithm>

#include "extraction/sentence_pair.hpp"

namespace lrhiero {

struct LabelledSpan {
  Span span;
  Label label;
};

class LabelChart {
 public:
  LabelChart() = default;
  // A span keeps the first `per_span` of its labels.
  LabelChart(std::span<const LabelledSpan> labelled, int length, int per_span)
      : by_start_(labelled.empty() ? 0 : length) {
    for (const auto& [span, label] : labelled) {
      if (span.start < 0 || span.size() <= 0 || span.end > length) continue;
      auto& row = by_start_[span.start];
      if (std::ssize(row) < span.size()) row.resize(span.size());
      auto& cell = row[span.size() - 1];
      if (std::ssize(cell) < per_span && std::ranges::count(cell, label) == 0) {
        cell.push_back(label);
      }
    }
  }

  bool is_parsed() const { return !by_start_.empty(); }
  bool has_label(Span span) const { return !at(span).empty(); }

  std::span<const Label> at(Span span) const {
    if (!is_parsed() || std::ssize(by_start_[span.start]) < span.size()) return {};
    return by_start_[span.start][span.size() - 1];
  }

 private:
  std::vector<std::vector<std::vector<Label>>> by_start_;  // And then by length.
};

}  // namespace lrhiero
