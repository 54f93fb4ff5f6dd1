"""The pinned wheels whose gettext catalogs are the default corpus."""

from typing import NamedTuple

from lrhiero.config.inputs import File


class CatalogWheel(NamedTuple):
    requirement: str
    sha256: str
    licence: str
    homepage: str

    @property
    def file(self) -> File:
        return File(wheel=self.requirement, sha256=self.sha256)


GETTEXT_WHEELS = (
    CatalogWheel(
        "gramps==6.0.8",
        "56f03bcb643320eb9f9892d4c3f8bbe7c4c4d2e4c71e56f598584af24561ec1c",
        "GPL-2.0-or-later",
        "https://gramps-project.org",
    ),
    CatalogWheel(
        "pretix==2026.8.0",
        "a78932e698778d873530d67f25a57c28d1c09b1bfb1a22ec817c00d90397db85",
        "AGPL-3.0",
        "https://pretix.eu",
    ),
    CatalogWheel(
        "plone.app.locales==7.0.4",
        "de96a5d0dc1fe5ab540fa6f993805c09da80a9518aa7a309e8cd1f433e3ae6aa",
        "GPL-2.0",
        "https://github.com/collective/plone.app.locales",
    ),
)
