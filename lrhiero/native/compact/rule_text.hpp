// Reading the text of a grammar table: `ne [X,1] pas`, and its links `0-0 2-0`.
#pragma once

#include <charconv>
#include <string_view>

#include "common/strings.hpp"

namespace lrhiero {

inline int parse_number(std::string_view text) {
  int number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

// Calls word(text) or gap(number) for each symbol. A word in brackets has a backslash before it.
template <class VisitWord, class VisitGap>
void read_side(std::string_view side, VisitWord word, VisitGap gap) {
  for_each_token(side, [&](std::string_view token) {
    if (token.size() > 2 && token.front() == '[' && token.back() == ']') {
      gap(parse_number(token.substr(token.rfind(',') + 1)));
    } else {
      word(token);
    }
  });
}

// Calls visit(source position, target position) for each link.
template <class Visit>
void read_links(std::string_view alignment, Visit visit) {
  for_each_token(alignment, [&](std::string_view link) {
    visit(parse_number(link), parse_number(link.substr(link.find('-') + 1)));
  });
}

// Appends the side's pattern, in which `w` stands for a run of words: `wX1w`.
inline void append_pattern(std::string_view side, StringsBuilder& patterns) {
  bool is_in_run = false;
  read_side(
      side,
      [&](std::string_view) {
        if (!is_in_run) patterns.append('w');
        is_in_run = true;
      },
      [&](int number) {
        patterns.append('X');
        patterns.append_number(number);
        is_in_run = false;
      });
}

}  // namespace lrhiero
