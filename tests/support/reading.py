from lrhiero.config.corpus import Corpus
from lrhiero.corpus.reading.parallel import read_corpus


def read_pairs(path, languages=("de", "en"), **options):
    corpus = Corpus(bitext={"path": path, **options})
    return [pair[:2] for pair in read_corpus(corpus, languages)]


def read_two(source, target, **settings):
    """Without the lines that are left out."""
    pairs = read_corpus(Corpus(source=source, target=target, **settings), ("de", "en"))
    return [pair[:2] for pair in pairs if not pair.left_out]
