// A match applied to a span, with the gaps that search adds: the four glue forms of a terminal rule
// (Watanabe et al., 2006) and the right-boundary gap (Siahbani and Sarkar, EMNLP 2014).
#pragma once

#include <cstdlib>

#include "search/matching.hpp"
#include "search/settings.hpp"

namespace lrhiero {

struct GapSpans {
  std::array<Span, kMaxGaps + 1> spans;
  int size = 0;

  void add(Span span) {
    if (span.size() > 0) spans[size++] = span;
  }
  const Span* begin() const { return spans.data(); }
  const Span* end() const { return spans.data() + size; }
};

struct Application {
  const Match* match;  // Null in CKY's glue rule, where `own` is empty and marks the seam.
  const OptionGroup* group;
  Span span;
  Span own;  // What the stored rule covers. The rest of `span` goes into added gaps.
  bool right_gap_first = false;

  static Application glue(Span span, int seam) { return {nullptr, nullptr, span, {seam, seam}}; }

  bool adds_gaps() const { return own != span; }
  bool is_glue() const { return adds_gaps() && (!match || match->gap_count == 0); }

  // In target order.
  GapSpans gaps() const {
    GapSpans gaps;
    for (int place = 0; match && place < match->gap_count; ++place) {
      gaps.add(match->gap(group->gap_order[place], own));
    }
    const Span left(span.start, own.start), right(own.end, span.end);
    gaps.add(right_gap_first ? right : left);
    gaps.add(right_gap_first ? left : right);
    return gaps;
  }

  // Calls visit(span) for each run of the rule's source words, from left to right.
  template <class Visit>
  void for_each_run(Visit visit) const {
    int start = own.start;
    for (int index = 0; match && index < match->gap_count; ++index) {
      const Span gap = match->gap(index, own);
      if (gap.start > start) visit(Span(start, gap.start));
      start = gap.end;
    }
    if (own.end > start) visit(Span(start, own.end));
  }

  // From the first source word to the last.
  Span words() const {
    Span hull(own.end, own.start);
    for_each_run([&](Span run) { hull = {std::min(hull.start, run.start), run.end}; });
    return hull;
  }

  // The jumps from the span's start through the runs of words and the gaps to its end.
  int distortion(const GapSpans& gaps) const {
    int position = span.start, total = 0;
    const auto jump = [&](Span next) {
      total += std::abs(next.start - position);
      position = next.end;
    };
    for_each_run(jump);
    for (Span gap : gaps) jump(gap);
    return total + span.end - position;
  }
};

// Calls visit(application) for each way in which the decoder can apply a rule to the span.
template <class Visit>
void for_each_application(const Matches& matches, Span span, const Settings& settings,
                          Visit visit) {
  const bool left_to_right = settings.decoder == Decoder::kLeftToRight;
  const RightBoundary boundary = left_to_right ? settings.right_boundary : RightBoundary::kNone;
  // The span limit is on the stored rule. Added gaps may have any length, as CKY's glue may.
  const int last_end = std::min<int>(span.end, span.start + settings.max_span);
  const Span starts(span.start, std::min<int>(span.end, span.start + settings.max_jump + 1));
  for (const Match& match : matches.starting_in(starts)) {
    if (match.extent.end > span.end || (left_to_right && match.word_count == 0)) continue;
    if (!left_to_right && match.gap_count == 0) {
      if (match.extent == span) visit(Application{&match, &match.groups[0], span, span});
      continue;
    }
    if (match.gap_count == 0) {
      visit(Application{&match, &match.groups[0], span, match.extent});
      if (span.start < match.extent.start && match.extent.end < span.end &&
          span.end - match.extent.end <= settings.max_jump) {
        visit(Application{&match, &match.groups[0], span, match.extent, true});
      }
      continue;
    }
    if (!match.fits_left(span.start) || match.extent.end + match.open_right > last_end) continue;
    for (const OptionGroup& group : match.groups) {
      const auto cover_up_to = [&](int end) {
        visit(Application{&match, &group, span, {span.start, end}});
      };
      // Type (b), whose last gap is last on both sides, needs no new gap: that one takes its place.
      const bool type_b = boundary != RightBoundary::kNone && match.open_right &&
                          group.gap_order[match.gap_count - 1] == match.gap_count - 1;
      if (match.fits_right(span.end) && (span.end == last_end || type_b)) cover_up_to(span.end);
      if (boundary == RightBoundary::kNone || type_b || match.extent.end == span.end) continue;
      if (!match.open_right) {
        cover_up_to(match.extent.end);
      } else if (boundary == RightBoundary::kAbc) {
        for (int end = match.extent.end + 1; end < span.end && end <= last_end; ++end) {
          cover_up_to(end);
        }
      }
    }
  }
}

}  // namespace lrhiero
