"""Diagrams as arrays."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, ClassVar

import attrs
import numpy as np

from thermo_pkg.basics.arrays import Array
from thermo_pkg.package.results.export import Exportable, attributes
from thermo_pkg.package.results.text import Rows, Tabular, conditions
from thermo_pkg.solvers.lines.tracing import End

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from thermo_pkg.data import Measurements

_STATE_UNITS = {"T": "K", "P": "Pa"}


class Part(Exportable):
    """Its arrays are read-only, since a diagram's curves and points share them."""

    __slots__ = ()
    UNITS: ClassVar[dict[str, str]] = _STATE_UNITS

    def __attrs_post_init__(self) -> None:
        for value in attrs.astuple(self, recurse=False):  # type: ignore[arg-type]
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    def _values(self, more: Iterable[str]) -> dict[str, Any]:
        fields = attrs.asdict(self, recurse=False).items()  # type: ignore[arg-type]
        return {key: np.asarray(v) if isinstance(v, np.ndarray) else v for key, v in fields} | super()._values(more)

    def _records(self, more: Iterable[str]) -> Any:
        return [self._values(more)]


@attrs.frozen(eq=False)
class CriticalPoint(Part):
    """A critical point of the composition `z`. Unless it is `stable`, the mixture splits there into other phases."""

    UNITS: ClassVar[dict[str, str]] = _STATE_UNITS | {"V": "m^3/mol"}

    T: float
    P: float
    V: float
    z: Array
    stable: bool = True


@attrs.frozen(eq=False)
class DiagramPoint(Part):
    """A special point. `x` has a row of mole fractions for each phase, from the most expanded to the densest."""

    kind: str
    T: float
    P: float
    x: Array


@attrs.frozen(repr=False, eq=False)
class Curve(Part):
    """Stable states along a line. `ends` says why it goes no further than its first point, and than its last.

    `x` is indexed by point, phase and compound, with the most expanded phase first. Curves of a feed also have the
    phases' `fractions`. A solid's curve has its label as its `kind`, and the feed and the solid as its two phases.
    """

    kind: str
    T: Array
    P: Array
    x: Array
    fractions: Array | None
    ends: tuple[End, End]
    compounds: tuple[str, ...] = ()

    @property
    def x1(self) -> Array:
        """The first compound's mole fraction in the densest phase."""
        return self.x[:, -1, 0]

    @property
    def y1(self) -> Array:
        """The same in the most expanded phase."""
        return self.x[:, 0, 0]

    def __repr__(self) -> str:
        return "<{} curve from {} to {}>".format(*_curve_row(self))

    def _values(self, more: Iterable[str]) -> dict[str, Any]:
        """Flat columns with an entry for each point."""
        columns = {"kind": [self.kind] * len(self.T), "T": self.T, "P": self.P} | attributes(self, (), more)
        for k in range(self.x.shape[1]):
            if self.fractions is not None:
                columns[f"phase{k + 1}.fraction"] = self.fractions[:, k]
            names = self.compounds or range(self.x.shape[2])
            columns |= {f"phase{k + 1}.x[{name}]": self.x[:, k, i] for i, name in enumerate(names)}
        return columns

    def _records(self, more: Iterable[str]) -> Any:
        return self._values(more)


@attrs.frozen(repr=False, eq=False)
class _Diagram(Part, Tabular):
    compounds: tuple[str, ...]
    cas: tuple[str | None, ...]
    model: str

    def plot(
        self,
        ax: Axes | None = None,
        *,
        measured: Measurements | None = None,
        T_unit: str = "K",
        P_unit: str = "bar",
        whole: bool = False,
    ) -> Axes:
        """Draw it with matplotlib, with any `measured` points that belong in it, and return the axes.

        An envelope leaves out its liquid-liquid and three-phase lines below −120 °C, and a binary the solids' lines
        that lie far below its fluids', unless it is drawn `whole`.
        """
        from thermo_pkg.plots.diagrams import plot_diagram

        return plot_diagram(self, ax, measured, T_unit, P_unit, whole)

    @property
    def _all_curves(self) -> list[Curve]:
        return list(self.curves)  # type: ignore[attr-defined]

    def _records(self, more: Iterable[str]) -> Any:
        """A row for each point of each curve."""
        return [
            {"curve": number} | row for number, curve in enumerate(self._all_curves, 1) for row in curve.to_rows(*more)
        ]


