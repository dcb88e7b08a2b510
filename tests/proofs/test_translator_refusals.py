"""What the translator refuses, and that it says where and why. These tests need no Coq."""

import importlib
import sys
from textwrap import dedent, indent

import pytest

from treecvrp_proofs.kernel.translator import Refusal
from treecvrp_proofs.kernel.translator.program import Program

HELPERS = """\
from typing import NamedTuple
from treecvrp.contracts import require
from treecvrp.schedules.run import Run
from treecvrp_spec.instance import traffic
LIMIT = 3
TABLE = [1]
class Pair(NamedTuple):
    left: int
    right: int = 0
def same(x):
    return x
def size(x):
    return len(x)
def push(x, y):
    x.append(len(y))
def each(x):
    for item in x:
        yield item
@require(lambda x: len(x) > 0, "not empty")
def watched(x):
    return len(x)
"""


@pytest.fixture
def translated(tmp_path, monkeypatch):
    """Translate `f` from a fresh package, which is imported, but for its module `late`."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "sample").mkdir()

    def translate(main, late="", patch=""):
        for name, text in {"__init__": "", "main": HELPERS + dedent(main), "late": late}.items():
            (tmp_path / "sample" / f"{name}.py").write_text(text)
        importlib.invalidate_caches()
        exec(dedent(patch), {"main": importlib.import_module("sample.main")})
        program = Program()
        program.add("sample.main.f")
        return program.translation()

    yield translate
    for name in ("sample", "sample.main"):
        sys.modules.pop(name, None)


def function(body):
    return "def f(a, b):\n" + indent(body, "    ")


ALIASED = "aliased or changed while in use"
BORN = "may be an alias"
OPTIONS = "a run takes `contracts=`"
BODIES = [
    ("x = []\ny = x\nx.append(1)\nreturn y", ALIASED),
    ("x = []\ny = (x,)\nx.append(1)\nreturn y", ALIASED),
    ("x = []\ny = same(x)\nx.append(1)\nreturn y", ALIASED),
    ("x = []\ny = Pair(x)\nx.append(1)\nreturn y", ALIASED),
    ("x = []\ny = x or a\nx.append(1)\nreturn y", ALIASED),
    ("x = []\ny = [x for _ in a]\nx.append(1)\nreturn y", ALIASED),
    ("x = []\nx.append(x)", ALIASED),
    ("x = {}\ny = x\nx[0] = 1\nreturn y[0]", ALIASED),
    ("x = [1]\nfor y in x:\n    x.append(y)", ALIASED),
    ("x = [1]\nfor i, y in enumerate(x):\n    x[0] = y", ALIASED),
    ("x = [1]\nfor y in each(x):\n    pass\nx.pop()", ALIASED),
    ("x = [1]\nx.extend(x)", ALIASED),
    ("x = [1]\npush(x, x)", ALIASED),
    ("x = [1]\nreturn x, x.pop()", ALIASED),
    ("return watched(a)", "could raise even in an unchecked run"),
    ("x = []\nyield x\nx.append(1)", ALIASED),
    ("a.append(1)\nreturn a", ALIASED),
    ("run = Run(a, b)\nother = run\nnext(run.names)\nreturn next(other.names)", BORN),
    ("run = Run(a, b)\nsets = run.tour_sets\nrun.peel(a, 0, 1)\nreturn sets", ALIASED),
    ("run = Run(a, b)\nfor _ in run.tour_sets:\n    run.peel(a, 0, 1)", ALIASED),
    ("run = Run(a, b)\nrun.tour_sets.pop()", "no local variable owns"),
    ("return Run(a, b, contracts=b).counts", "no modelled class has the field"),
    ("Run(a, b, contracts=b, replace=a)", OPTIONS),
    ("Run(a, b)", OPTIONS),
    ("Run(a, b, contracts=True)", OPTIONS),
    ("Run(a, b, contracts=a, record=b)", OPTIONS),
    ("b = b or a\nRun(a, b, contracts=b)", OPTIONS),
    ("other = a\nisinstance(a, Run)\na.peel(b, 0, 1)\nreturn other", "this call is not modelled"),
    ("x = a\nx.append(1)", BORN),
    ("x = same([])\nx.append(1)", BORN),
    ("x = [[]]\ny = x[0]\ny.append(1)", BORN),
    ("x = y = []\nx.append(1)", "this statement is not modelled"),
    ("x, y = a\nx.pop()", BORN),
    ("for x in a:\n    x.append(1)", BORN),
    ("x = []\nx += a\nx.append(1)", BORN),
    ("a = []\na.append(1)", BORN),
    ("a[0].append(1)", "no local variable owns"),
    ("a[0][0] = 1", "no local variable owns"),
    ("TABLE.append(1)", "no local variable owns"),
    ("a.pop()\nb.pop()", "may change one parameter"),
    ("yield a.pop()", "may change one parameter"),
    ("a.left = 1", "cannot be assigned to"),
    ("a[1:] = b", "this expression is not modelled"),
    ("a.extend(a[0] for _ in b)", "this use of a list"),
    ("a.pop(0)", "this use of a list"),
    ("a.sort()", "this call is not modelled"),
    ("return b and a.pop()", "a side effect"),
    ("return 0 < b < a.pop()", "a side effect"),
    ("assert a.pop()", "a side effect"),
    ("return any(a.pop() for _ in b)", "a side effect"),
    ("return sorted(b, key=lambda x: a.pop())", "a side effect"),
    ("return list(zip((len(a) for _ in b), [a.pop()], strict=True))", "a side effect"),
    ("x = each(a)\nreturn tuple(x), tuple(x)", "a generator must be iterated over"),
    ("return size(each(a))", "a generator must be iterated over"),
    ("x = (y for y in a)\nreturn x", "this expression is not modelled"),
    ("x = zip(a, b, strict=True)", "this use of a builtin"),
    ("for x in (b for _ in a):\n    b = x + 1", "a lazy generator expression"),
    ("x = lambda: a\na = 1\nreturn x()", "this expression is not modelled"),
    ("def inner():\n    return a\nreturn inner()", "this statement is not modelled"),
    ("x = yield a", "`yield` is modelled only"),
    ("yield from a", "`yield` is modelled only"),
    ("return a\nyield b", "a generator may not return"),
    ("if a:\n    x = 1\nreturn x", "may be unbound"),
    ("for x in a:\n    pass\nreturn x", "may be unbound"),
    ("for _ in a:\n    b = x\n    x = 1", "may be unbound"),
    ("x = len(a)\nlen = 1", "this call is not modelled"),
    ("return LIMIT\nLIMIT = 1", "may be unbound"),
    ("return len(a)\nimport len", "this statement is not modelled"),
    ("return a(b)", "this call is not modelled"),
    ("return (x := a)", "`:=` is modelled only"),
    ("return a is b", "identity is modelled only"),
    ("return a is True", "identity is modelled only"),
    ("return a is b is None", "this comparison is not modelled"),
    ("return isinstance(a, int)", "this test is not modelled"),
    ("return all(a)", "this test is not modelled"),
    ("return a / b", "this expression is not modelled"),
    ("return 1.34 * a", "this constant is not modelled"),
    ("return 'a\" b'", "this constant is not modelled"),
    ("return TABLE", "this constant is not modelled"),
    ("return same", "this expression is not modelled"),
    ("return a[1:2]", "only the slices"),
    ("return list(range(a, b, 2))", "this use of a builtin"),
    ("return list(zip(a, b))", "this use of a builtin"),
    ("return sorted(a, key=lambda x: x, reverse=True)", "this use of a builtin"),
    ("return sorted(a, key=lambda x, y=b: y)", "this use of a builtin"),
    ("return sum(a, 1)", "this use of a builtin"),
    ("print(a)", "this use of a builtin"),
    ("return [x for y in a for x in y]", "one `for` and one `if`"),
    ("x, *y = a", "cannot be assigned to"),
    ("(x,) = a", "only 2, 3 or 4"),
    ("return same(x=a)", "by position"),
    ("return same(a, b)", "by position"),
    ("return Pair(right=a, left=b)", "this call is not modelled"),
    ("return Pair()", "this call is not modelled"),
    ("return f(b, a)", "recursion"),
    ("return missing(a)", "neither defined in the text"),
    ("while a:\n    pass\nelse:\n    return b", "a loop's `else`"),
    ("try:\n    return a\nfinally:\n    return b", "this statement is not modelled"),
    ("x: int\nreturn a", "this statement is not modelled"),
    ("del a", "this statement is not modelled"),
]


@pytest.mark.parametrize(("body", "cause"), BODIES)
def test_a_construct_that_is_not_modelled(translated, body, cause):
    with pytest.raises(Refusal) as refusal:
        translated(function(body))
    assert cause in refusal.value.cause
    assert refusal.value.function.startswith("sample.main.f")


USES = """\
@require(lambda a: a, "")
def f(a, b, part=watched):
    return len(b), same(a), LIMIT, Pair(a).left, part(a), traffic(a, b)
