"""Caches of what is known of each word. They are sized for a corpus, so a server empties them."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar
from weakref import WeakSet

_Function = TypeVar("_Function", bound=Callable[..., Any])

_caches: WeakSet[Any] = WeakSet()


def word_cache(size: int) -> Callable[[_Function], _Function]:
    def cached(function: Any) -> Any:
        _caches.add(cache := lru_cache(size)(function))
        return cache

    return cached


def forget_words() -> None:
    for cache in list(_caches):
        cache.cache_clear()
