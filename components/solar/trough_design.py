"""Fills in a trough field's presets and works out its receivers' loss."""

import numpy as np

from blocktrn import Record, SetupContext

from ..defaults import fill_in
from .field import DESIGN_AIR, DESIGN_WIND, wanted_heat
from .line_field import find_design_heat
from .receiver_table import choose_receiver_model, physical_optics, tabulate, tabulated_cubic
from .trough_losses import RECEIVERS, general_form, receiver_cubic
from .trough_optics import COLLECTORS


def apply_presets(params: Record, context: SetupContext) -> None:
    fill_in(params, **COLLECTORS[params.collector]._asdict())
    if params.row_spacing < params.aperture_width:
        cause = f"rows {params.row_spacing:g} m apart are closer than their width of {params.aperture_width:g} m"
        raise context.error("row_spacing", cause, "Give the distance between the axes of two rows.")
    choose_receiver_model(params, context)
    if params.receiver_model == "physical":
        fill_in(params, receiver_efficiency=physical_optics(params, context, _shares(params, context)))
        fill_in(params, receiver_loss_factor=1.0)
    else:
        receiver, own_fit = RECEIVERS[params.receiver], params.receiver_loss_coefficients is not None
        fill_in(params, receiver_efficiency=receiver.efficiency)
        fill_in(params, receiver_loss_factor=1 if own_fit else receiver.loss_factor)
    params.optical_efficiency = params.mirror_efficiency * params.receiver_efficiency * params.availability
    if heat := wanted_heat(params, context):  # a first guess, which size_receivers corrects for the losses
        params.aperture_area = heat / (params.design_dni * params.optical_efficiency)
    if params.receiver_model == "regression":
        length = params.aperture_area / params.aperture_width
        params.receiver_form = _loss_per_metre(params, context) * params.receiver_loss_factor * length


def _shares(params: Record, context: SetupContext) -> dict[str, float]:
    shares = {state: getattr(params, f"{state}_fraction") for state in ("air", "hydrogen", "broken")}
    shares = {state: share for state, share in shares.items() if share}
    if sum(shares.values()) > 1 + 1e-9:
        raise context.error(f"{next(iter(shares))}_fraction", "the fractions add up to more than 1", "Lower them.")
    return shares | {"vacuum": 1 - sum(shares.values())}


def _loss_per_metre(params: Record, context: SetupContext) -> np.ndarray:
    shares = _shares(params, context)
    fits = RECEIVERS[params.receiver].losses
    if params.receiver_loss_coefficients is not None:
        if len(params.receiver_loss_coefficients) not in (6, 7):
            raise context.error("receiver_loss_coefficients", "expected 6 or 7", "Give Patnode's six or SAM's seven.")
        fits = {"vacuum": tuple(params.receiver_loss_coefficients)}
    for state in shares:
        if state not in fits:
            cause = f"this receiver has no loss fit for the {state} state"
            raise context.error(f"{state}_fraction", cause, "Choose luz_cermet or ptr70, or a physical receiver_model.")
    return np.sum([share * general_form(fits[state]) for state, share in shares.items()], axis=0)


def size_receivers(params: Record, context: SetupContext) -> None:
    if params.receiver_model == "physical":
        tabulate(params, context, _shares(params, context))
        receiver = tabulated_cubic(params.receiver_table, params.design_dni, DESIGN_AIR, DESIGN_WIND)
    else:
        receiver = receiver_cubic(params.receiver_form, params.design_dni, 1.0, DESIGN_AIR, DESIGN_WIND)
    scale = find_design_heat(params, context, receiver)
    params.receiver_form, params.receiver_table = params.receiver_form * scale, params.receiver_table * scale
