"""A field of linear Fresnel collectors."""

from dataclasses import replace

import numpy as np

from blocktrn import Numbers, Parameter, Record, SetupContext, kernel

from .field import DESIGN_AIR, wanted_heat
from .field_loop import Surroundings
from .line_field import LineField, choose_temperatures, find_design_heat, follow_sun, run_loop, size_loop, track
from .trough_losses import Cubic

# SAM's default linear Fresnel collector (PySAM 7.1.1), every 10 degrees.
_TRANSVERSAL = (1, 0.97894, 0.95382, 0.94864, 0.91162, 0.86104, 0.7036, 0.48456, 0.23609, 0)
_LONGITUDINAL = (1, 0.97791, 0.92189, 0.83049, 0.70119, 0.5336, 0.32563, 0.1173, 0.01103, 0)
_SPACING = "at evenly spaced angles from 0 to 90°, with the cosine in them"


@kernel
def _modifier(values: np.ndarray, angle: float) -> float:
    position = min(abs(angle), 90.0) / 90.0 * (len(values) - 1)
    point = min(int(position), len(values) - 2)
    return values[point] + (position - point) * (values[point + 1] - values[point])


@kernel
def _receiver_cubic(params: Record, air: float) -> Cubic:
    """The whole field's loss, rewritten from powers of the excess over the air to powers of the temperature."""
    length, fit = params.aperture_area / params.aperture_width, params.receiver_loss_coefficients
    linear, quadratic = length * fit[0], length * fit[1]
    return (quadratic * air - linear) * air, linear - 2 * quadratic * air, quadratic, 0.0


class FresnelField(LineField):
    """Level rows of flat mirrors under fixed receivers, with their pump, holding an outlet temperature by flow.

    The optical efficiency is multiplied by a modifier for the sun's angle across the rows and one for its angle along
    them, which between them hold the cosine, shading, blocking and end loss. The receivers' loss is a quadratic in the
    fluid's excess over the air, whatever the wind. Warming up, flow control, piping loss and freeze protection are
    those of `trough_field`. The fluid is a liquid: there is no direct steam generation.

    Optics, loss, width and drives default to SAM's linear Fresnel collector (PySAM 7.1.1). That loss, SAM's
    polynomial option, is 465 W/m at 340 °C: too much for a salt that must be kept molten, so give an evacuated tube's
    for that. The heat capacity is an assumption: the trough's, for each metre of receiver.
    """

    aperture_width = Parameter(
        "m", default=940.6 / 89.6, at_least=0.1, at_most=100, doc="Mirror area a metre of receiver"
    )
    peak_efficiency = Parameter(
        "1", default=0.65, above=0, at_most=1, doc="Sunlight absorbed with the sun overhead, soiling included"
    )
    transversal_modifiers = Numbers(
        "1", default=_TRANSVERSAL, at_least=0, at_most=1.5, doc=f"Across the rows, {_SPACING}"
    )
    longitudinal_modifiers = Numbers(
        "1", default=_LONGITUDINAL, at_least=0, at_most=1.5, doc=f"Along the rows, {_SPACING}"
    )
    receiver_loss_coefficients = Numbers(
        "1", default=(0.672, 0.002556), length=2, at_least=0, doc="a and b of a ΔT + b ΔT², in W a metre of receiver"
    )
    fluid_volume = replace(LineField.fluid_volume, default=1.1, doc="In receivers and headers, per aperture")
    metal_heat_capacity = replace(LineField.metal_heat_capacity, default=160, doc="Per aperture")
    drive_power = replace(LineField.drive_power, default=0.133)
    stow_angle = replace(LineField.stow_angle, doc="Furthest that the sun is followed from overhead, across the rows")

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        best = params.peak_efficiency
        for name in ("transversal_modifiers", "longitudinal_modifiers"):
            if len(getattr(params, name)) < 2:
                raise context.error(name, "one value is too few", "List them from 0 to 90°, evenly spaced.")
            best *= getattr(params, name).max()
        if best > 1:
            raise context.error("peak_efficiency", f"with the modifiers it reaches {best:.3g}", "Keep that within 1.")
        params.optical_efficiency = params.peak_efficiency * params.availability
        if heat := wanted_heat(params, context):  # a first guess, which find_design_heat corrects for the losses
            params.aperture_area = heat / (params.design_dni * params.optical_efficiency)
        choose_temperatures(params, context)
        find_design_heat(params, context, _receiver_cubic(params, DESIGN_AIR))
        size_loop(params, state, context)
        follow_sun(params, context, axis_tilt=0.0)

    def cost_basis(params: Record) -> dict[str, tuple[float, str]]:
        return {"fresnel": (params.aperture_area, "m2"), "fresnel_fluid_system": (params.aperture_area, "m2")}

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        air = inputs.weather.dry_bulb
        tracking, moment = track(params, inputs, clock)
        along, across = params.incidences[moment], params.rotations[moment]
        modifier = _modifier(params.transversal_modifiers, across) * _modifier(params.longitudinal_modifiers, along)
        outputs.sunlight = inputs.weather.dni * params.aperture_area
        absorbed = outputs.sunlight * tracking * params.optical_efficiency * modifier
        around = Surroundings(absorbed, _receiver_cubic(params, air), air)
        run_loop(params, inputs, outputs, state, clock.step, around, tracking)
