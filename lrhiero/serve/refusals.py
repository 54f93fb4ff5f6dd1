"""Requests that get no translation. Where LibreTranslate has words for a case, they are used."""


class Refusal(Exception):
    def __init__(self, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.status = status


class OverLimit(Refusal):
    """XML-RPC has a fault code of its own for it."""


def invalid(cause: str) -> Refusal:
    return Refusal(f"Invalid request: {cause}")


def missing(name: str) -> Refusal:
    return invalid(f"missing {name} parameter")


def unsupported(what: str) -> Refusal:
    return Refusal(f"{what[:100]} is not supported")


def busy() -> Refusal:
    return Refusal("Slowdown: the queue is full", 429)


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise OverLimit(f"Invalid request: request ({size}) exceeds text limit ({limit})")


def check_count(what: str, count: int, limit: int) -> None:
    if count > limit:
        raise OverLimit(f"Invalid request: {count} {what} exceed the limit ({limit})")


def check_at_most(name: str, value: int, limit: int) -> None:
    if value > limit:
        raise OverLimit(f"Invalid request: {name} parameter must be <= {limit}")
