"""Arrow columns to Python values and back, and batches of them as buffers for the way to a worker."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, pairwise
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray


def to_buffer(table: pa.Table) -> pa.Buffer:
    """Of a slice, only its own rows; a pickle would hold all of the table that it was cut from."""

    def write(sink: pa.NativeFile) -> Any:
        with pa.ipc.new_stream(sink, table.schema) as stream:
            stream.write_table(table)
        return sink

    buffer = pa.allocate_buffer(write(pa.MockOutputStream()).size())  # one that grows is copied again and again
    write(pa.FixedSizeBufferWriter(buffer))
    return buffer


def from_buffer(buffer: pa.Buffer) -> pa.Table:
    return pa.ipc.open_stream(buffer).read_all()


def to_python(array: pa.Array) -> list[Any]:
    """Like `to_pylist`, but lists of floats become NumPy arrays without a Python object for each element."""
    values: list[Any]
    if pa.types.is_list(array.type):
        offsets = array.offsets.to_pylist() if len(array) else [0]
        own = array.values[offsets[0] : offsets[-1]]
        items = _to_floats(own) if pa.types.is_floating(own.type) else to_python(own)
        values = [items[start - offsets[0] : end - offsets[0]] for start, end in pairwise(offsets)]
    elif pa.types.is_struct(array.type):
        names = [field.name for field in array.type]
        fields = [to_python(array.field(name)) for name in names]
        values = [dict(zip(names, row, strict=True)) for row in zip(*fields, strict=True)]
    else:
        return array.to_pylist()
    if not array.null_count:
        return values
    return [value if is_valid else None for value, is_valid in zip(values, _validity(array), strict=True)]


def to_arrow(values: Sequence[Any] | NDArray[Any], kind: pa.DataType, keeps_nan: bool = False) -> pa.Array:
    """None and NaN become NULL, and so does a field that its dict lacks.

    `pyarrow.array` does the same, but imports pandas and visits each element of a NumPy array.
    """
    if pa.types.is_floating(kind):
        with np.errstate(over="ignore"):
            numbers = np.ascontiguousarray(values, f"f{kind.byte_width}")
        return _array(kind, [value is not None for value in values] if keeps_nan else ~np.isnan(numbers), [numbers])
    is_valid = [value is not None and not (isinstance(value, float) and value != value) for value in values]

    def filled(blank: Any) -> list[Any]:
        return [value if valid else blank for value, valid in zip(values, is_valid, strict=True)]

    if pa.types.is_struct(kind):
        rows: list[Mapping[str, Any]] = filled({})
        fields = [to_arrow([row.get(field.name) for row in rows], field.type, keeps_nan) for field in kind]
        return _array(kind, is_valid, [], fields)
    if pa.types.is_list(kind):
        lists = filled(())
        parts = [part for part in lists if len(part)]
        are_floats = parts and pa.types.is_floating(kind.value_type)
        items = np.concatenate(parts) if are_floats else list(chain.from_iterable(parts))
        return _array(kind, is_valid, [_offsets(lists)], [to_arrow(items, kind.value_type, keeps_nan)])
    if pa.types.is_string(kind) or pa.types.is_binary(kind):
        texts = [text.encode() for text in filled("")] if pa.types.is_string(kind) else filled(b"")
        return _array(kind, is_valid, [_offsets(texts), b"".join(texts)])
    if pa.types.is_boolean(kind):
        return _array(kind, is_valid, [_bits(filled(False))])
    if pa.types.is_timestamp(kind):
        return _array(kind, is_valid, [np.array(filled(0), f"datetime64[{kind.unit}]").view(np.int64)])
    if pa.types.is_signed_integer(kind):
        return _array(kind, is_valid, [np.array(filled(0), f"i{kind.byte_width}")])
    return pa.array(values, kind, from_pandas=not keeps_nan)


def to_table(rows: Sequence[Mapping[str, Any]], schema: pa.Schema) -> pa.Table:
    columns = [to_arrow([row.get(field.name) for row in rows], field.type, keeps_nan=True) for field in schema]
    return pa.Table.from_arrays(columns, schema=schema)


def _to_floats(array: pa.Array) -> NDArray[Any]:
    size = array.type.byte_width
    numbers = np.frombuffer(array.buffers()[1] or b"", f"f{size}", len(array), size * array.offset if array else 0)
    return np.where(_validity(array), numbers, np.nan) if array.null_count else numbers


def _validity(array: pa.Array) -> NDArray[np.bool_]:
    bits = np.unpackbits(np.frombuffer(array.buffers()[0], np.uint8), bitorder="little")
    return bits[array.offset : array.offset + len(array)].view(bool)


def _array(kind: pa.DataType, is_valid: Any, buffers: list[Any], children: list[pa.Array] | None = None) -> pa.Array:
    are_all_valid = all(is_valid) if isinstance(is_valid, list) else is_valid.all()
    validity = None if are_all_valid else pa.py_buffer(_bits(is_valid))
    return pa.Array.from_buffers(kind, len(is_valid), [validity, *map(pa.py_buffer, buffers)], children=children)


def _bits(flags: Any) -> NDArray[np.uint8]:
    return np.packbits(np.asarray(flags, bool), bitorder="little")


def _offsets(parts: Iterable[Any]) -> NDArray[np.int32]:
    ends = np.cumsum([0, *map(len, parts)])
    if ends[-1] >= 2**31:
        raise MemoryError("a column holds more than 2 GiB")
    return ends.astype(np.int32)
