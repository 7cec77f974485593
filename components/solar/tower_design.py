"""Works out a tower's optics for each step, its size and its design point."""

import math

from blocktrn import Record, SetupContext, density, enthalpy

from ..constants import GRAVITY, PASCALS_PER_BAR, STANDARD_PRESSURE
from ..defaults import fill_in
from .field import DESIGN_AIR, DESIGN_WIND, check_gain, check_rise, size_flows, wanted_heat
from .heliostat_file import read_heliostat_file
from .heliostat_table import SAM_ABSORPTANCE, default_table, look_up
from .tower_receiver import receiver_losses

# SAM's default tower (PySAM 7.1.1, MSPTNone).
_SAM_APERTURE = 1_348_316.0
_SAM_SHAPE = {"receiver_diameter": 16.922, "receiver_height": 20.4598, "tower_height": 194.227}
_PIPE_PER_HEIGHT, _PIPE_VELOCITY, _PIPE_LOSS_COEFFICIENT = 2.6, 4.0, 2.0
# Darcy's equation for its ten panels in series, of 37.5 mm tubes at 5.94 m/s, which warm the salt by 284 K. The
# friction factor and the 150 diameters of bends are assumptions. At one flux and velocity, length follows rise.
_BAR_PER_KELVIN = 10 * 0.021 * (20.46 / 0.0375 + 150) * 1808 * 5.94**2 / 2 / 1e5 / 284

_FAR_FROM_TABLE, _NOTABLE_SHARE = 20.0, 0.05  # degrees, and of the sunlight
_HIGHEST_FLUX = 1.2e6  # W/m², as a mean
_SIZING_ROUNDS = 50
_LEAST_OF_SCALED_SIZE = 0.85  # an assumption


def find_optics(params: Record, context: SetupContext) -> None:
    weather = context.received("weather")
    weather.require("dni", "dry_bulb", "wind_speed", "pressure")
    if params.efficiency_file is None:
        table = default_table(weather.site.latitude)
    else:
        path = context.path("efficiency_file", params.efficiency_file)
        table, is_grid = read_heliostat_file(context.read(path), str(path))
        if not is_grid and params.absorptance is None:
            remedy = "Add `absorptance: 1` if it does, as SAM's eta_map does, or else the receiver's absorptance."
            raise context.error("efficiency_file", "the table may or may not hold the absorptance", remedy)
    params.absorptance = params.absorptance or SAM_ABSORPTANCE
    factor = params.efficiency_factor * params.availability * params.absorptance
    params.optical_efficiency = float(table[:, 2].max()) * factor
    if params.efficiency_factor * table[:, 2].max() > 1:
        raise context.error("efficiency_factor", "it takes the field's efficiency above 1", "Lower it.")

    efficiencies, gaps = look_up(table, weather.azimuth, weather.zenith)
    tracks = weather.zenith < params.stow_angle
    params.efficiencies = efficiencies * factor * tracks
    sunlight = weather.dni * tracks
    if (unknown := sunlight[gaps > _FAR_FROM_TABLE].sum()) > _NOTABLE_SHARE * sunlight.sum():
        context.warn(
            f"{unknown / sunlight.sum():.0%} of the sunlight comes from over {_FAR_FROM_TABLE:g}° beyond the points of "
            "the efficiency table. Give an efficiency_file for this latitude, with azimuths east of north."
        )


def _warn_of_small_sizes(params: Record, context: SetupContext) -> None:
    """A low tower or a small receiver saves pumping and heat loss, and only the table can charge for its optics."""
    for name, size in _SAM_SHAPE.items():
        given, suited = getattr(params, name), size * math.sqrt(params.aperture_area / _SAM_APERTURE)
        if params.efficiency_file is None and given < _LEAST_OF_SCALED_SIZE * suited:
            context.warn(
                f"{name} is {given:.3g} m, but the default efficiency table is for {suited:.3g} m with this field, "
                "so the yield is too high. Give an efficiency_file for this design."
            )


def size_tower(params: Record, context: SetupContext) -> None:
    check_rise(params, context)
    fluid, inlet, outlet = params.fluid, params.design_inlet_temperature, params.outlet_temperature
    wanted, per_area = wanted_heat(params, context), params.design_dni * params.optical_efficiency
    scaled = {name: size for name, size in _SAM_SHAPE.items() if getattr(params, name) is None}
    volume_per_joule = 1 / (enthalpy(fluid, outlet) - enthalpy(fluid, inlet)) / density(fluid, (inlet + outlet) / 2)
    absorbed = wanted or params.aperture_area * per_area
    for _ in range(_SIZING_ROUNDS if wanted else 1):  # the losses grow with the size that has to make up for them
        if wanted:
            params.aperture_area = absorbed / per_area
        for name, size in scaled.items():
            setattr(params, name, size * math.sqrt(params.aperture_area / _SAM_APERTURE))
        params.receiver_area = math.pi * params.receiver_diameter * params.receiver_height
        bore = math.sqrt(4 / math.pi * absorbed * volume_per_joule / _PIPE_VELOCITY)
        pipe_surface = math.pi * bore * _PIPE_PER_HEIGHT * params.tower_height
        params.piping_conductance = params.piping_loss_factor * _PIPE_LOSS_COEFFICIENT * pipe_surface
        flux = absorbed / params.receiver_area
        if flux > _HIGHEST_FLUX:
            cause = f"the receiver would absorb {flux / 1000:,.0f} kW/m², over the limit of {_HIGHEST_FLUX / 1000:,.0f}"
            raise context.error("receiver_diameter", cause, "Enlarge it, or leave its size out to suit the field.")
        lost = sum(receiver_losses(params, absorbed, inlet, (DESIGN_AIR, DESIGN_WIND, STANDARD_PRESSURE)))
        params.design_heat = absorbed - lost
        check_gain(params, context)
        absorbed = (wanted or 0) + lost
    _warn_of_small_sizes(params, context)
    size_flows(params, context)
    params.lift_power = params.design_flow * GRAVITY * params.tower_height / params.pump_efficiency
    fill_in(params, design_pressure_drop=_BAR_PER_KELVIN * (outlet - inlet))
    volume_flow = params.design_flow / density(fluid, inlet)
    params.friction_power = volume_flow * params.design_pressure_drop * PASCALS_PER_BAR / params.pump_efficiency
