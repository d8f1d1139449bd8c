"""Joins compiled routines into one object file, for any processor of the same family and any operating system."""

from collections.abc import Mapping
from typing import Any

from llvmlite import binding


def object_code(compiled: Mapping[str, Any], table: str, triple: str, cpu: str) -> bytes:
    """`compiled` has a `CFunc` for each symbol. Only `table` is exported: an array of their addresses, in order."""
    machine = binding.Target.from_triple(triple).create_target_machine(cpu, opt=3, reloc="pic", codemodel="small")
    whole = binding.parse_assembly(_table(table, list(compiled)))
    whole.triple, whole.data_layout = triple, str(machine.target_data)
    for symbol, function in compiled.items():
        module = function._library._get_module_for_linking().clone()
        module.triple, module.data_layout = whole.triple, whole.data_layout
        module.get_function(function.native_name).name = symbol
        _show_only(module, symbol)
        whole.link_in(module)
    _show_only(whole, table)
    _drop_exception_paths(whole, machine)
    return machine.emit_object(whole)  # type: ignore[no-any-return]


def _table(name: str, symbols: list[str]) -> str:
    entries = ", ".join(f'ptr @"{symbol}"' for symbol in symbols)
    declarations = "".join(f'declare void @"{symbol}"()\n' for symbol in symbols)
    return f"{declarations}@{name} = constant [{len(symbols)} x ptr] [{entries}]"


def _show_only(module: Any, name: str) -> None:
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration:
            value.linkage = "external" if value.name == name else "internal"


def _drop_exception_paths(module: Any, machine: Any) -> None:
    """numba wraps each routine in code that tells Python of an exception. None is raised, so that code is dead."""
    passes = binding.create_new_module_pass_manager()
    passes.add_ipsccp_pass()
    passes.add_simplify_cfg_pass()
    passes.add_global_dead_code_eliminate_pass()
    passes.run(module, binding.create_pass_builder(machine, binding.create_pipeline_tuning_options()))
