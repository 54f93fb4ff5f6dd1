"""`lrhiero serve`."""

from typing import Annotated

from cyclopts import Parameter

from lrhiero.errors import LrhieroError


def serve(
    *model: str,
    port: int = 5000,
    host: str = "127.0.0.1",
    threads: int | None = None,
    pop_limit: int | None = None,
    glossary: Annotated[tuple[str, ...], Parameter(negative="", show_default=False)] = (),
    api_key: Annotated[str | None, Parameter(env_var="LRHIERO_API_KEY")] = None,
    allow_origin: Annotated[tuple[str, ...], Parameter(negative="", show_default=False)] = (),
    char_limit: int = 100_000,
    queue: int = 64,
    log_requests: Annotated[bool, Parameter(negative="")] = False,
) -> None:
    """Translate over HTTP: in a page, for LibreTranslate's clients, and for Moses's.

    Parameters
    ----------
    model
        Model folders, one for each language pair. `de-en=FOLDER` gives a model its languages.
    port
        0 takes any that is free.
    host
        The address to listen on. With 0.0.0.0, other machines can reach the server.
    threads
        Sentences to translate at a time. By default, one for each core.
    pop_limit
        Hypotheses for each stack or chart cell, in place of the models'. Fewer are faster.
    glossary
        Terms that translations must use: a table with the two languages as its columns, or TBX.
        `de-en=FILE` is for that pair alone. Give it once for each file.
    api_key
        Translate only for requests that have this key.
    allow_origin
        A site whose pages may call the server, such as https://example.org, or * for all.
        Give it once for each.
    char_limit
        The most characters of text in one request.
    queue
        The most requests that wait for a thread. Further ones are refused at once.
    log_requests
        Log each request's client, route, status and time, but never its text.
    """
    from lrhiero.serve.listening import serve_until_stopped
    from lrhiero.serve.pairs import load_pairs
    from lrhiero.serve.settings import Settings
    from lrhiero.workflow.forecast.machine import all_cores

    if not model:
        raise LrhieroError("name a model folder to serve, such as results/NAME/PAIR/SYSTEM/model")
    threads = all_cores() if threads is None else threads
    settings = Settings(threads, queue, char_limit, api_key, allow_origin, log_requests)
    pairs = load_pairs(model, glossary, pop_limit)
    serve_until_stopped(pairs, settings, host, port)
