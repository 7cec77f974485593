"""A trough field's receiver loss from the heat balance, at the speed of a regression.

At any one weather the field needs the loss only as a cubic in the fluid's temperature. Set-up fits that cubic on a
grid of sunlight, air temperature and wind, and each step interpolates its coefficients.
"""

import functools
import itertools
import math
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from numpy.polynomial import polynomial

from blocktrn import Record, SetupContext, density, enthalpy, kernel, viscosity
from blocktrn.cache import cached_arrays, digest

from ..constants import STANDARD_PRESSURE
from .receiver_balance import Annulus, Exposure, absorbed_share, cross_section
from .receiver_design import SPECIFICATIONS, Specification, complete
from .trough_losses import RECEIVERS, Cubic

_OWN_RECEIVER = (*Specification._fields, "emittance_temperatures")
_SUNS = (0.0, 125.0, 250.0, 500.0, 800.0, 1200.0)  # W/m² at normal incidence that would absorb as much
_AIRS = (0.0, 35.0)
_WINDS = (0.0, 0.2, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0)
_FITTED_TEMPERATURES, _TRIALS, _TOLERATED_ERROR = 7, 100, 0.05
_USUAL_VELOCITY = 2.0  # m/s
_CLEAN_SHARE = 0.98  # SAM's factor for dust on the glass


@kernel
def _bracket(nodes: tuple[float, ...], value: float) -> tuple[int, float]:
    index = 0
    while index < len(nodes) - 2 and nodes[index + 1] < value:
        index += 1
    return index, (value - nodes[index]) / (nodes[index + 1] - nodes[index])


@kernel
def tabulated_cubic(table: np.ndarray, sun: float, air: float, wind: float) -> Cubic:
    """The table has a row for each sun and wind: the cubic at 0 °C, and its change per kelvin of the air."""
    (i, brighter), (j, windier) = _bracket(_SUNS, sun), _bracket(_WINDS, max(wind, 0.0))
    a = b = c = d = 0.0
    for di in range(2):
        for dj in range(2):
            weight = (brighter if di else 1 - brighter) * (windier if dj else 1 - windier)
            row = (i + di) * len(_WINDS) + j + dj
            a += weight * (table[row, 0] + air * table[row, 4])
            b += weight * (table[row, 1] + air * table[row, 5])
            c += weight * (table[row, 2] + air * table[row, 6])
            d += weight * (table[row, 3] + air * table[row, 7])
    return a, b, c, d


def choose_receiver_model(params: Record, context: SetupContext) -> None:
    physical = [name for name in (*_OWN_RECEIVER, "loops") if getattr(params, name) is not None]
    if params.receiver not in RECEIVERS:
        physical.insert(0, "receiver")
    params.receiver_model = params.receiver_model or ("physical" if "receiver" in physical else "regression")
    if params.receiver_model == "regression" and physical:
        raise context.error(physical[0], "no regression takes this", "Write `receiver_model: physical`.")
    if params.receiver_model == "physical" and params.receiver_loss_coefficients is not None:
        raise context.error("receiver_loss_coefficients", "a physical receiver has no use for them", "Leave them out.")
    params.receiver_form, params.receiver_table, params.receiver_fit_error = np.empty(0), np.empty((0, 0)), 0.0


def physical_optics(params: Record, context: SetupContext, shares: dict[str, float]) -> float:
    """The receivers' efficiency. Patnode's stays his, changed in proportion by whatever differs from an intact UVAC."""
    absorbed = sum(share * absorbed_share(_tube(params, context, state)) for state, share in shares.items())
    if params.receiver != "patnode":
        return _CLEAN_SHARE * absorbed
    uvac = SimpleNamespace(**SPECIFICATIONS["uvac"]._asdict(), annulus=Annulus.VACUUM)
    return RECEIVERS["patnode"].efficiency * absorbed / absorbed_share(uvac)


def _tube(params: Record, context: SetupContext, state: str) -> SimpleNamespace:
    """The field's receiver in one state. A coating of the user's own does not outlast its glass."""
    own = {name: getattr(params, name) for name in _OWN_RECEIVER}
    if state == "broken":
        own |= dict.fromkeys(("absorptance", "emittance", "emittance_temperatures"))
    tube = SimpleNamespace(**own, annulus=Annulus[state.upper()], annulus_pressure=None, fluid=params.fluid)
    complete(tube, "uvac" if params.receiver == "patnode" else params.receiver, context.error)
    return tube


