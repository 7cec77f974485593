"""A field of parabolic troughs."""

from blocktrn import (
    Choice,
    Count,
    Derived,
    DerivedArray,
    Numbers,
    Parameter,
    Record,
    SetupContext,
    kernel,
)

from .field_loop import Surroundings
from .line_field import LineField, choose_temperatures, follow_sun, run_loop, size_loop, track
from .receiver_design import SPECIFICATIONS
from .receiver_table import tabulated_cubic
from .trough_collector import TroughCollector
from .trough_design import apply_presets, size_receivers
from .trough_losses import RECEIVERS, receiver_cubic
from .trough_optics import COLLECTORS, end_loss, incidence_factor, row_shadow

_FROM_COLLECTOR = "; by default the collector's"


def _work_out_optics(params: Record) -> None:
    """For every step at once, since a loop would ask for them again at each call (Patnode, 2.1)."""
    incidences = params.incidences
    params.incidence_factors = incidence_factor(incidences, *params.incidence_coefficients)
    lit = row_shadow(params.rotations, params.row_spacing, params.aperture_width)
    kept = end_loss(
        incidences, params.focus_distance, params.assembly_length, params.assemblies_in_row, params.assembly_gap
    )
    params.absorbed_shares = params.incidence_factors * lit * kept * params.optical_efficiency


class TroughField(LineField, aliases=("Type805",)):
    """Parabolic troughs with their pump, holding an outlet temperature by flow.

    Optics and losses follow Patnode (2006). The field sets its loop's flow. It recirculates and delivers
    nothing until its one heat capacity has warmed to the mean of the design inlet and outlet temperatures.
    With too much sun it defocuses. With too little for the minimum flow, the outlet falls as far as
    minimum_outlet_temperature, and with less still the field delivers for only part of the step.
    The loss fits were made for oil between about 100 and 400 °C. With `receiver_model: physical`, the loss is
    that of `trough_collector`'s heat balance, for any fluid and receiver, tabulated at set-up.
    """

    collector = Choice(tuple(COLLECTORS), default="ls2", doc="Preset for geometry and mirrors")
    aperture_width = Parameter("m", default=None, at_least=0.1, at_most=30, doc="Of a trough" + _FROM_COLLECTOR)
    assembly_length = Parameter("m", default=None, above=0, doc="Of one assembly" + _FROM_COLLECTOR)
    focus_distance = Parameter("m", default=None, at_least=0, doc="Mean path, mirror to receiver" + _FROM_COLLECTOR)
    row_spacing = Parameter("m", default=None, above=0, doc="Axis to axis" + _FROM_COLLECTOR)
    assemblies_in_row = Count(default=1, at_least=1, at_most=1000, doc="Above 1, neighbours catch end losses")
    assembly_gap = Parameter("m", default=1, at_least=0, doc="Between assemblies in a row")
    mirror_efficiency = Parameter(
        "1", default=None, above=0, at_most=1, doc="Tracking, shape, reflectance and cleanliness" + _FROM_COLLECTOR
    )
    incidence_coefficients = Numbers(
        "1", default=None, length=2, doc="a and b of cos θ + a θ + b θ², θ in degrees" + _FROM_COLLECTOR
    )
    axis_tilt = Parameter("deg", default=0, at_least=0, below=90, doc="Slope of the axis, down towards its azimuth")

    receiver = Choice(tuple(RECEIVERS | SPECIFICATIONS), default="patnode", doc="Preset for its optics and heat loss")
    receiver_model = Choice(
        ("regression", "physical"), default=None, doc="Of the heat loss; by default the receiver's regression, if any"
    )
    receiver_efficiency = Parameter(
        "1", default=None, above=0, at_most=1, doc="Dust, bellows, glass and coating; by default the receiver's"
    )
    air_fraction = Parameter("1", default=0, at_least=0, at_most=1, doc="Receivers that have lost their vacuum")
    hydrogen_fraction = Parameter("1", default=0, at_least=0, at_most=1, doc="Receivers with hydrogen in the annulus")
    broken_fraction = Parameter("1", default=0, at_least=0, at_most=1, doc="Receivers without their glass")
    receiver_loss_coefficients = Numbers(
        "1", default=None, doc="Your own fit in W/m: Patnode's a0 to a3, b0, b1, or SAM's A0 to A6"
    )
    receiver_loss_factor = Parameter("1", default=None, at_least=0, at_most=100, doc="Multiplies the receivers' loss")

    loops = Count(
        default=None, at_least=1, at_most=10**6, doc="In parallel, for a physical receiver; by default for 2 m/s"
    )
    absorptance = TroughCollector.absorptance
    emittance = TroughCollector.emittance
    emittance_temperatures = TroughCollector.emittance_temperatures
    glass_transmittance = TroughCollector.glass_transmittance
    unshaded_fraction = TroughCollector.unshaded_fraction
    absorber_inner_diameter = TroughCollector.absorber_inner_diameter
    absorber_outer_diameter = TroughCollector.absorber_outer_diameter
    glass_inner_diameter = TroughCollector.glass_inner_diameter
    glass_outer_diameter = TroughCollector.glass_outer_diameter
    plug_diameter = TroughCollector.plug_diameter
    bracket_spacing = TroughCollector.bracket_spacing

    receiver_fit_error = Derived("1", doc="Of a physical receiver's table: RMS on 100 other points, over the RMS loss")
    incidence_factors = DerivedArray()
    absorbed_shares = DerivedArray()
    receiver_form = DerivedArray()
    receiver_table = DerivedArray(table=True)

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        apply_presets(params, context)
        choose_temperatures(params, context)
        size_receivers(params, context)
        size_loop(params, state, context)
        follow_sun(params, context, params.axis_tilt)
        _work_out_optics(params)

    def cost_basis(params: Record) -> dict[str, tuple[float, str]]:
        return {"trough": (params.aperture_area, "m2"), "trough_fluid_system": (params.aperture_area, "m2")}

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        weather = inputs.weather
        tracking, moment = track(params, inputs, clock)
        factor, efficiency = params.incidence_factors[moment], params.absorbed_shares[moment]
        outputs.sunlight = weather.dni * params.aperture_area
        absorbed = outputs.sunlight * tracking * efficiency
        if len(params.receiver_table):
            sun = weather.dni * tracking * efficiency / params.optical_efficiency
            receiver = tabulated_cubic(params.receiver_table, sun, weather.dry_bulb, weather.wind_speed)
        else:
            receiver = receiver_cubic(
                params.receiver_form, weather.dni * tracking, factor, weather.dry_bulb, weather.wind_speed
            )
        run_loop(
            params, inputs, outputs, state, clock.step, Surroundings(absorbed, receiver, weather.dry_bulb), tracking
        )