"""
BOX = "class Box:\n    def __init__(self, x):\n        {}\n" + function("return Box(a)")
MODULES = [
    ("@same\n" + USES, "unknown decorator"),
    ("def ensure(c, t):\n    return same\n@ensure(lambda a: a, '')\n" + USES, "is not from"),
    ("@require(lambda a: a.pop(), '')\n" + USES, "side effects"),
    ("@require(lambda a: push(a, a), '')\n" + USES, "side effects"),
    ("@require(lambda c: c, '')\n" + USES, "a parameter that the function lacks"),
    ("@require(lambda result: result, '')\n" + USES, "a parameter that the function lacks"),
    ("@require(lambda a: a, '')\ndef f(a, result):\n    return a", "`result` is reserved"),
    ("@require(lambda a, b=0: b, '')\n" + USES, "plain parameters"),
    ("@require(lambda *, a: a, '')\n" + USES, "plain parameters"),
    ("@require(lambda a, /: a, '')\n" + USES, "plain parameters"),
    ("@require(lambda *a: a, '')\n" + USES, "plain parameters"),
    ("b = 0\n@require(lambda a: b, '')\n" + USES, "is a global here"),
    ("@require(size, '')\ndef f(x):\n    return x", "unknown decorator"),
    ("@require(lambda a: a, '')\n" + function("a.pop()"), "may change one parameter"),
    (USES.replace("return", "x = [1]\n    part(x)\n    x.pop()\n    return"), ALIASED),
    ("def f(a, part=watched):\n    return part(a)", "could raise even in an unchecked run"),
    (USES + "same = size", "bound more than once"),
    (USES + "if not TABLE:\n    def same(x):\n        return 0", "bound more than once"),
    (USES + "for LIMIT in TABLE:\n    pass", "bound more than once"),
    (USES + "LIMIT += 0", "bound more than once"),
    (USES + "from operator import neg as same", "bound more than once"),
    (USES + "def later():\n    global LIMIT\n    LIMIT = 4", "can be rebound"),
    (USES + "if TABLE:\n    len = size", "not bound by a plain statement"),
    ("len = size\n" + function("return len(a)"), "this call is not modelled"),
    ("from operator import neg as len\n" + function("len(a)"), "this use of a builtin"),
    (USES + "from math import *", "a star import"),
    (USES + "def later():\n    globals()['LIMIT'] = 4", "may replace what is translated"),
    (USES + "def later():\n    same.__code__ = size.__code__", "may replace what is translated"),
    ("SIZE = len(TABLE)\n" + function("return SIZE"), "must be a literal"),
    ("def f(a, b=()):\n    return b", "a default must name a function"),
    ("def f(a, b=same, c=1):\n    return c", "a default must name a function"),
    ("def g(a, b=1):\n    return b\n" + function("return g(a)"), "by position"),
    ("def f(a, b=same):\n    b = a", "never be replaced"),
    ("def g(a, b=same):\n    return b(a)\n" + function("return g(a, b)"), "by position"),
    ("def f(*a):\n    return a", "only plain parameters"),
    ("async def f(a):\n    return a", "not bound by a plain statement"),
    (
        "class Odd(NamedTuple):\n    x: int\n    def __len__(self):\n        return 0\n"
        + function("return Odd(a)"),
        "no methods",
    ),
    ("class Odd(Pair):\n    pass\n" + function("return Odd(a)"), "unknown base"),
    (BOX.format("self.x = x\n    def __bool__(self):\n        return False"), "special methods"),
    (BOX.format("self.x = x\n    @property\n    def y(self):\n        return 1"), "undecorated"),
    (BOX.format("self.x = x\n        self.x = 1"), "set twice"),
    (BOX.format("self.__class__ = x"), "special and private fields"),
    (BOX.format("__y = x\n        self.x = __y"), "renames a local"),
    (
        BOX.format("self.x = x\n    def get(self, __y):\n        return 0") + ", a.get(b)",
        "renames a local",
    ),
    (BOX.format("self.x = []\n        self.x.append(1)"), "only to set the fields"),
    (
        "from treecvrp_spec.tree import Leaf as Other\nclass Leaf(NamedTuple):\n    x: int\n"
        + function("return Leaf(a), Other(a, a, a, a)"),
        "two classes have this name",
    ),
    (
        "from treecvrp_spec.instance import depths as other\ndef depths(x):\n    return x\n"
        + function("return depths(a), other(a)"),
        "two functions would be called py_depths",
    ),
]


@pytest.mark.parametrize(("text", "cause"), MODULES)
def test_a_module_whose_text_does_not_fix_what_runs(translated, text, cause):
    with pytest.raises(Refusal) as refusal:
        translated(text)
    assert cause in refusal.value.cause


WRAP = "import functools\nmain.{0} = functools.wraps(main.{0})(lambda x: 0)"
FIRST = "main.watched.__preconditions__[0][0]"
CONTRACTS = "imported contracts differ"
PATCHES = [
    ("main.require(lambda x: False, '')(main.watched)", CONTRACTS),
    ("import icontract\nicontract.ensure(lambda x: False)(main.watched)", CONTRACTS),
    ("main.watched.__preconditions__.clear()", CONTRACTS),
    ("main.watched.__postconditions__ += main.watched.__preconditions__.pop()", CONTRACTS),
    (f"{FIRST}.condition_args = ['result']", CONTRACTS),
    (f"{FIRST}.condition = lambda x: len(x) > 0", "differs from the text"),
    (f"{FIRST}.condition.__defaults__ = (1,)", "defaults differ"),
    ("main.same = main.size", "differs from the text"),
    ("main.same.__code__ = main.size.__code__", "differs from the text"),
    ("main.same.__defaults__ = (1,)", "defaults differ"),
    ("main.same = type(main.same)(main.same.__code__, {})", "differs from the text"),
    ("main.same.__wrapped__ = main.size", "differs from the text"),
    (WRAP.format("same"), "differs from the text"),
    (WRAP.format("f"), "under its contracts"),
    ("main.watched.__wrapped__ = main.size", "under its contracts"),
    ("main.watched.__wrapped__.__code__ = main.size.__code__", "differs from the text"),
    ("main.traffic = max", "no longer what this line imports"),
    ("main.LIMIT = 4", "value differs from the text"),
    ("main.LIMIT = 3.0", "value differs from the text"),
    ("del main.LIMIT", "missing from the imported module"),
    ("main.len = main.size", "nor Python's own builtin"),
    ("main.Pair.__new__.__defaults__ = (False,)", "value differs from the text"),
    ("main.Pair.left = main.Pair.right", "class differs from the text"),
    ("main.Pair.__iter__ = main.each", "class differs from the text"),
]


@pytest.mark.parametrize(("patch", "cause"), PATCHES)
def test_an_object_that_was_changed_after_its_import(translated, patch, cause):
    with pytest.raises(Refusal) as refusal:
        translated(USES, patch=patch)
    assert cause in refusal.value.cause


def test_conditions_that_run_in_another_order(translated):
    text = "@require(lambda a: a > 1, '')\n" + USES
    with pytest.raises(Refusal, match="differs from the text"):
        translated(text, patch="main.f.__preconditions__[0].reverse()")


@pytest.mark.skipif(sys.version_info >= (3, 14), reason="this is a syntax error from Python 3.14")
@pytest.mark.parametrize("annotation", ["(yield)", "(len := 1)"])
def test_an_annotation_that_changes_the_function(translated, annotation):
    with pytest.raises(Refusal, match="this statement is not modelled"):
        translated(function(f"x: {annotation} = 1\nreturn len(a)"))


@pytest.mark.skipif(sys.version_info < (3, 12), reason="type parameters came with Python 3.12")
def test_a_type_parameter_that_hides_a_global(translated):
    with pytest.raises(Refusal, match="differs from the text"):
        translated("def f[LIMIT](a):\n    return LIMIT")


def test_a_replaced_builtin(translated, monkeypatch):
    monkeypatch.setattr("builtins.sum", lambda items, start=0, real=sum: real(items, start))
    with pytest.raises(Refusal, match="nor Python's own builtin"):
        translated(function("return sum(a)"))


@pytest.mark.parametrize(
    "late",
    [
        "from sample import main\nmain.same = main.size",
        "import sample.main as m\ndef later():\n    setattr(m, 'LIMIT', 4)",
        "from sample.main import same as s\ns.__code__ = None",
        "import sys\nvars(sys.modules['sample.main'])['same'] = None",
        "import builtins\nbuiltins.len = None",
        "from sample import main\nfor name in dir(main):\n    setattr(main, name, None)",
        "from sample.main import same\nsame.__dict__.update(__wrapped__=len)",
        "from sample.main import LIMIT\nLIMIT |= {1: 2}",
        "from sample.main import require, watched\nrequire(lambda x: False, '')(watched)",
        "from sample import main\nmain.require(bool, '')(main.watched)",
        "from sample.main import watched\nwatched.__preconditions__[0].append(None)",
    ],
)
def test_a_patch_in_a_module_that_is_not_yet_imported(translated, late):
    with pytest.raises(Refusal, match=r"late\.py.*may replace what is translated"):
        translated(USES, late=late)


def test_the_samples_are_accepted_when_nothing_is_wrong(translated):
    origins = translated(USES, late="import sys\nsys.excepthook = None").origins
    assert origins["py_watched"] == "sample.main.watched"
    assert origins["py_traffic"] == "treecvrp_spec.instance.traffic"


def test_a_refusal_names_file_line_function_and_cause(translated, tmp_path):
    with pytest.raises(Refusal) as refusal:
        translated(function("x = a\nreturn x ** 2"))
    file, line = tmp_path / "sample" / "main.py", HELPERS.count("\n") + 3
    cause = "this expression is not modelled: `x ** 2`"
    assert str(refusal.value) == f"{file}:{line}: in sample.main.f: {cause}"
