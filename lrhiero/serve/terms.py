"""The terms that come with one request."""

from contextlib import suppress
from typing import Any

from lrhiero.errors import LrhieroError
from lrhiero.serve import refusals
from lrhiero.serve.fields import Fields, json_object
from lrhiero.serve.refusals import Refusal
from lrhiero.serve.served import ServedTranslator
from lrhiero.serve.settings import MAX_TERM_LENGTH, MAX_TERMS

Terms = dict[str, str]


def terms_in(fields: Fields) -> Terms:
    """An object from source to target terms. In a form, it is written as JSON."""
    given = fields.get("glossary")
    if given is None or given == "":
        return {}
    terms = given
    if isinstance(given, str):
        with suppress(Refusal):
            terms = json_object(given)
    sides: list[Any] = [*terms, *terms.values()] if isinstance(terms, dict) else [None]
    if not all(isinstance(side, str) for side in sides):
        raise refusals.invalid("glossary parameter is not an object of strings")
    refusals.check_count("terms in the glossary", len(terms), MAX_TERMS)
    longest = max(map(len, sides), default=0)
    refusals.check_count("characters in a term", longest, MAX_TERM_LENGTH)
    return terms


def with_terms(translator: ServedTranslator, terms: Terms) -> ServedTranslator:
    try:
        return translator.with_glossary(terms) if terms else translator
    except LrhieroError as error:
        raise refusals.invalid(f"in the glossary, {error}") from None
