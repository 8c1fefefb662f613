"""The labels of totals, means, specification limits and the like, in many languages."""

import re
import unicodedata
from functools import lru_cache
from itertools import pairwise

# For each statistic, the words that say little else, then after a bar those that may be a name, a state or a size.
_WORDS = {
    "sum": "total totals subtotal subtotals sum summe zwischensumme gesamt gesamtsumme gesamtergebnis totale "
    "totaal suma soma summa razem celkem toplam итого всего сумма 合计 合計 小计 小計 总计 합계 | σ somme all pooled",
    "mean": "mean geomean gmean overall average avg mittelwert durchschnitt moyenne promedio gemiddelde medelvärde "
    "średnia průměr ortalama среднее 平均 平均值 平均値 평균 | x̄ x̅ xbar av ave mw mittel moy media média μ ø",
    "SD": "stdev stddev stdeviation stddeviation standarddev standarddeviation standardabweichung stabw écarttype "
    "desviaciónestándar desviacióntípica desviopadrão deviazionestandard 标准差 標準偏差 | s sd std sigma σ dev",
    "median": "median médiane mediana медиана | med",
    "minimum": "minimum | min low lowest",
    "maximum": "maximum | max high highest",
    "count": "| n count anzahl",
    "range": "| r range",
    "variance": "| var variance varianz",
    "standard error": "| se sem stderr",
    "CV": "| cv cov rsd",
}
_PLAIN_WORDS = {word: name for name, words in _WORDS.items() for word in words.partition("|")[0].split()}
_VAGUE_WORDS = {word: name for name, words in _WORDS.items() for word in words.partition("|")[2].split()}

# No statistic, but no measurement either. These count only as a whole label, run together.
SPECIFICATION = "specification"
_SPECIFICATION = re.compile(
    r"[lu](sl|cl|tl)|[ou](sg|gw|tg|eg)|ls[il]|lss|target(value)?|nominal(value|size)?|setpoint|soll(wert|mass)?"
    r"|nenn(wert|mass)|cible|objetivo|(lower|upper|low|high|min|max)?(spec(ification)?|tol(erance)?|(?=limit))(limit)?s?"
    r"(lower|upper|low|high|min|max)?|(lower|upper)controllimit|(obere|untere)?(toleranz|grenze|toleranzgrenze)"
    r"|[cp]pk|规格上限|规格下限|上限|下限|目标值|規格上限|規格下限"
)


def _words(label: str) -> list[str]:
    return re.findall(r"(?:[^\W\d_]|[\u0304\u0305])+", unicodedata.normalize("NFKC", label).casefold())


def _is_specification(label: str) -> bool:
    """A unit in brackets may follow. A number may not, since "Spec 1" is a specimen."""
    name = re.split(r"[(\[]", label[:40])[0]
    return bool(_SPECIFICATION.fullmatch("".join(_words(name)))) and not any(map(str.isdigit, name))


@lru_cache(2**12)
def statistic_named(shape: str) -> tuple[str, bool] | None:
    """The statistic that a label names, and whether it does so plainly. Its digits are all noughts."""
    words = _words(shape) if len(shape) <= 40 else []
    if _is_specification(shape):
        return SPECIFICATION, True
    if len(words) <= 4:
        for word in ["".join(words), *words, *map("".join, pairwise(words))]:
            if word in _PLAIN_WORDS:
                return _PLAIN_WORDS[word], True
    name = None if "0" in shape else _VAGUE_WORDS.get("".join(words))
    return (name, False) if name else None


def is_only_a_statistic(label: str) -> bool:
    """Whether a label says nothing else: true of "Total", and not of "Total hip"."""
    return "".join(_words(label[:40])) in _PLAIN_WORDS or _is_specification(label)
