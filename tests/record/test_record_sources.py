"""What the source must look like for its formulas to be the computed ones, and its words to be translatable."""

import ast
from pathlib import Path

import ostov

PACKAGE = Path(ostov.__file__).parent
TRANSLATABLE = ("codes", "actions")
WORDS = {"meaning", "flag", "method", "note", "notes", "caution", "cautions"}
POSITIONS = {"note": (0,), "step": (5, 7), "compute": (5, 6), "Step": (6, 8), "Trace": (1,)}


def called(call):
    return getattr(call.func, "attr", getattr(call.func, "id", ""))


def nodes_in(*folders):
    for path in (path for folder in folders for path in sorted((PACKAGE / folder).rglob("*.py"))):
        yield path.relative_to(PACKAGE), ast.parse(path.read_text(encoding="utf-8"))


def reader_words(node):
    """The expressions that `node` gives as a note, a flag or a meaning."""
    if isinstance(node, ast.Call):
        yield from (node.args[index] for index in POSITIONS.get(called(node), ()) if index < len(node.args))
        yield from (keyword.value for keyword in node.keywords if keyword.arg in WORDS)
    elif isinstance(node, ast.Assign):
        target, value = node.targets[0], node.value
        both_tuples = isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple)
        pairs = zip(target.elts, value.elts, strict=False) if both_tuples else [(target, value)]
        yield from (words for name, words in pairs if getattr(name, "id", "") in WORDS)


def fstrings(node):
    if isinstance(node, ast.JoinedStr):
        yield node
    else:
        for child in ast.iter_child_nodes(node):
            yield from fstrings(child)


def reader_fstrings(tree):
    return [found for node in ast.walk(tree) for words in reader_words(node) for found in fstrings(words)]


def test_the_search_finds_fstrings():
    source = 'work.note(f"{a}")\nclause, flag = f"{b}", f"{c}" if d else ""\nEN.step(*"abcde", meaning=f"{e:g}")'
    assert sorted(node.lineno for node in reader_fstrings(ast.parse(source))) == [1, 2, 3]


def test_no_note_flag_or_meaning_is_an_fstring():
    found = [f"{path}:{node.lineno}" for path, tree in nodes_in(*TRANSLATABLE) for node in reader_fstrings(tree)]
    assert not found, "Use Text, which keeps its template."


def fills_a_template(call):
    return called(call) == "Text" or (called(call) == "note" and bool(call.keywords))


def is_literal(template, tree):
    """Written in the call, or in its file under a name."""
    if isinstance(template, ast.IfExp):
        return is_literal(template.body, tree) and is_literal(template.orelse, tree)
    if isinstance(template, ast.Name):
        assignments = (node for node in ast.walk(tree) if isinstance(node, ast.Assign))
        return any(
            ast.unparse(node.targets[0]) == template.id and isinstance(node.value, ast.Constant) for node in assignments
        )
    return isinstance(template, ast.Constant)


def test_templates_are_literals():
    nodes = [(path, tree, node) for path, tree in nodes_in(*TRANSLATABLE) for node in ast.walk(tree)]
    texts = [(path, tree, node) for path, tree, node in nodes if isinstance(node, ast.Call) and fills_a_template(node)]
    assert texts
    assert not [f"{path}:{node.lineno}" for path, tree, node in texts if not is_literal(node.args[0], tree)]


def prints_a_formula(call):
    given = [keyword.value for keyword in call.keywords if keyword.arg == "formula"]
    given += call.args[6:7] if called(call) == "step" else []
    return called(call) in ("step", "replace") and any(getattr(each, "value", None) != "" for each in given)


def test_no_formula_is_only_printed():
    nodes = [(path, node) for path, tree in nodes_in("codes", "actions") for node in ast.walk(tree)]
    found = [f"{path}:{node.lineno}" for path, node in nodes if isinstance(node, ast.Call) and prints_a_formula(node)]
    assert not found, "Use Standard.compute, or describe a method."
