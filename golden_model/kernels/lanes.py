"""A Numba type for a vector of numbers handled as one, a trial to each lane.

LLVM does not vectorise the step by itself, since Numba widens every integer to 64 bits and
a table lookup is a gather. These intrinsics emit vector instructions outright. Operators work lane
by lane in the type of their first vector, and a plain number stands for itself in every lane.
Integers wrap. Floats are never fused or reordered, so every processor rounds them alike.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, njit, types
from numba.core import cgutils, config
from numba.core.codegen import get_host_cpu_features
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

_CHOSEN_FEATURES = getattr(config, "CPU_FEATURES", None)
_FEATURES = get_host_cpu_features() if _CHOSEN_FEATURES is None else _CHOSEN_FEATURES

_HAS_AVX512 = "+avx512bw" in _FEATURES

LANES = 64 if _HAS_AVX512 else 32
"""A byte to each fills the processor's widest vector. No trial depends on the lane that it has."""

FLOAT_LANES = 8
ALL_ONES = 255
TABLE_ENTRIES = 16
_CACHE_LINE = 64
QUICK_SHUFFLE = "+avx2" in _FEATURES

CACHED_VARIABLES, ROWS_AHEAD = 8000, 32
"""With more variables, a kernel's rows outgrow the near caches, so it fetches them so far ahead."""

intrinsic: Callable[[Any], Any] = extending.intrinsic  # its stubs count the typing context

Emit = Callable[[Any, Any, Any, Any], Any]
"""Is given LLVM's builder, the type of a lane, and two vectors."""
Lanes = Any
"""In annotations: a value of LanesType, which exists in compiled code only."""
_FLOAT_TYPES = {types.float32: ir.FloatType(), types.float64: ir.DoubleType()}


def aligned_rows(count: int, dtype: Any) -> NDArray[Any]:
    """Zeroed rows with a value for each lane, which start on a cache line."""
    lanes = FLOAT_LANES if np.dtype(dtype).kind == "f" else LANES
    size = count * lanes * np.dtype(dtype).itemsize
    raw = np.zeros(size + _CACHE_LINE, np.uint8)
    start = -raw.ctypes.data % _CACHE_LINE
    return raw[start : start + size].view(dtype).reshape(count, lanes)


def mask_rows(count: int) -> NDArray[Any]:
    """Rows for `load_mask`: a bit to a lane where the processor can use it so, or else a byte."""
    return np.zeros(count, np.uint64) if _HAS_AVX512 else aligned_rows(count, np.uint8)


