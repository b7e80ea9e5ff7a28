"""Figures that look the same in a notebook and in a paper, whatever the caller's settings."""

import functools
import io
from collections.abc import Callable
from typing import Any, ParamSpec

import matplotlib as mpl
import pandas as pd
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter

STYLE: dict[Any, Any] = {
    "axes.prop_cycle": style.library["tableau-colorblind10"]["axes.prop_cycle"],
    "axes.spines.right": False,
    "axes.spines.top": False,
    "font.size": 9,
    "legend.frameon": False,
    # Publishers refuse Type 3 fonts, and an SVG's text should stay text.
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "svg.fonttype": "none",
    # A dollar sign in a title from a log must not start a formula.
    "text.parse_math": False,
}
# With these, lines differ in black and white too.
MARKERS = "osv^D<>PX*"
GIB = 2**30

Arguments = ParamSpec("Arguments")


class PaperFigure(Figure):
    """It belongs to no pyplot window, and keeps its style when it is drawn or saved later."""

    def draw(self, renderer: RendererBase) -> None:
        with mpl.rc_context(STYLE):
            super().draw(renderer)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with mpl.rc_context(STYLE):
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=130)
        return picture.getvalue()


def styled(plot: Callable[Arguments, Figure]) -> Callable[Arguments, Figure]:
    @functools.wraps(plot)
    def in_style(*arguments: Arguments.args, **options: Arguments.kwargs) -> Figure:
        with mpl.rc_context(STYLE):
            return plot(*arguments, **options)

    return in_style


def panels(count: int, columns: int, height: float = 2.4) -> tuple[Figure, list[Axes]]:
    """As wide as a page of two columns, or as one and a half for a single panel."""
    rows = max(1, -(-count // columns))
    figure = PaperFigure((7 if columns == 1 else 9.5, rows * height), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, place + 1) for place in range(count)]


def panel(**labels: Any) -> tuple[Figure, Axes]:
    figure, (axes,) = panels(1, 1, 3.2)
    axes.set(**labels)
    return figure, axes


def legend(axes: Axes) -> None:
    """Beside the lines, and only if there are any."""
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def _short(value: float, _position: float) -> str:
    return str(EngFormatter(sep="")(value)) if value >= 10_000 else f"{value:g}"


def log_x(axes: Axes) -> None:
    """With plain labels, since formulas are switched off."""
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter(_short)
    axes.minorticks_off()


def log_both(axes: Axes) -> None:
    axes.set_yscale("log")
    axes.yaxis.set_major_formatter(_short)
    log_x(axes)


def bars(frame: pd.DataFrame, stacked: bool = False, **labels: Any) -> Figure:
    """A bar or a group of bars for each row."""
    figure, axes = panel()
    if not frame.empty:
        frame.astype(float).plot.barh(ax=axes, stacked=stacked)
    axes.set(**{"ylabel": ""} | labels)
    legend(axes)
    return figure