@attrs.frozen(repr=False, eq=False)
class Envelope(_Diagram):
    """The phase boundaries of the feed `z`.

    `curves` bound the region of one phase, in order from the dew point at the lowest pressure, and `T` and `P` join
    their points. `inner_curves` are where further phases appear. An extreme that does not exist is None.
    Those are the fluids' lines, and are metastable on the cold side of the `solid_curves`, where solids appear.
    """

    z: Array
    curves: tuple[Curve, ...]
    inner_curves: tuple[Curve, ...]
    quality_lines: dict[float, tuple[Curve, ...]]
    critical_points: tuple[CriticalPoint, ...]
    three_phase_points: tuple[DiagramPoint, ...]
    cricondenbar: DiagramPoint | None
    cricondentherm: DiagramPoint | None
    solid_curves: tuple[Curve, ...] = ()

    @property
    def T(self) -> Array:
        return np.concatenate([curve.T for curve in self.curves])

    @property
    def P(self) -> Array:
        return np.concatenate([curve.P for curve in self.curves])

    @property
    def _all_curves(self) -> list[Curve]:
        quality_curves = [curve for line in self.quality_lines.values() for curve in line]
        return [*self.curves, *self.inner_curves, *quality_curves, *self.solid_curves]

    def _table(self) -> tuple[str, Rows]:
        points = [*self.critical_points, self.cricondenbar, self.cricondentherm, *self.three_phase_points]
        title = f"Phase envelope of {', '.join(self.compounds)} ({self.model})"
        return title, _rows([*self.curves, *self.inner_curves, *self.solid_curves], points, with_x=False)


@attrs.frozen(repr=False, eq=False)
class BinaryDiagram(_Diagram):
    """A binary's phases at one `T`, or else at one `P`. Each curve is a region of two phases, as its tie lines.

    At one P, solids appear below the `solid_curves`, and two of those meet at each of the `eutectics`.
    """

    T: float | None
    P: float | None
    curves: tuple[Curve, ...]
    azeotropes: tuple[DiagramPoint, ...]
    three_phase_lines: tuple[DiagramPoint, ...]
    critical_points: tuple[CriticalPoint, ...]
    solid_curves: tuple[Curve, ...] = ()
    eutectics: tuple[DiagramPoint, ...] = ()

    @property
    def _all_curves(self) -> list[Curve]:
        return [*self.curves, *self.solid_curves]

    def _table(self) -> tuple[str, Rows]:
        where = f"{self.T:.6g} K" if self.P is None else f"{self.P / 1e5:.6g} bar"
        points = [*self.azeotropes, *self.three_phase_lines, *self.critical_points, *self.eutectics]
        return f"{' + '.join(self.compounds)} at {where} ({self.model})", _rows(self._all_curves, points, with_x=True)


@attrs.frozen(repr=False, eq=False)
class GlobalDiagram(_Diagram):
    """A binary's lines in T and P. `type` is van Konynenburg and Scott's, or None if the lines fit none.

    In types I, II and VI the critical line joins the two compounds. I has no three-phase line, II has one from low
    temperatures to an upper critical end point, and VI has one between two critical end points. In III a critical line
    runs to a limit of the diagram. In V it ends on a three-phase line between two critical end points. IV adds the
    three-phase line of II to that, and VII adds that of VI.
    """

    type: str | None
    saturation_curves: tuple[Curve, ...]
    critical_lines: tuple[Curve, ...]
    three_phase_lines: tuple[Curve, ...]
    azeotropic_lines: tuple[Curve, ...]
    end_points: tuple[DiagramPoint, ...]

    @property
    def curves(self) -> tuple[Curve, ...]:
        return self.saturation_curves + self.critical_lines + self.three_phase_lines + self.azeotropic_lines

    def _table(self) -> tuple[str, Rows]:
        title = f"{' + '.join(self.compounds)} ({self.model}): type {self.type or 'unknown'}"
        return title, _rows(self.curves, self.end_points, with_x=True)


def _curve_row(curve: Curve) -> list[str]:
    ends = (f"{conditions(curve.T[i], curve.P[i])} ({curve.ends[i]})" for i in (0, -1))
    return [curve.kind, *ends]


def _rows(curves: Iterable[Curve], points: Iterable[Any], *, with_x: bool) -> Rows:
    rows = [["", "from, or at", "to"], *map(_curve_row, curves)]
    for point in filter(None, points):
        kind, x = ("critical point", [point.z]) if isinstance(point, CriticalPoint) else (point.kind, point.x)
        fractions = ", ".join(dict.fromkeys(f"{row[0]:.6g}" for row in x))
        rows.append([kind, conditions(point.T, point.P) + f", x1 = {fractions}" * with_x, ""])
    return rows
