"""A corpus with a text to filter to, and its whole and filtered tables and models."""

from support.corpora import Workspace

from lrhiero.config.grammar import GrammarSettings, ReorderingSettings, ScoringSettings
from lrhiero.config.lm import LanguageModelSettings
from lrhiero.corpus.reading.text import write_lines
from lrhiero.grammar.build import build_grammar
from lrhiero.grammar.filtered.reordering import filter_reordering
from lrhiero.grammar.filtered.rules import filter_grammars
from lrhiero.grammar.joint import join_grammars
from lrhiero.labels.spans import write_labels
from lrhiero.lm.estimation import estimate_lm
from lrhiero.model.language_model import pack_lm
from lrhiero.model.packing import pack_grammar, pack_reordering
from lrhiero.model.store import Model, assemble_model
from lrhiero.workflow.grammars import pack_filtered


class Filterable(Workspace):
    def __init__(self, directory, corpus, sentences, resources=None):
        super().__init__(directory, corpus, resources=resources)
        self.sentences, self.sets = sentences, [directory / "dev", directory / "test"]
        for half, folder in enumerate(self.sets):
            write_lines(folder / "source.txt", map(" ".join, sentences[half::2]))
        self.labels = directory / "labels"
        write_labels(self.labels, (getattr(pair, "labels", []) for pair in corpus))

    def whole(self, scoring=None, **settings):
        output, scoring = self.directory / "whole.parquet", scoring or ScoringSettings()
        grammar = GrammarSettings(**settings)
        build_grammar(*self.texts, output, grammar, scoring, self.resources, self.labels)
        return output

    def family(self, members, scoring=None, max_span=None, name="filtered", **settings):
        outputs = {each: self.directory / f"{name}-{each}.parquet" for each in members}
        rest = scoring or ScoringSettings(), self.resources, self.labels, max_span
        filter_grammars(self.bitext, self.sets, outputs, GrammarSettings(**settings), *rest)
        return outputs

    def filtered(self, scoring=None, max_span=None, name="filtered", **settings):
        grammar = GrammarSettings(**settings)
        if grammar.labels != "joint":
            return self.family([grammar.gaps], scoring, max_span, name, **settings)[grammar.gaps]
        plain, labelled = (
            self.filtered(scoring, max_span, part.labels, **part.model_dump())
            for part in grammar.joint_parts()
        )
        join_grammars(plain, labelled, self.directory / "joint.parquet")
        return self.directory / "joint.parquet"

    def filtered_reordering(self, settings=None, **grammar):
        output = self.directory / "filtered-reordering.parquet"
        rest = GrammarSettings(**grammar), settings or ReorderingSettings(), self.resources
        filter_reordering(self.bitext, self.sets, output, *rest)
        return output

    def models(self, search, scoring=None, **settings):
        """The whole one and the filtered one."""
        top, resources = self.directory, self.resources
        estimate_lm([top / "target"], top / "lm.arpa", LanguageModelSettings(order=2), resources)
        pack_lm(top / "lm.arpa", top / "lm")
        span = search.span_limit if search.decoder == "cky" else None
        pack_grammar(self.whole(scoring, **settings), top / "whole/rules", resources)
        files = self.bitext, self.sets, top / "filtered/rules", top / "statistics.json"
        rest = GrammarSettings(**settings), span, resources, self.labels
        pack_filtered(self.filtered(scoring, span, **settings), *files, *rest)
        for name, reorder in (("whole", self.reorder), ("filtered", self.filtered_reordering)):
            parts = {"grammar": top / name / "rules", "lm": top / "lm"}
            if search.orientations != "none":
                parts["reordering"] = top / name / "reordering"
                pack_reordering(reorder(**settings), parts["reordering"], resources)
            assemble_model(top / name / "model", search=search, **parts)
        return Model.load(top / "whole/model"), Model.load(top / "filtered/model")
