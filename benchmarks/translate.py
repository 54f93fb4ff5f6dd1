"""lrhiero's side of `timing.py`: python -m benchmarks.translate MODEL POP_LIMIT THREADS LINES"""

import sys
from itertools import islice

from lrhiero.allocation import reuse_freed_memory
from lrhiero.decode.decoder import Decoder
from lrhiero.model.store import Model


def main(model_dir: str, pop_limit: str, threads: str, lines: str) -> None:
    reuse_freed_memory()
    model = Model.load(model_dir)
    search = model.search.model_copy(update={"pop_limit": int(pop_limit)})
    decoder = Decoder(model, search=search, threads=int(threads))
    for count in (1, int(lines)):
        sentences = (line.decode().split() for line in islice(sys.stdin.buffer, count))
        for translations in decoder.translate(sentences):
            sys.stdout.buffer.write(translations.texts[0].encode() + b"\n")
        sys.stdout.buffer.flush()
    sys.stdin.buffer.read()


if __name__ == "__main__":
    main(*sys.argv[1:])
