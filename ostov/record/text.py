"""Words for the reader that keep their template, so that they can be translated."""

from collections.abc import Iterable
from typing import Any, Self


class Text(str):
    """`template` with its named `arguments` put in, as by `str.format`. In every other way it is that string.

    Write the template as a literal, so that it can be extracted. A user's words go in as an argument, where braces
    stay as they are. An argument may be a `Text` itself. A plain literal is its own template and needs no `Text`.
    """

    template: str
    arguments: dict[str, Any]

    def __new__(cls, template: str, /, **arguments: Any) -> Self:
        text = super().__new__(cls, template.format(**arguments) if arguments else template)
        text.template, text.arguments = template, arguments
        return text

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), self.arguments


def joined(parts: Iterable[str], separator: str = ", ") -> Text:
    """As `separator.join`, but each part keeps its template. Empty parts are left out."""
    named = {f"part{index}": part for index, part in enumerate(parts) if part}
    return Text(separator.join(f"{{{name}}}" for name in named), **named)
