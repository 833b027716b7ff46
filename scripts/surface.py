"""Print the public surface, a name on each line. `make docs` writes it to tests/promises/public_surface.txt."""

import ast
import dataclasses
import inspect
from collections.abc import Iterator
from types import ModuleType

import click

import shedcheck
from shedcheck import hookspecs, kit, testing, web
from shedcheck.cli.main import shedcheck as command_line


def parameters(function: object) -> str:
    """`?` marks one with a default, and those after `*` are keywords."""
    words = []
    for each in inspect.signature(function).parameters.values():
        if each.kind is each.KEYWORD_ONLY and not any(word.startswith("*") for word in words):
            words.append("*")
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        words.append(stars + each.name + "?" * (each.default is not each.empty))
    return f"({' '.join(word for word in words if word != 'self')})"


def is_ours(member: object) -> bool:
    return getattr(member, "__module__", "").startswith("shedcheck")


def of_member(name: str, member: object) -> Iterator[str]:
    member = inspect.unwrap(member) if callable(member) else member
    if inspect.isfunction(member) or inspect.ismethod(member):
        yield name + parameters(member)
    elif inspect.isclass(member) and is_ours(member):
        made = inspect.isfunction(member.__init__) and is_ours(member) and not getattr(member, "_is_protocol", False)
        yield name + (parameters(member.__init__) if made else "")
        fields = {each.name for each in dataclasses.fields(member)} if dataclasses.is_dataclass(member) else set()
        own = {each for base in member.__mro__ if is_ours(base) for each in vars(base)}
        for attribute in sorted(each for each in own - fields if not each.startswith("_")):
            yield from of_member(f"{name}.{attribute}", getattr(member, attribute))
    else:
        yield name


def of_module(name: str, module: ModuleType) -> Iterator[str]:
    """What it lists in `__all__`, or else what it defines itself."""
    imports = (
        node for node in ast.parse(inspect.getsource(module)).body if isinstance(node, ast.Import | ast.ImportFrom)
    )
    imported = {alias.asname or alias.name for node in imports for alias in node.names}
    defined = [each for each in vars(module) if not each.startswith("_") and each not in imported]
    for each in sorted(getattr(module, "__all__", defined)):
        member = getattr(module, each)
        yield from (
            of_module(f"{name}.{each}", member)
            if isinstance(member, ModuleType)
            else of_member(f"{name}.{each}", member)
        )


def surface() -> Iterator[str]:
    for name, module in (("shedcheck", shedcheck), ("kit", kit), ("testing", testing), ("web", web)):
        yield from of_module(name, module)
    yield from (f"hook {name}" for name in sorted(vars(hookspecs)) if name.startswith("shedcheck_"))
    context = click.Context(command_line)
    for name in sorted(command_line.list_commands(context)):
        options = [option for each in command_line.get_command(context, name).params for option in each.opts]
        yield f"command {name}"
        yield from (f"command {name} {option}" for option in sorted(options) if option.startswith("-"))
    for path, methods in sorted(web.create_app().openapi()["paths"].items()):
        for method, route in methods.items():
            yield f"route {method.upper()} {path}"
            yield from (f"route {method.upper()} {path} {each['name']}" for each in route.get("parameters", ()))


if __name__ == "__main__":
    print(*surface(), sep="\n")