def shuffle_table(table: Sequence[int]) -> NDArray[Any]:
    """One row that `shuffle` can look up in."""
    return np.tile(np.resize(np.array(table, np.int8), TABLE_ENTRIES), (1, LANES // TABLE_ENTRIES))


class LanesType(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")

    @property
    def llvm(self) -> Any:
        if self.dtype in _FLOAT_TYPES:
            return ir.VectorType(_FLOAT_TYPES[self.dtype], FLOAT_LANES)
        return ir.VectorType(ir.IntType(self.dtype.bitwidth), LANES)


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: LanesType) -> None:
        super().__init__(manager, lanes, lanes.llvm)


def _as_lanes(context: Any, builder: Any, value: Any, kind: Any, lanes: LanesType) -> Any:
    if isinstance(kind, LanesType):
        if kind.dtype.bitwidth >= lanes.dtype.bitwidth:
            return builder.trunc(value, lanes.llvm)
        return (builder.sext if kind.dtype.signed else builder.zext)(value, lanes.llvm)
    scalar = context.cast(builder, value, kind, lanes.dtype)
    first = builder.insert_element(lanes.llvm(None), scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(
        first, first, ir.VectorType(ir.IntType(32), first.type.count)(None)
    )


def _row_pointer(context: Any, builder: Any, kind: Any, array: Any, row: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.gep(builder.bitcast(data, LanesType(kind.dtype).llvm.as_pointer()), [row])


@intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    """Row `row` of a C-ordered array with a column for each lane."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_row_pointer(context, builder, array, *args), align=1)

    return LanesType(array.dtype)(array, types.intp), emit


@intrinsic
def store(_: Any, array: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lanes = _as_lanes(context, builder, args[2], value, LanesType(array.dtype))
        builder.store(lanes, _row_pointer(context, builder, array, *args[:2]), align=1)

    return types.void(array, types.intp, value), emit


def _mask_pointer(context: Any, builder: Any, kind: Any, masks: Any, row: Any) -> Any:
    if not _HAS_AVX512:
        return _row_pointer(context, builder, kind, masks, row)
    return builder.gep(context.make_array(kind)(context, builder, masks).data, [row])


@intrinsic
def load_mask(_: Any, masks: Any, row: Any) -> Any:
    """A row of `mask_rows`, as bytes of all ones or all zeros."""
    lanes = LanesType(types.uint8)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        mask = builder.load(_mask_pointer(context, builder, masks, *args), align=1)
        if _HAS_AVX512:
            mask = builder.bitcast(mask, ir.VectorType(ir.IntType(1), LANES))
        return builder.sext(mask, lanes.llvm)

    return lanes(masks, types.intp), emit


def _bits(builder: Any, mask: Any) -> Any:
    return builder.bitcast(builder.icmp_signed("<", mask, mask.type(None)), ir.IntType(LANES))


@intrinsic
def store_mask(_: Any, masks: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        mask = _bits(builder, args[2]) if _HAS_AVX512 else args[2]
        builder.store(mask, _mask_pointer(context, builder, masks, *args[:2]), align=1)

    return types.void(masks, types.intp, value), emit


@intrinsic
def as_bits(_: Any, mask: Any) -> Any:
    """An integer whose bit k says whether lane k of the mask is set."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.zext(_bits(builder, args[0]), ir.IntType(64))

    return types.uint64(mask), emit


@njit
def mask_bit(masks: Any, row: int, lane: int) -> bool:
    """Is one lane set, in a row of `mask_rows`?"""
    if _HAS_AVX512:
        return masks[row] >> np.uint64(lane) & np.uint64(1) != 0
    return masks[row, lane] != 0


@intrinsic
def prefetch(_: Any, array: Any, row: Any) -> Any:
    """Start to bring a row of `aligned_rows` or `mask_rows` into the cache. It need not exist."""
    row_bytes = array.dtype.bitwidth // 8 * (LANES if array.ndim == 2 else 1)
    word, pointer = ir.IntType(32), cgutils.voidptr_t

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = builder.bitcast(context.make_array(array)(context, builder, args[0]).data, pointer)
        start = builder.gep(data, [builder.mul(args[1], args[1].type(row_bytes))])
        kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for offset in range(0, row_bytes, _CACHE_LINE):
            to_read, to_keep, as_data = word(0), word(3), word(1)
            builder.call(function, [builder.gep(start, [word(offset)]), to_read, to_keep, as_data])

    return types.void(array, types.intp), emit


@intrinsic
def cast(_: Any, value: Any, dtype: Any) -> Any:
    """Lanes or an integer as lanes of `dtype`, which is `np.int8` or `array.dtype`, say."""
    lanes = LanesType(dtype.dtype)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _as_lanes(context, builder, args[0], value, lanes)

    return lanes(value, dtype), emit


def _call(builder: Any, name: str, *vectors: Any) -> Any:
    signature = ir.FunctionType(vectors[0].type, [each.type for each in vectors])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), vectors)


@intrinsic
def nearest_integer(_: Any, value: Any) -> Any:
    """Round floats. Ties go to the even neighbour, so that rounding adds no drift."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _call(builder, f"llvm.rint.v{FLOAT_LANES}f{value.dtype.bitwidth}", *args)

    return value(value), emit


def _lanewise(emit: Emit, function: Any = None) -> Any:
    """Define an operator, or else a new function, of two operands of which one is lanes."""
    function = function or (lambda left, right: None)

    @type_callable(function)
    def infer(_: Any) -> Any:
        return lambda a, b: next((kind for kind in (a, b) if isinstance(kind, LanesType)), None)

    @lower_builtin(function, LanesType, types.Any)
    @lower_builtin(function, types.Number, LanesType)
    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lanes, operands = signature.return_type, zip(args, signature.args, strict=True)
        left, right = (_as_lanes(context, builder, *each, lanes) for each in operands)
        return emit(builder, lanes.dtype, left, right)

    return function


@_lanewise
def shuffle(builder: Any, _: Any, table: Any, index: Any) -> Any:
    """`shuffle(table, index)` is `table[index % 16]`, for int8 indices from 0 to 127.

    `shuffle_table` makes the table.
    """
    if QUICK_SHUFFLE:
        name = "llvm.x86.avx512.pshuf.b.512" if _HAS_AVX512 else "llvm.x86.avx2.pshuf.b"
        return _call(builder, name, table, index)
    index = builder.and_(index, index.type([TABLE_ENTRIES - 1] * LANES))
    result = table
    for lane in map(ir.IntType(32), range(LANES)):
        entry = builder.extract_element(table, builder.extract_element(index, lane))
        result = builder.insert_element(result, entry, lane)
    return result


def _compare(builder: Any, kind: Any, relation: str, left: Any, right: Any) -> Any:
    return (builder.icmp_signed if kind.signed else builder.icmp_unsigned)(relation, left, right)


minimum = _lanewise(lambda b, kind, x, y: b.select(_compare(b, kind, "<", x, y), x, y))
maximum = _lanewise(lambda b, kind, x, y: b.select(_compare(b, kind, ">", x, y), x, y))
at_least = _lanewise(lambda b, kind, x, y: b.sext(_compare(b, kind, ">=", x, y), x.type))
"""All ones in the lanes where the first integer is at least the second, else zero."""
equal = _lanewise(lambda b, kind, x, y: b.sext(_compare(b, kind, "==", x, y), x.type))


def _saturating(operation: str) -> Any:
    def emit(builder: Any, kind: Any, left: Any, right: Any) -> Any:
        name = f"llvm.{'s' if kind.signed else 'u'}{operation}.sat.v{LANES}{left.type.element}"
        return _call(builder, name, left, right)

    return _lanewise(emit)


saturating_add, saturating_subtract = _saturating("add"), _saturating("sub")

_lanewise(lambda b, kind, x, y: (b.fadd if kind in _FLOAT_TYPES else b.add)(x, y), operator.add)
_lanewise(lambda b, kind, x, y: (b.fsub if kind in _FLOAT_TYPES else b.sub)(x, y), operator.sub)
_lanewise(lambda b, kind, x, y: (b.fmul if kind in _FLOAT_TYPES else b.mul)(x, y), operator.mul)

# For integers.
_lanewise(lambda b, _, x, y: b.and_(x, y), operator.and_)
_lanewise(lambda b, _, x, y: b.or_(x, y), operator.or_)
_lanewise(lambda b, _, x, y: b.xor(x, y), operator.xor)
_lanewise(lambda b, _, x, y: b.shl(x, y), operator.lshift)
_lanewise(lambda b, kind, x, y: (b.ashr if kind.signed else b.lshr)(x, y), operator.rshift)

# For floats, whose comparisons give 1.0 or 0.0.
_lanewise(lambda b, _, x, y: b.fdiv(x, y), operator.truediv)
_lanewise(lambda b, _, x, y: b.uitofp(b.fcmp_ordered("<", x, y), x.type), operator.lt)
_lanewise(lambda b, _, x, y: b.uitofp(b.fcmp_ordered(">=", x, y), x.type), operator.ge)


@njit
def either(mask: Any, if_set: Any, if_clear: Any) -> Any:
    return if_clear ^ (mask & (if_set ^ if_clear))