def tabulate(params: Record, context: SetupContext, shares: dict[str, float]) -> None:
    """Set the field's `receiver_table`, in W, with its `receiver_fit_error` and `loops`."""
    tubes = [(share, _tube(params, context, state)) for state, share in shares.items() if share > 0]
    fluid, inlet, outlet = params.fluid, params.design_inlet_temperature, params.outlet_temperature
    rise, any_tube = enthalpy(fluid, outlet) - enthalpy(fluid, inlet), tubes[0][1]
    absorbed_per_sun = params.aperture_width * params.optical_efficiency
    light_per_sun = absorbed_per_sun / sum(share * absorbed_share(tube) for share, tube in tubes)
    length = params.aperture_area / params.aperture_width
    lossless_flow = params.design_dni * absorbed_per_sun * length / rise
    if params.loops is None:
        bore = math.pi / 4 * (any_tube.absorber_inner_diameter**2 - any_tube.plug_diameter**2)
        params.loops = max(1, round(lossless_flow / (_USUAL_VELOCITY * bore * density(fluid, inlet))))
    highest = params.maximum_flow or max(1.2 * lossless_flow, params.minimum_flow or 0)
    limits = np.array([params.minimum_flow or 0.25 * min(lossless_flow, highest), highest]) / params.loops
    flow_per_gain = length / params.loops / rise

    def loss_at(flow: float, sun: float, air: float, wind: float, celsius: float) -> float:
        around, total = Exposure(light_per_sun * sun, air, wind, STANDARD_PRESSURE), absorbed_per_sun * sun
        for share, tube in tubes:
            section = cross_section(tube, around, flow, celsius)
            if not section.converged:
                cause = f"the heat balance has no solution at {celsius:.0f} °C and {sun:.0f} W/m²"
                raise context.error("receiver_model", cause, "Check the receiver's diameters and the field's flows.")
            total -= share * section.gain
        return total

    @functools.cache
    def loop_flow(sun: float, air: float, wind: float) -> float:
        """Near enough to the flow that holds the set point, since it only sets the film's small resistance."""
        gain = absorbed_per_sun * sun - loss_at(float(limits[1]), sun, air, wind, (inlet + outlet) / 2)
        return float(np.clip(gain * flow_per_gain, *limits))

    def loss(sun: float, air: float, wind: float, celsius: float) -> float:
        # Cold oil may flow laminar while the field warms up. No cubic follows that, so keep the inlet's turbulence.
        thicker = max(1.0, viscosity(fluid, celsius) / viscosity(fluid, inlet))
        return loss_at(loop_flow(sun, air, wind) * thicker, sun, air, wind, celsius)

    coldest = min(max(params.freeze_protection_temperature, 10.0), inlet)
    designs = [(share, *(getattr(tube, name) for name in (*_OWN_RECEIVER, "annulus"))) for share, tube in tubes]
    sources = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("receiver_*.py"))]
    scales = light_per_sun, flow_per_gain
    key = digest(*sources, *itertools.chain(*designs), fluid.table, limits, *scales, coldest, inlet, outlet)
    fitted = cached_arrays("receivers", key, lambda: _fit(loss, coldest, inlet, outlet))
    params.receiver_table = fitted["table"] * params.receiver_loss_factor * length
    params.receiver_fit_error = float(fitted["error"])
    if params.receiver_fit_error > _TOLERATED_ERROR:
        context.warn(
            f"the receivers' loss differs from their heat balance by {params.receiver_fit_error:.0%} (RMS). "
            "Laminar flow is the usual cause: use fewer loops, a higher minimum_flow or a narrower absorber."
        )


def _fit(loss: Callable[..., float], coldest: float, inlet: float, outlet: float) -> dict[str, np.ndarray]:
    points, rows = np.linspace(coldest, outlet, _FITTED_TEMPERATURES), []
    for sun, wind in itertools.product(_SUNS, _WINDS):
        # In the sun a field soon leaves the cold behind.
        weights = np.where((points >= inlet) | (sun == 0), 1.0, 0.3)
        losses = [[loss(sun, air, wind, float(celsius)) for air in _AIRS] for celsius in points]
        cold, warm = polynomial.polyfit(points, losses, 3, w=weights).T
        rows.append([*cold, *(warm - cold) / _AIRS[1]])
    table = np.array(rows)
    trials = np.random.default_rng(0).uniform((0, -10, 0, inlet), (1000, 45, 12, outlet), (_TRIALS, 4)).tolist()
    solved = np.array([loss(*trial) for trial in trials])
    read = np.array([polynomial.polyval(trial[3], tabulated_cubic(table, *trial[:3])) for trial in trials])
    return {"table": table, "error": np.array(np.linalg.norm(read - solved) / np.linalg.norm(solved))}
