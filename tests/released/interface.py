"""Describes Ostov's interface as plain data, and compares a description with a released one."""

import inspect
import json
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np
import typer

import ostov as ov
from ostov.cli import app

FOLDER = Path(__file__).parent
SAVED = FOLDER.parent / "io" / "saved"
MARKS = {"POSITIONAL_ONLY": "/", "VAR_POSITIONAL": "*", "KEYWORD_ONLY": ":", "VAR_KEYWORD": "**"}
SPECIAL = ("__getitem__", "__iter__", "__len__", "__contains__", "__add__", "__float__", "__call__", "_repr_html_")


def signature(function):
    """Such as "model; count; :mass='consistent'". A colon marks a parameter that is given by keyword only."""
    return "; ".join(
        MARKS.get(each.kind.name, "") + name + ("" if each.default is each.empty else f"={_default(each.default)}")
        for name, each in inspect.signature(function).parameters.items()
        if name != "self"
    )


def _default(value):
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value:.12g}"
    return repr(value) if isinstance(value, str | bool | tuple | None) else "..."


def accepts_old_calls(old, new):
    """Old parameters keep their names, kinds, defaults and positions; new ones are optional."""
    before, after = (dict(each.partition("=")[::2] for each in text.split("; ") if each) for text in (old, new))
    positions = [name for name in before if not name.startswith((":", "**"))]
    return (
        list(after)[: len(positions)] == positions
        and all(name in after and default in ("", after[name]) for name, default in before.items())
        and all(default or name.startswith("*") for name, default in after.items() if name not in before)
    )


def members(item):
    """The public attributes of a class or an object: a signature for a method, and None for the rest."""
    kind = item if inspect.isclass(item) else type(item)
    names = {*dir(item), *getattr(kind, "__dataclass_fields__", ())}
    foreign = {name for base in kind.__mro__ if not base.__module__.startswith("ostov") for name in vars(base)}
    found = {}
    for name in sorted(name for name in names if name[0] != "_" or name in SPECIAL):
        member = inspect.getattr_static(kind, name, None)
        is_method = inspect.isfunction(member) or isinstance(member, classmethod | staticmethod)
        is_open = is_method and name not in foreign and name[0] != "_"
        found[name] = signature(getattr(kind, name)) if is_open else None
    if hasattr(kind, "_fields"):
        found["unpacks as"] = " ".join(kind._fields)
    return found


def describe(item):
    if inspect.isclass(item) and issubclass(item, Exception):
        return {"caught as": " ".join(sorted(base.__name__ for base in item.__mro__[1:-2]))}
    if inspect.isclass(item):
        return {"()": signature(item), **members(item)}
    if inspect.isfunction(item):
        return signature(item)
    return item if isinstance(item, float) else None


def breaks(old, new, place):
    """What worked with the description `old` and does not with `new`."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name, part in old.items():
            yield from breaks(part, new[name], f"{place}.{name}") if name in new else [f"{place}.{name} is gone"]
    elif old is not None and old != new and not _is_compatible(old, new, place):
        yield f"{place} was ({old}) and is ({new})"


def _is_compatible(old, new, place):
    if not (isinstance(old, str) and isinstance(new, str)) or place.endswith("unpacks as"):
        return False
    return set(old.split()) <= set(new.split()) if place.endswith("caught as") else accepts_old_calls(old, new)


def command():
    """For each subcommand, its arguments in their order and its flags, with their defaults."""
    root = typer.main.get_command(app)
    return {
        name: "; ".join(
            (f":{flag}" if flag[0] == "-" else f"argument {number}") + ("" if each.required else f"={each.default!r}")
            for number, each in enumerate(part.params)
            for flag in (*each.opts, *each.secondary_opts)
        )
        for name, part in {"ostov": root, **root.commands}.items()
    }


def schema_keys(schema):
    """For each place in a job file, the keys or the words that it takes; and the keys that it requires."""
    taken, required = defaultdict(set), defaultdict(set)

    def visit(node, place):
        if not isinstance(node, dict):
            return
        if "$ref" in node:
            visit(schema["$defs"][node["$ref"].rsplit("/", 1)[1]], place)
        keys = node.get("properties", {})
        place += "".join(f"[{keys[tag]['const']}]" for tag in ("code", "shape") if "const" in keys.get(tag, {}))
        taken[place] |= {*keys, *map(str, node.get("enum", ()))}
        required[place] |= set(node.get("required", ()))
        for key, part in keys.items():
            visit(part, f"{place}.{key}")
        for part in (*node.get("anyOf", ()), *node.get("oneOf", ()), node.get("items")):
            visit(part, place)
        visit(node.get("additionalProperties"), f"{place}.*")

    visit(schema, "job")
    return taken, required


def result_keys(outcomes):
    """For each place in the results.json of these outcomes, its keys."""
    found = defaultdict(set)

    def visit(node, place):
        if isinstance(node, dict):
            found[place] |= set(node)
            for key, part in node.items():
                visit(part, f"{place}.{key}")
        elif isinstance(node, list):
            for part in node:
                visit(part, place)

    with tempfile.TemporaryDirectory() as folder:
        for name, outcome in outcomes.items():
            outcome.write(Path(folder, name), report=False)
            record = json.loads(Path(folder, name, "results.json").read_bytes())
            assert record["format"] == 1
            visit(record, "results")
    return found


def saved_figures():
    """Every load case of both saved models, solved, and their periods, which show that no mass is lost."""
    frame, shell = (ov.io.load_model(SAVED / f"{name}-format-1.json") for name in ("frame", "shell"))
    figures = {"frame periods": ov.solve_modes(frame, 6).periods, "shell periods": ov.solve_modes(shell, 2).periods}
    for name, result in ov.solve_static(frame).items():
        figures[f"frame, {name}: reactions"] = result.reactions.sum(axis=0)
        figures[f"frame, {name}: displacements"] = result.displacements[5, :3]
    for name, result in ov.solve_static(shell).items():
        forces = result.shell_forces(1, [0.1, 0.4, 0.9], 0.3)
        figures[f"shell, {name}: wall"] = np.ravel([forces.N_meridian, forces.N_hoop])
        figures[f"shell, {name}: reactions"] = np.array(result.total_reaction())
    return figures
