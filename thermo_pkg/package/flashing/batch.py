"""Many flashes, in short compiled runs on a pool of threads. Between runs, Ctrl-C is heard."""

import collections
import functools
import os
import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg.basics.errors import ConvergenceError, InputError, NoSolutionError
from thermo_pkg.package.flashing import single
from thermo_pkg.package.flashing.problems import PLAIN_TP, TRANSLATED, Problem, require_constants
from thermo_pkg.package.model import input_checks
from thermo_pkg.package.model.resolved import ResolvedModel
from thermo_pkg.package.results.batch import FlashResults
from thermo_pkg.solvers import flash_routines, lane_batch
from thermo_pkg.solvers.python_calls import SpecValue, specify
from thermo_pkg.solvers.specified.specifications import KINDS
from thermo_pkg.solvers.workspace.memory import CAPPED, FAILED
from thermo_pkg.solvers.workspace.record import AT_STATUS, record_size

_RUN_SECONDS = 0.02
_RUN_BYTES = 2**20
_FIRST_LENGTH, _QUICK_LENGTH = 8, 256
_FOR_LANES = [*map(Problem, lane_batch.PAIRS)]


class _Run(NamedTuple):
    start: int
    records: Array
    errors: dict[int, Exception]
    solids_left_out: dict[int, float]
    seconds: float


def flash_many(
    resolved: ResolvedModel,
    problem: Problem,
    z: Any,
    first: Any,
    second: Any,
    threads: int | None,
    errors: str,
    warns_of_solids: bool,
) -> FlashResults:
    if errors not in ("raise", "mask"):
        raise InputError(f'errors must be "raise" or "mask", not {errors!r}.')
    if threads is not None and not (isinstance(threads, Integral) and 1 <= threads <= 1024):
        raise InputError(f"threads must be a whole number from 1 to 1024, not {threads!r}.")
    job = _Job(resolved, problem, z, first, second, errors == "raise", warns_of_solids)
    solids_left_out: dict[int, float] = {}
    results = FlashResults(resolved, job.z, job.shape, problem.names)
    for run in job.runs(threads or _usable_cores()):
        for i, error in run.errors.items():
            index = tuple(map(int, np.unravel_index(i, job.shape)))
            if errors == "raise":
                raise type(error)(
                    f'At index {list(index)}: {error} With errors="mask", the other states are kept.'
                ) from None
            results.errors[index] = str(error)
        results._take(run.start, run.records)
        solids_left_out = run.solids_left_out | solids_left_out
        job.spare.append(run.records.base)
    resolved.range_warnings.check_many(job.amounts if job.amounts.ndim == 1 else job.feeds, results.T)
    if problem.names[1] in TRANSLATED:
        resolved.pressure_warnings.check(job.feeds, results.P)
    resolved.solid_warnings.warn(solids_left_out)
    return results


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _part(values: Array, start: int, stop: int) -> Array:
    """A contiguous slice of the flattened array."""
    return values.reshape(-1)[start:stop] if values.flags.c_contiguous else values.flat[start:stop]


