"""Teaches numba to read and write structs, and to call the routines whose addresses they hold."""

# numba has no annotations.
# mypy: disable-error-code="untyped-decorator"

from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core.typeconv import Conversion
from numba.core.typing import templates

from thermo_pkg.native.compiler.structs import ADDRESS, Pointer, call_address, fields, layout

_SCALARS = {float: types.float64, int: types.int64, ADDRESS: types.int64, bool: types.boolean, type(None): types.void}


class StructType(types.Type):  # type: ignore[misc]
    def __init__(self, struct: type) -> None:
        self.struct = struct
        super().__init__(f"{struct.__module__}.{struct.__qualname__}")

    def can_convert_to(self, context: Any, other: Any) -> Any:
        """A subclass's fields follow those of its base."""
        is_base = isinstance(other, StructType) and issubclass(self.struct, other.struct)
        return Conversion.safe if is_base else None


def numba_type(kind: Any) -> Any:
    if isinstance(kind, Pointer):
        return types.CPointer(numba_type(kind.item))
    return _SCALARS.get(kind) or StructType(kind)


@extending.register_model(StructType)
class _StructModel(extending.models.OpaqueModel):  # type: ignore[misc]
    pass


extending.lower_cast(StructType, StructType)(lambda context, builder, source, target, pointer: pointer)


@templates.infer_getattr
class _FieldTypes(templates.AttributeTemplate):  # type: ignore[misc]
    key = StructType

    def generic_resolve(self, owner: StructType, name: str) -> Any:
        return numba_type(fields(owner.struct)[name]) if name in fields(owner.struct) else None


def _field(context: Any, builder: Any, owner: StructType, pointer: Any, name: str) -> tuple[Any, Any]:
    kind = numba_type(fields(owner.struct)[name])
    offset = ir.IntType(64)(getattr(layout(owner.struct), name).offset)
    return kind, builder.bitcast(builder.gep(pointer, [offset]), context.get_data_type(kind).as_pointer())


@extending.lower_getattr_generic(StructType)
def _read(context: Any, builder: Any, owner: StructType, pointer: Any, name: str) -> Any:
    if "optsize" not in builder.function.attributes:  # unrolling loops this short only slows them, and the compiler
        builder.function.attributes.add("optsize")
    kind, place = _field(context, builder, owner, pointer, name)
    value = context.unpack_value(builder, kind, place)
    if isinstance(kind, types.CPointer | StructType):
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


@extending.lower_setattr_generic(StructType)
def _write(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    kind, place = _field(context, builder, signature.args[0], arguments[0], name)
    if isinstance(kind, types.CPointer | StructType):
        raise TypeError(f"Compiled code cannot assign to the pointer field {name!r}.")
    context.pack_value(builder, kind, context.cast(builder, arguments[1], signature.args[1], kind), place)


@extending.type_callable(call_address)
def _type_of_call(context: Any) -> Any:
    return lambda address, arguments: types.void


@extending.lower_builtin(call_address, types.int64, types.BaseTuple)
def _call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    items = [builder.extract_value(values[1], i) for i in range(len(signature.args[1]))]
    kind = ir.FunctionType(ir.VoidType(), [item.type for item in items])
    builder.call(builder.inttoptr(values[0], kind.as_pointer()), items)
    return context.get_dummy_value()
