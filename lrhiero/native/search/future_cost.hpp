// The best score that each span could get on its own, with LM scores out of context.
#pragma once

#include "search/features.hpp"

namespace lrhiero {

class FutureCost {
 public:
  // Of a span that has part of a term.
  static constexpr float kUntranslatable = -1e30f;
  static bool is_dead_end(float change) { return change < kUntranslatable / 2; }

  void compute(const Matches& matches, int length, const Settings& settings, Features& features) {
    width_ = length + 1;
    scores_.assign(width_ * width_, kUntranslatable);
    for (const Match& match : matches.starting_in({0, length})) {
      if (match.gap_count > 0) continue;
      const Application alone{&match, &match.groups[0], match.extent, match.extent};
      const auto options = alone.group->options;
      for (const Option& option : options.first(std::min(options.size(), kTriedOptions))) {
        raise(match.extent, option.estimate + features.expect(alone, option));
      }
    }
    const bool with_rules =
        settings.future_cost_of_rules && settings.decoder == Decoder::kLeftToRight;
    const float seam = with_rules ? features.place(Application::glue({0, 2}, 1), 0) : 0;
    for (int start = length; start >= 0; --start) {
      scores_[start * width_ + start] = 0;
      for (int end = start + 2; end <= length; ++end) {
        const Span span(start, end);
        for (int middle = start + 1; middle < end; ++middle) {
          raise(span, of({start, middle}) + seam + of({middle, end}));
        }
        if (!with_rules || span.size() > kMaxRuleSpan) continue;
        for_each_application(matches, span, settings, [&](const Application& application) {
          const GapSpans gaps = application.gaps();
          const Option& best = application.group->options[0];
          raise(span, best.estimate + features.expect(application, best) +
                          features.place(application, gaps) + of_all(gaps));
        });
      }
    }
  }

  float of(Span span) const { return scores_[span.start * width_ + span.end]; }

  float of_all(const GapSpans& gaps) const {
    float total = 0;
    for (Span gap : gaps) total += of(gap);
    return total;
  }

 private:
  // Longer spans are only split, which keeps the table cheap beside the search.
  static constexpr int kMaxRuleSpan = 10;
  // In its place, the option with the best estimate need not be the best.
  static constexpr std::size_t kTriedOptions = 2;

  void raise(Span span, float score) {
    float& best = scores_[span.start * width_ + span.end];
    best = std::max(best, score);
  }

  int width_ = 0;
  std::vector<float> scores_;
};

}  // namespace lrhiero
