"""A command's options, rewritten as the forms give them. Each rewriting asks the same question."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from nctdist._web.fields import COUNT, Words

_LISTS = ("means", "sds", "sizes", "allocation", "contrast", "proportions")
_OF_ONE_GROUP = ("regression", "correlation", "chisquare", "rmsea")


def spellings(question: str, given: Words) -> Iterator[Words]:
    """The spellings to look for among the forms, the most faithful first."""
    words = _with_assumptions(question, given)
    words = _with_count(_in_usual_terms(question, words))
    yield words
    if "exact" in words:  # release 0.3 put it in every plan's address, also where it has no effect
        yield {option: own for option, own in words.items() if option != "exact"}


def _test(words: Words) -> str:
    return words.get("test", ["t"])[0]


def _has(words: Words, *options: str) -> bool:
    return any(option in words for option in options)


def _with_assumptions(question: str, given: Words) -> Words:
    """With the values that a question assumes by its own rules, rather than as an option's default."""
    assumed = {}
    if question == "sample-size" and not _has(given, "width", "half_width"):
        assumed["power"] = ["0.8"]
    if question == "equivalence" and not _has(given, "n", "total"):
        assumed["power"] = ["0.8"]
    if question == "equivalence" and "cv" in given and not _has(given, "theta1", "theta2"):
        assumed["bounds"] = ["0.8", "1.25"]
    if question == "tolerance" and not _has(given, "lsl", "usl"):
        assumed["side"] = ["lower"]
    if _test(given) == "ancova" and _has(given, "d", "diff"):
        assumed["groups"] = ["2"]
    if _test(given) == "rmsea":
        assumed["null"] = ["0.05"]
    return assumed | given


def _in_usual_terms(question: str, given: Words) -> Words:
    """With one of the two ways in which the command can say a thing, where the forms have only that one."""
    words = dict(given)
    if _test(words) in _OF_ONE_GROUP and "total" in words and "n" not in words:
        words["n"] = words.pop("total")
    if _test(words) in ("anova", "factorial") and "covariates" in words:
        words["test"] = ["ancova"]
    if "correlation" in words and words.get("covariates") == ["1"]:
        del words["covariates"]
    if question == "effect" and len(words.get("df", ())) == 2 and not _has(words, "dfn", "dfd"):
        words["dfn"], words["dfd"] = ([word] for word in words.pop("df"))
    if question != "effect" and not _has(words, "diff", "width"):
        with suppress(KeyError, ValueError, ArithmeticError):  # unless there is one d, and one SD
            (d,), (sd,) = words["d"], words["sd"]
            words["diff"] = [str(float(Decimal(d) * Decimal(sd))).removesuffix(".0")]
            del words["d"]
    return words


def _with_count(words: Words) -> Words:
    """With the length of a list, which the command finds by itself and a form asks for above its grid."""
    listed = next((words[option] for option in _LISTS if option in words), None)
    if listed is None or _has(words, "levels", "within"):
        return words
    counter = COUNT
    if _test(words) in ("anova", "ancova"):
        counter = "groups"
    elif _test(words) == "repeated" and "groups" not in words:
        counter = "measurements"
    return {counter: [str(len(listed))]} | words
