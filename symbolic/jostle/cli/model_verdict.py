"""jostle validate --model without a file: a model's own numbers and formulas."""

from collections.abc import Callable, Mapping
from functools import partial

from jostle.cli.kernel_verdict import conclude
from jostle.cli.output import progress_bar
from jostle.models.lookup import model
from jostle.models.solvable import Solvable, real_parameters
from jostle.validation import models
from jostle.validation.van_der_waals import validate_van_der_waals


def validate_model(
    text: str,
    settings: Mapping[str, str],
    l: int | None,
    points: int | None,
    seed: int,
    as_json: bool,
) -> None:
    chosen = model(text)
    validate: Callable[..., models.ModelResults] = validate_van_der_waals
    if isinstance(chosen, Solvable):
        validate = partial(models.validate_model, chosen)
    with progress_bar() as progress:
        results = validate(
            real_parameters(settings),
            waves=() if l is None else [l],
            points=models.DEFAULT_POINTS if points is None else points,
            seed=seed,
            progress=progress,
        )
    notes = [f"{name} is not checked: {reason}." for name, reason in results.unchecked.items()]
    conclude(results.by_path, seed, as_json, notes)
