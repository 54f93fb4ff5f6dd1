// Search for the source words that a given start of a translation covers, with a beam for each
// number of its words (Wuebker et al., 2016). Stack search goes on from what this finds.
#pragma once

#include "search/hypothesis.hpp"
#include "search/prefix_matches.hpp"

namespace lrhiero {

template <class Space>
class PrefixSearch {
 public:
  PrefixSearch(const Problem& problem, const PrefixMatches& matches, const Slack& slack,
               Space& space, Hypergraph& graph, Arena<Application>& applications)
      : problem_(problem),
        matches_(matches),
        slack_(slack),
        space_(space),
        graph_(graph),
        applications_(applications),
        beams_(matches.size() + 1) {}

  // The hypotheses that have the whole prefix, by the source words that they cover.
  std::vector<Seed> run(const Seed& empty) {
    beams_[0].entries.push_back({empty, 0, {}, nullptr});
    beams_[0].best = empty.rank();
    for (int place = 0; place < matches_.size(); ++place) {
      for (int round = 0; round < kMaxDropped; ++round) {
        for (const Entry& entry : settle(place)) {
          if (entry.dropped == round) expand(entry, place, matches_.dropping());
        }
      }
      for (const Entry& entry : settle(place)) {
        expand(entry, place, matches_.at(place));
        insert(entry, place);
      }
    }
    const std::vector<Entry> whole = settle(matches_.size());
    std::vector<Seed> seeds(whole.begin(), whole.end());
    std::ranges::stable_sort(seeds, {}, &Seed::covered);
    return seeds;
  }

 private:
  static constexpr int kMaxDropped = 2;  // Source words in a row.
  static inline const Match kNoWords{};

  // Until it has survived its beam it has an `option`, and `node` is that of the entry before.
  struct Entry : Seed {
    int last_end;
    Application application;
    const Option* option;
    int dropped = 0;
  };

  struct Beam {
    std::vector<Entry> entries;
    float best = std::numeric_limits<float>::lowest();
  };

  // Cuts a beam to its best distinct entries, and puts them into the graph.
  std::vector<Entry> settle(int place) {
    Beam& beam = beams_[place];
    std::ranges::stable_sort(beam.entries, std::greater(), &Entry::rank);
    std::vector<Entry> kept;
    seen_.clear();
    for (Entry& entry : beam.entries) {
      if (std::ssize(kept) == slack_.beam || entry.rank() < beam.best - slack_.threshold) break;
      if (!seen_.insert(problem_.features.hash(entry.frontier, entry.state), true).second) continue;
      if (entry.option) {
        const NodeId before = std::exchange(entry.node, graph_.add_node());
        const Step step{applications_.add(entry.application), std::exchange(entry.option, nullptr)};
        graph_.add_edge(entry.node, step, {&before, 1}, entry.total);
      }
      kept.push_back(entry);
    }
    return beam.entries = kept;
  }

  void expand(const Entry& entry, int place, const Matches& matches) {
    if (entry.covered == problem_.length) return;
    moves_.clear();
    space_.add_moves(entry.frontier, matches, moves_);
    for (const Move& move : moves_) add(entry, place, move, move.options()[0]);
  }

  void insert(const Entry& entry, int place) {
    const Span rest = space_.next_span(entry.frontier), none(rest.start, rest.start);
    const Move stay{{&kNoWords, nullptr, rest, none}, {entry.last_end, entry.last_end}, 0, 0};
    add(entry, place, stay, matches_.inserting(place));
  }

  void add(const Entry& before, int place, const Move& move, const Option& option) {
    const int source_words = move.application.match->word_count;
    const int covered = before.covered + source_words;
    place = std::min(place + option.word_count, matches_.size());
    Beam& beam = beams_[place];
    const bool ends = covered == problem_.length && place == matches_.size();
    const Extension extension{move.application, option, move.words, space_.depth(before.frontier),
                              ends};
    Score score{before.total + move.gain + option.score};
    const auto pending = problem_.features.extend(before.state, extension, score);
    if (score.rank() < beam.best - slack_.threshold) return;
    const auto state = problem_.features.after(before.state, pending, extension, score);
    const Frontier frontier = source_words ? space_.after(before.frontier, move) : before.frontier;
    beam.best = std::max(beam.best, score.rank());
    beam.entries.push_back({{{score, state, frontier, before.node}, covered},
                            move.words.end,
                            move.application,
                            &option,
                            option.word_count ? 0 : before.dropped + 1});
  }

  const Problem& problem_;
  const PrefixMatches& matches_;
  const Slack& slack_;
  Space& space_;
  Hypergraph& graph_;
  Arena<Application>& applications_;
  std::vector<Beam> beams_;
  std::vector<Move> moves_;
  FlatMap<bool> seen_;
};

}  // namespace lrhiero
