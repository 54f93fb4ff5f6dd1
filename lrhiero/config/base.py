"""What all settings have in common."""

from pydantic import BaseModel, ConfigDict, Field


class Settings(BaseModel):
    """Immutable, hashable and strict about keys. Attribute docstrings go into the JSON schema."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        coerce_numbers_to_str=True,
        use_attribute_docstrings=True,
        defer_build=True,
    )


class Resources(Settings):
    """What one job may use. Results never depend on it."""

    threads: int = Field(default=1, ge=1)
    memory_mb: int = Field(default=2000, ge=200)