class _Job:
    def __init__(
        self, resolved: ResolvedModel, problem: Problem, z: Any, first: Any, second: Any, stops: bool, warns: bool
    ) -> None:
        self.resolved, self.problem, self.stops, self.warns = resolved, problem, stops, warns
        self.amounts = input_checks.amounts(resolved, z)
        if self.amounts.ndim == 1:
            fractions = input_checks.mole_fractions(resolved, self.amounts)
            # Left as they are unless their sum overflows, so that the digits are those of single flashes.
            self.amounts = self.amounts.copy() if np.isfinite(sum(self.amounts.tolist())) else fractions
        require_constants(resolved, problem, self.amounts)
        named = {problem.names[0]: first, problem.names[1]: second, "z": self.amounts[..., 0]}
        least_kept = len(resolved.components) + 4  # numbers for each state: T, P, the status, and one phase
        self.first, self.second, _ = map(np.atleast_1d, input_checks.broadcast(named, least_kept))
        self.shape = self.first.shape
        full = (*self.shape, len(resolved.components))
        with np.errstate(all="ignore"):
            total = functools.reduce(np.add, np.moveaxis(self.amounts, -1, 0))  # in the order of a single flash
            self.z = np.broadcast_to(self.amounts / np.expand_dims(total, -1), full)
        self.feeds = np.broadcast_to(self.amounts, full)
        self.width = record_size(full[-1], resolved.compiled.most_parts)
        self.longest = max(_RUN_BYTES // (8 * self.width), _FIRST_LENGTH)
        self.spare: list[Any] = []

    def runs(self, threads: int) -> Iterator[_Run]:
        """In order. Each run is sized from the speed of the last."""
        is_quick = threads == 1 and self.problem.names == PLAIN_TP.names and not self._calls_python
        size, start, length = self.first.size, 0, min(_QUICK_LENGTH if is_quick else _FIRST_LENGTH, self.longest)
        while start < size and (threads == 1 or start == 0 or size - start <= 2 * length or self._calls_python):
            run = self._run(start, min(start + length, size))
            start, length = start + length, self._next_length(run)
            yield run
        if start >= size:
            return
        with ThreadPoolExecutor(threads) as pool:
            waiting: collections.deque[Future[_Run]] = collections.deque()
            try:
                while start < size or waiting:
                    while start < size and len(waiting) < 2 * threads:
                        stop = min(start + min(length, (size - start) // threads + 16), size)
                        waiting.append(pool.submit(self._run_on_pool, start, stop))
                        start = stop
                    run = waiting.popleft().result()
                    length = self._next_length(run)
                    yield run
            finally:
                pool.shutdown(cancel_futures=True)

    @property
    def _calls_python(self) -> bool:
        tracing = self.resolved.compiled.tracing
        return tracing is not None and tracing.taped is None

    def _next_length(self, run: _Run) -> int:
        wanted = len(run.records) * min(_RUN_SECONDS / (run.seconds + 1e-9), 64)
        return max(min(int(wanted), self.longest), 1)

    def _room_for_records(self, count: int) -> Array:
        """Used memory if there is any, since the first touch of a fresh page costs a tenth of a flash."""
        try:
            return self.spare.pop()[:count]  # type: ignore[no-any-return]
        except IndexError:
            return np.empty((self.longest, self.width))[:count]

    def _run_on_pool(self, start: int, stop: int) -> _Run:
        with self.resolved.compiled.lend():
            return self._run(start, stop)

    def _run(self, start: int, stop: int) -> _Run:
        solver, began = self.resolved.compiled.solver(), time.perf_counter()
        first, second, work = _part(self.first, start, stop), _part(self.second, start, stop), solver.work
        is_shared = self.amounts.ndim == 1
        feeds = (
            self.amounts
            if is_shared
            else np.ascontiguousarray(self.feeds[np.unravel_index(np.arange(start, stop), self.shape)])
        )
        records = self._room_for_records(stop - start)
        specify(solver, *(SpecValue(KINDS[name], 0.0) for name in self.problem.names))
        with solver.options(self.problem.max_phases, self.problem.retrograde):
            states = len(first), feeds, 0 if is_shared else feeds.shape[1], first, second, records, self.width
            if self.problem in _FOR_LANES and lane_batch.suits(solver):
                lane_batch.flash_in_lanes(work, lane_batch.memory(solver), *states)
            else:
                flash_routines.flash_batch(work, self.problem.solids, *states)
        errors: dict[int, Exception] = {}
        for i in np.flatnonzero(records[:, AT_STATUS] > CAPPED).tolist():
            try:
                feed, status = feeds if is_shared else feeds[i], int(records[i, AT_STATUS])
                # A failure's message tells where the solver stopped, so that flash runs again.
                record = single.solve(
                    self.resolved, self.problem, feed, first[i], second[i], None, None if status == FAILED else status
                )
                records[i, : len(record)] = record
            except (InputError, NoSolutionError, ConvergenceError) as error:
                errors[start + i] = error
                if self.stops:
                    break
        left_out = self.resolved.solid_warnings.find(solver, records, self.problem.solids) if self.warns else {}
        return _Run(start, records, errors, left_out, time.perf_counter() - began)
