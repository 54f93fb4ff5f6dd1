"""Finding a corpus in an archive that is named as a whole."""

from collections import defaultdict
from pathlib import Path

from lrhiero.config.inputs import File
from lrhiero.corpus.languages.codes import closest_language, plain_language
from lrhiero.corpus.reading.archives import data_members, name_a_member
from lrhiero.corpus.reading.file_names import SOURCE, TARGET, NamedFile, interpret_names
from lrhiero.corpus.reading.formats.catalogs import load_catalog
from lrhiero.corpus.reading.text import format_suffix


def corpora_in(archive: Path, languages: tuple[str, str]) -> list[tuple[Path, ...]]:
    """A source and a target, or one bitext, for each. An archive of several sets is refused."""
    members = data_members(archive)
    if len(members) == 1:
        return [(members[0],)]
    groups = defaultdict(list)
    for file in interpret_names(members):
        groups[file.group].append(file)
    found = [corpus for files in groups.values() for corpus in _corpora(files, languages)]
    if not found:
        cause = f", whose names show no corpus in {' and '.join(languages)}"
        raise name_a_member(archive, members, cause)
    if len({corpus[0].role for corpus in found}) > 1:
        raise name_a_member(archive, members, ", with dev or test sets among them")
    return [tuple(file.path for file in corpus) for corpus in found]


def _corpora(files: list[NamedFile], languages: tuple[str, str]) -> list[tuple[NamedFile, ...]]:
    """Of files whose names differ only in their languages."""
    sources = {file.path.with_suffix("") for file in files if format_suffix(file.path) == ".po"}
    files = [
        file
        for file in files
        if file.kind in ("text", "bitext", "catalog")
        and not (format_suffix(file.path) == ".mo" and file.path.with_suffix("") in sources)
    ]
    named = {file.language: file for file in reversed(files) if file.language}
    sides = [
        named.get(closest_language(language, named) or side)
        for language, side in zip(languages, (SOURCE, TARGET), strict=True)
    ]
    catalogs = [side for side in sides if side and format_suffix(side.path) in (".po", ".mo")]
    if len(catalogs) == 2:
        # Unless its ids are keys, the catalog of the other language holds the English too.
        foreign = [side for side in catalogs if plain_language(str(side.language)) != "en"]
        if len(foreign) == 1 and not load_catalog(File.at(foreign[0].path)).has_keys():
            return [(foreign[0],)]
    if sides[0] and sides[1] and sides[0] != sides[1] and (catalogs or sides[0].kind != "bitext"):
        return [(sides[0], sides[1])]
    if catalogs:
        return [(catalogs[0],)]
    # Names that differ in a language, such as en-de.tmx and en-fr.tmx, are for different pairs.
    mine = [file for file in files if len(named) < 2 or file in sides]
    return [(file,) for file in mine if file.kind == "bitext"]
