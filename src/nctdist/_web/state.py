"""What a person has put in a form, and the address that holds all of it.

Examples and defaults are declared with the fields, and show wherever the state has no value. So nothing that is done to
them can touch what was typed.
"""

from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias
from urllib.parse import parse_qsl, urlencode

# Where a value is from. One that is "carried" was converted from the person's own, or taken from an answer.
Origin: TypeAlias = Literal["typed", "carried", "example", "default"]


@dataclass
class State:
    """A key is a field's name, perhaps with a place, as in `means.1.3`, or a file, as in `decimal@a.csv`."""

    slug: str  # of the form
    values: dict[str, str] = field(default_factory=dict)  # of hidden fields too; an empty text is an emptied box
    origins: dict[str, Origin] = field(default_factory=dict)  # of the values that the person did not type
    visited: list[str] = field(default_factory=list)  # picks such as "solve:power", left since anything was last typed
    has_example: bool = True  # whether the example's values fill the boxes that have none
    file: str = ""  # the name of the person's file, which the page holds
    sample: str = ""  # or that of a sample which the address names

    def put(self, key: str, text: str, origin: Origin = "typed") -> None:
        self.values[key] = text
        self.origins.pop(key, None)
        if origin != "typed":
            self.origins[key] = origin

    def drop_example(self) -> None:
        """All the example's values give way together, and so do those that were converted from them."""
        self.has_example = False
        for key in self._keys_from("example"):
            del self.values[key], self.origins[key]

    def _keys_from(self, origin: Origin) -> list[str]:
        return [key for key in self.values if self.origins.get(key) == origin]

    def copy(self) -> "State":
        return replace(self, values=dict(self.values), origins=dict(self.origins), visited=list(self.visited))

    @property
    def address(self) -> str:
        """The path and query that open this state again."""
        own = {
            "_carried": " ".join(self._keys_from("carried")),
            "_converted": " ".join(self._keys_from("example")),
            "_visited": " ".join(self.visited),
            "_example": "" if self.has_example else "off",
            "_file": self.file,
            "_sample": self.sample,
        }
        query = urlencode(self.values | {key: text for key, text in own.items() if text}, safe=":@")
        return f"/{self.slug}?{query}".removesuffix("?")

    @classmethod
    def at(cls, slug: str, query: str) -> "State":
        """The state whose address has this query."""
        values = dict(parse_qsl(query, keep_blank_values=True))
        origins: dict[str, Origin] = dict.fromkeys(values.pop("_carried", "").split(), "carried")
        origins.update(dict.fromkeys(values.pop("_converted", "").split(), "example"))
        visited, example, file, sample = (values.pop(key, "") for key in ("_visited", "_example", "_file", "_sample"))
        return cls(slug, values, origins, visited.split(), not (example or file or sample), file, sample)


def name_in(key: str) -> str:
    """The name of the field that a key belongs to."""
    return key.partition("@")[0].partition(".")[0]
