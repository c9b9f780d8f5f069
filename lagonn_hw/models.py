"""The models that `solve`, `tts` and `sweep` can run."""

from dataclasses import dataclass

from golden_model.errors import InputError
from golden_model.models import MODELS, Model, load_model

MODEL_NAMES = tuple(MODELS)
COMPARED_MODELS = ("float", "digital")


@dataclass(frozen=True)
class NamedModel:
    """A model, and the name under which its results appear.

    A `hardware` model takes the core's steps, so its times are also given in clocks. One that
    is not `thread_safe` is only ever called from the caller's thread.
    """

    name: str
    run: Model
    hardware: bool = False
    thread_safe: bool = False


def resolve_model(model: str | NamedModel) -> NamedModel:
    """Load a built-in model by name. A caller's own model is returned as it is."""
    if isinstance(model, NamedModel):
        return model
    if model not in MODEL_NAMES:
        raise InputError(f"model must be one of {', '.join(MODEL_NAMES)}, not {model!r}")
    return NamedModel(model, load_model(model), hardware=model == "digital", thread_safe=True)
