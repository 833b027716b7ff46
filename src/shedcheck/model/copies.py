"""Changed copies. Private types are msgspec Structs, which load ten times faster; public ones stay dataclasses."""

import dataclasses
from typing import TYPE_CHECKING

from msgspec import Struct, structs

__all__ = ["replace"]

if TYPE_CHECKING:
    from dataclasses import replace
else:

    def replace(original: object, /, **changes: object) -> object:
        return (structs.replace if isinstance(original, Struct) else dataclasses.replace)(original, **changes)
