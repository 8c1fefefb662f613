"""Every public function of the applications says what it does, with an example that runs."""

import doctest
import inspect

import pytest

from nctdist import intervals, power, sampling, studies, tolerance

PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (intervals, power, sampling, studies, tolerance)
    for name in module.__all__
}


@pytest.mark.parametrize("name", PUBLIC)
def test_example(name):
    text = inspect.getdoc(PUBLIC[name])
    assert len(text.split()) > 5
    examples = doctest.DocTestParser().get_doctest(text, {}, name, None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(examples)
    assert result.attempted or not inspect.isfunction(PUBLIC[name])
    assert not result.failed
