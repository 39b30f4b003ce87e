"""Statements, which are Unicode with TeX's _ and ^, as HTML."""

import re

from markupsafe import Markup, escape

_TAGS = {"_": "sub", "^": "sup"}
_ACCENTS = {"\u0303": "tilde", "\u0302": "hat", "\u0304": "bar"}  # combining marks

_PRIME = re.compile(r"(?<=[\w\u0300-\u036f])(?<![a-z]{2})'+(?![a-z])")
_BRACED = re.compile(r"([_^])\{([^{}]*)\}")
# A letter that begins a word is no subscript: snake_case stays as it is.
_BARE = re.compile(r"(?<=\S)([_^])(\(\d+\)|\d+|(?:min|max|[A-Za-zα-ω])(?![A-Za-z]))")
_ACCENTED = re.compile(f"([A-ZΑ-Ω])([{''.join(_ACCENTS)}])")


def typeset(text: str) -> Markup:
    """`text` escaped, and then with primes, subscripts, superscripts and accents set.

    >>> str(typeset("C_{n',n} < x^2"))
    'C<sub>n′,n</sub> &lt; x<sup>2</sup>'
    """
    html = str(escape(_PRIME.sub(lambda primes: "′" * len(primes[0]), text)))
    html = _BARE.sub(_script, html)
    replaced = 1
    while replaced:  # from the innermost braces outwards
        html, replaced = _BRACED.subn(_script, html)
    return Markup(_ACCENTED.sub(_accent, html))


def _script(match: re.Match[str]) -> str:
    tag = _TAGS[match[1]]
    return f"<{tag}>{match[2]}</{tag}>"


def _accent(match: re.Match[str]) -> str:
    """Many fonts strike a combining mark through a capital, so the style sheet draws it."""
    return f'<span class="accent {_ACCENTS[match[2]]}">{match[1]}<span>{match[2]}</span></span>'
