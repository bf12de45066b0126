"""The run that every change is measured from, and the curve that it stands on."""

from dataclasses import dataclass, replace
from typing import Any

from fishrp.analyses import analysis, parse_options
from fishrp.analyses.sensitivity.change import BASE, Change
from fishrp.analyses.sensitivity.options import Options
from fishrp.analyses.variants import run_variant
from fishrp.errors import MissingInput
from fishrp.models.recruitment.curves import curve_class
from fishrp.result import Notes, Result, select
from fishrp.stock.stock import Stock

REFITTED = "Curve refitted"
INDEX = "SSB"


@dataclass(frozen=True, kw_only=True)
class Base:
    """`model` is empty where no one curve stands behind the points. `curve` says in words which does, and why."""

    change: Change
    result: Result
    model: str = ""
    curve: str = ""
    is_given: bool = False

    @property
    def command(self) -> str:
        return self.change.command

    @property
    def year_classes(self) -> list[int]:
        """Those that a curve is, or could be, fitted to."""
        pairs = self.result.tables.get("stock_recruit")
        return [] if pairs is None or self.command == "spr" else pairs["year"].tolist()

    def varied(self, subject: str, name: str, *, options: Any = None, overrides: Any = None) -> Change:
        """A change that the base's curve can take as it is."""
        return Change(
            subject=subject,
            name=name,
            command=self.command,
            options=self._point_options() | (options or {}),
            overrides=overrides or {},
        )

    def refitted(self, subject: str, name: str, *, options: Any = None, overrides: Any = None) -> Change:
        """A change to the series, which only a fit can follow. It is measured from a fit to the unchanged series."""
        change = self.varied(subject, name, options=options, overrides=overrides)
        if not self.is_given:
            return change
        start = BASE if name == REFITTED else REFITTED
        return replace(change, options={**change.options, "refit": True}, compared_with=start)

    def _point_options(self) -> dict[str, Any]:
        """The changes need no intervals of their own."""
        if self.command != "brp":
            return dict(self.change.options)
        return {"index": INDEX, "model": self.model, "uncertainty": "none"}


def curve_label(model: str) -> str:
    return curve_class(model).label


def base_change(stock: Stock, options: Options, notes: Notes) -> Change:
    """The run to start from, once it is clear that the stock can take it. With no curve, that is `spr`."""
    chosen: dict[str, Any] = {"index": INDEX}
    chosen |= {name: getattr(options, name) for name in ("model", "draws", "seed") if name in options.typed}
    change = Change(subject="", name=BASE, command="advice" if options.advice else "brp", options=chosen)
    try:
        _gather(stock, change, notes)
    except MissingInput:
        if options.advice or options.model:
            raise
        change = _per_recruit_only(change)
        _gather(stock, change, notes)
    return change


def _gather(stock: Stock, change: Change, notes: Notes) -> None:
    analysis(change.command).gather(stock, parse_options(change.command, change.options), notes)


def _per_recruit_only(change: Change) -> Change:
    return replace(change, command="spr", options={"index": INDEX})


def run_base(stock: Stock, change: Change, cores: int) -> Base:
    result = run_variant(stock, change, cores)
    if change.command == "advice":
        return Base(change=change, result=result, is_given=bool(stock.advice.given_curves))
    if "models" not in result.tables:
        if change.command == "brp" and "stock_recruit" in result.tables and "refit" not in change.options:
            # The stock file asks for no curve, but it has a series, and the curve is what matters most.
            return run_base(stock, replace(change, options={**change.options, "refit": True}), cores)
        return Base(change=_per_recruit_only(change), result=result)
    given = select(result.tables["models"], method="given")["model"].tolist()
    if given:
        curve = f"the {curve_label(given[0])} curve given in the stock file"
        return Base(change=change, result=result, model=given[0], curve=curve, is_given=True)
    model, why = _best_fit(result, result.tables["models"]["model"].tolist())
    return Base(change=change, result=result, model=model, curve=f"the {curve_label(model)} curve{why}")


def warn_if_not_the_managers_curve(stock: Stock, base: Base, options: Options, notes: Notes) -> None:
    """`brp` and `trends` prefer the curve in management.model, so a reader would expect it here too."""
    model = stock.management.model
    if model and base.model and model != base.model and not options.model:
        text = f"is {model}, but the base is the {curve_label(base.model)} curve. To change that, add --model {model}."
        notes.warn(stock.document.problem("management.model", text))


def _best_fit(result: Result, models: list[str]) -> tuple[str, str]:
    """The likeliest curve among those that determine Fmsy best, and a clause that says so."""
    if len(models) == 1:
        return models[0], ""
    # The usual curves have the same number of parameters, so the likelihood ranks them as AICc would.
    by_fit = sorted(models, key=lambda model: -result.value("loglik", model=model))
    firmness = ["ok", "weak", "undefined"]
    best = min(by_fit, key=lambda model: firmness.index(result.row("Fmsy", model=model)["status"]))
    if best == by_fit[0]:
        return best, ", which fits best"
    return best, f", since the better-fitting {curve_label(by_fit[0])} curve does not determine Fmsy"
