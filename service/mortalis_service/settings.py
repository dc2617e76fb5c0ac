"""The service's settings, from the environment. Size limits are in `mortalis_schemas.limits`."""

import os
from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    """Who may use the service."""

    api_keys: tuple[str, ...] = ()
    cors_origins: tuple[str, ...] = ()

    @classmethod
    def from_environment(cls) -> "Settings":
        """Read `MORTALIS_API_KEYS` and `MORTALIS_CORS_ORIGINS`."""
        keys = _listed("MORTALIS_API_KEYS")
        if os.environ.get("MORTALIS_API_KEYS") and not keys:
            # Somebody meant to protect the service, so it must not start open.
            raise ValueError("MORTALIS_API_KEYS is set but holds no key. List some, or unset it.")
        return cls(keys, tuple(origin.rstrip("/") for origin in _listed("MORTALIS_CORS_ORIGINS")))


def _listed(variable: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, os.environ.get(variable, "").split(","))))
