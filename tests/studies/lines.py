"""Command lines, as a person would write them in Python."""

import contextlib
import shlex

from nctdist import studies


def value(word):
    for kind in int, float:
        with contextlib.suppress(ValueError):
            return kind(word)
    return word


def keywords_of(line):
    """The name of the function, its data if it has any, and its keywords."""
    (name, *data), *options = map(shlex.split, line.split(" --"))
    given = {}
    for key, *words in options:
        given.setdefault(key.replace("-", "_"), []).extend(map(value, words))
    keywords = {key: values[0] if len(values) == 1 else values or True for key, values in given.items()}
    return name.replace("-", "_"), data, keywords


def call(line):
    name, data, keywords = keywords_of(line)
    return getattr(studies, name)(*data, **keywords)
