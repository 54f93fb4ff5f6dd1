// The distinct rules of each sentence pair as columns of keys, from which Python selects.
#pragma once

#include "common/arrays.hpp"
#include "common/flat_map.hpp"
#include "extraction/rule_keys.hpp"
#include "extraction/sites.hpp"

namespace lrhiero {

class SentenceRules {
 public:
  explicit SentenceRules(bool with_alignments) : with_alignments_(with_alignments) {}

  // Of a family of one.
  void add(const SentencePair& sentence, const Sites& sites) {
    keys_.begin_sentence(sentence);
    rule_numbers_.clear();
    for (const Site& site : sites.all()) add_site(sentence, site, sites.count(site, 0));
  }

  nb::tuple release() {
    std::vector<double> counts(rules_.gaps.size());
    std::vector<std::uint32_t> occurrences(counts.size());
    for (std::size_t site = 0; site < sites_.rule.size(); ++site) {
      counts[sites_.rule[site]] += sites_.count[site];
      occurrences[sites_.rule[site]] += sites_.occurrences[site];
    }
    nb::dict rules, sites;
    rules["source_key"] = to_python(std::move(rules_.source_key));
    rules["target_key"] = to_python(std::move(rules_.target_key));
    rules["gaps"] = to_python(std::move(rules_.gaps));
    rules["length"] = to_python(std::move(rules_.length));
    rules["count"] = to_python(std::move(counts));
    rules["occurrences"] = to_python(std::move(occurrences));
    sites["rule"] = to_python(std::move(sites_.rule));
    sites["place"] = to_python(std::move(sites_.place));
    sites["alignment_key"] = to_python(std::move(sites_.alignment_key));
    sites["count"] = to_python(std::move(sites_.count));
    sites["occurrences"] = to_python(std::move(sites_.occurrences));
    sites["sentences"] = to_python(std::move(sites_.sentences));
    return nb::make_tuple(rules, sites);
  }

 private:
  void add_site(const SentencePair& sentence, const Site& site, double count) {
    const Hash source = keys_.source(site.rule), target = keys_.target(site.rule);
    const auto [rule, is_new] = rule_numbers_.insert(extend(source, target), rules_.gaps.size());
    if (is_new) {
      rules_.source_key.push_back(source);
      rules_.target_key.push_back(target);
      rules_.gaps.push_back(site.rule.gap_count);
      rules_.length.push_back(site.rule.source_length());
    }
    sites_.rule.push_back(rule);
    sites_.place.push_back(site.place);
    // It only has to tell apart the alignments of one rule, so half of it is enough.
    sites_.alignment_key.push_back(with_alignments_ ? RuleKeys::alignment(sentence, site.rule) : 0);
    sites_.count.push_back(count);
    sites_.occurrences.push_back(site.occurrences);
    sites_.sentences.push_back(is_new);
  }

  struct {
    std::vector<Hash> source_key, target_key;
    std::vector<std::uint8_t> gaps, length;
  } rules_;
  struct {
    std::vector<std::int64_t> rule, place;
    std::vector<std::uint32_t> alignment_key, occurrences, sentences;
    std::vector<double> count;
  } sites_;
  RuleKeys keys_;
  FlatMap<std::uint32_t> rule_numbers_;
  bool with_alignments_;
};

}  // namespace lrhiero
