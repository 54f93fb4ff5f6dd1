"""Writing the report of an experiment."""

from pathlib import Path

from threadpoolctl import threadpool_limits

from lrhiero.config.experiment import Experiment
from lrhiero.corpus.reading.text import write_lines
from lrhiero.report.answers import answer
from lrhiero.report.blocks import Explorer, Section
from lrhiero.report.claims import Finding, findings
from lrhiero.report.explorer import explorer_data
from lrhiero.report.exports import write_charts, write_tables
from lrhiero.report.page import write_page
from lrhiero.report.published import papers
from lrhiero.report.records import claim_records, result_records
from lrhiero.report.sections.claims import claims
from lrhiero.report.sections.corpus import corpus
from lrhiero.report.sections.cost import cost
from lrhiero.report.sections.gaps import gaps
from lrhiero.report.sections.overview import overview
from lrhiero.report.sections.papers import paper_section
from lrhiero.report.sections.provenance import provenance
from lrhiero.report.sections.reach import reach
from lrhiero.report.sections.results import results
from lrhiero.report.sections.search import search
from lrhiero.report.sections.sweeps import sweeps
from lrhiero.report.sections.tuning import tuning
from lrhiero.report.spreadsheet import write_tsv
from lrhiero.report.study import Study


# The bootstrap's products are small, and more threads would only wait for each other.
@threadpool_limits.wrap(limits=1)
def write_report(experiment: Experiment, output_dir: Path) -> None:
    """Write `index.html`, `results.tsv`, `claims.tsv`, `summary.txt`, `tables/` and `charts/`."""
    study = Study(experiment)
    tested = findings(study)
    write_tsv(result_records(study), output_dir / "results.tsv")
    write_tsv(list(claim_records(tested, study.pairs)), output_dir / "claims.tsv")
    points = answer(study, tested).points.items()
    write_lines(output_dir / "summary.txt", (f"{label}: {text}" for label, text in points))
    sections = report_sections(study, tested)
    write_tables(sections, output_dir / "tables")
    drawings = write_charts(sections, output_dir / "charts")
    write_page(output_dir / "index.html", study, sections, drawings, explorer_data(study))


def report_sections(study: Study, tested: list[Finding]) -> list[Section]:
    sections = [
        overview(study, tested),
        results(study),
        gaps(study),
        reach(study),
        search(study),
        Section("sentences", "Sentences", "Sentence by sentence", [Explorer()]),
        claims(study, tested),
        *(paper_section(study, paper) for paper in papers()),
        sweeps(study),
        tuning(study),
        corpus(study),
        cost(study),
        provenance(study),
    ]
    return [section for section in sections if section.blocks]
