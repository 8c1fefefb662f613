"""Running the examples in the docstrings of a module's public names."""

import doctest
import inspect
from importlib import import_module


def public_objects(name):
    """Each public function, class and instance of the module so named, with its full name."""
    module = import_module(name)
    for attribute in module.__all__:
        if not inspect.ismodule(value := getattr(module, attribute)):
            yield f"{name}.{attribute}", value


def check_examples(name):
    """Every public name must have an example. Each runs alone, so it must do its own imports."""
    parser, runner = doctest.DocTestParser(), doctest.DocTestRunner()
    for label, value in public_objects(name):
        methods = (
            [member for member in vars(value).values() if inspect.isfunction(member)] if type(value) is type else []
        )
        own, *others = (
            parser.get_doctest(inspect.getdoc(each) or "", {}, label, None, 0) for each in (value, *methods)
        )
        assert own.examples, f"{label} has no example"
        for examples in own, *others:
            assert not runner.run(examples).failed, label
