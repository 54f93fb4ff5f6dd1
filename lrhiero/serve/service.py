"""What the routes share: the models, the threads, and the checks of their common fields."""

from collections.abc import Callable

from aiohttp import web

from lrhiero.corpus.preparing.word_caches import forget_words
from lrhiero.parallel import Result
from lrhiero.serve import refusals
from lrhiero.serve.access import check_key
from lrhiero.serve.fields import Fields, read_fields
from lrhiero.serve.pairs import Pairs
from lrhiero.serve.served import ServedTranslator
from lrhiero.serve.settings import MAX_TRANSLATIONS, Settings
from lrhiero.serve.terms import terms_in, with_terms
from lrhiero.serve.workers import Workers

_REMEMBERED_CHARACTERS = 500_000
"""After so much text the caches are emptied, or new words would fill hundreds of megabytes."""


class Service:
    def __init__(self, pairs: Pairs, settings: Settings, workers: Workers) -> None:
        self.pairs, self.settings, self.workers = pairs, settings, workers
        self._remembered = 0

    async def fields(self, request: web.Request) -> Fields:
        """Of a request that has the key, if one is needed."""
        fields = await read_fields(request)
        check_key(request, fields.get("api_key"), self.settings.api_key)
        return fields

    def size(self, *texts: str) -> int:
        """Their characters, which must be within the limit."""
        characters = sum(map(len, texts))
        refusals.check_size(characters, self.settings.char_limit)
        self._remember(characters)
        return characters

    def count(self, fields: Fields, name: str, characters: int) -> int:
        """How many translations are asked for. A long text can have fewer."""
        count, most = fields.count(name), self.settings.output_characters // max(characters, 1)
        refusals.check_at_most(name, count, min(most, MAX_TRANSLATIONS))
        return count

    async def run(
        self,
        translator: ServedTranslator,
        fields: Fields,
        work: Callable[[ServedTranslator], Result],
        characters: int = 0,
    ) -> Result:
        """The work gets a translator with the request's terms.

        Give `characters` if it has several sentences, which threads can share.
        """
        terms = terms_in(fields)
        self._remember(sum(map(len, terms.values())))
        return await self.workers.run(
            lambda spread: work(with_terms(translator, terms).spreading(spread)), characters
        )

    def _remember(self, characters: int) -> None:
        self._remembered += characters
        if self._remembered > _REMEMBERED_CHARACTERS:
            self._remembered = characters
            forget_words()
            for pair in self.pairs.all:
                pair.translator.forget()
