"""The design point of a supercritical CO2 cycle (Tse 2016, appendix C)."""

import itertools
from types import SimpleNamespace

import numpy as np

from ..blocks.fluid import enthalpy
from .document import CycleFile
from .point import Impossible, OperatingPoint, Passage, Source, inside
from .properties import WorkingFluid
from .sco2_loop import (
    DROPS,
    ONLY,
    PRIMARY,
    Loop,
    Machines,
    delivery_pressure,
    exhaust_pressure,
    recuperator,
    solve_loop,
)
from .sco2_point import operating_point
from .settings import BEST

_DEFAULT_POWER = 1e7
_DEFAULT_DIFFERENCE = 10.0  # K; the recuperators' pinch, and the source's approach
_CLOSEST = 1e-3  # K
_MOST_RECOMPRESSED = 0.6


def design(cycle: CycleFile) -> OperatingPoint:
    fluid = WorkingFluid(cycle.params.fluid)
    return operating_point(fluid, cycle.params, *design_loop(fluid, cycle.params))


def design_loop(fluid: WorkingFluid, params: SimpleNamespace) -> tuple[Loop, float, Source]:
    """The loop, the turbine's flow and the source."""
    require_supercritical(fluid, params.compressor_inlet_temperature)
    choice = params.compressor_inlet_pressure, params.recompression_fraction
    loop = _loop(fluid, params, *(_best(fluid, params) if BEST in choice else choice))
    if net_work(params, loop) <= 0:
        raise _no_net_work(params, loop)
    return loop, *_flows(params, loop)


def require_supercritical(fluid: WorkingFluid, celsius: float) -> None:
    if celsius <= fluid.critical_temperature:
        cause = f"{fluid.name} could condense at {celsius:g} °C, below its critical {fluid.critical_temperature:.2f} °C"
        remedy = "Raise compressor_inlet_temperature, or use `kind: rankine`."
        raise Impossible("compressor", cause, remedy, "compressor_inlet_temperature", "cold_temperature_range")


def net_work(params: SimpleNamespace, loop: Loop) -> float:
    return -params.generator_efficiency * loop.turbine.gain - loop.compressor_work / params.motor_efficiency


def _no_net_work(params: SimpleNamespace, loop: Loop) -> Impossible:
    given = -params.generator_efficiency * loop.turbine.gain
    taken = given - net_work(params, loop)
    cause = f"there is no net work: it gives {given / 1000:.3g} kJ/kg, and compression takes {taken / 1000:.3g} kJ/kg"
    return Impossible("turbine", cause, "Check the efficiencies, pressures and temperatures.", "turbine_efficiency")


def _machines(fluid: WorkingFluid, params: SimpleNamespace, lowest: float, fraction: float) -> Machines:
    drops = {name: getattr(params, f"{name}_pressure_drop") for name in DROPS}
    highest, exhaust = params.turbine_inlet_pressure, exhaust_pressure(lowest, drops)
    if exhaust >= highest:
        cause = f"its inlet, at {highest / 1000:.5g} kPa, is not above its exhaust, at {exhaust / 1000:.5g} kPa"
        remedy = "Raise turbine_inlet_pressure, or lower compressor_inlet_pressure or the pressure drops."
        raise Impossible("turbine", cause, remedy, "turbine_inlet_pressure")
    with inside("turbine", "turbine_inlet_temperature"):
        hot = fluid.at_temperature(highest, params.turbine_inlet_temperature)
        turbine = Passage(hot, fluid.expanded(hot, exhaust, params.turbine_efficiency))
    with inside("compressor", "compressor_inlet_pressure", "compressor_efficiency"):
        cold = fluid.at_temperature(lowest, params.compressor_inlet_temperature)
        compressed = fluid.compressed(cold, delivery_pressure(highest, drops), params.compressor_efficiency)
    second = params.recompressor_efficiency or params.compressor_efficiency
    return Machines(turbine, Passage(cold, compressed, 1 - fraction), fraction, second, drops)


def _loop(fluid: WorkingFluid, params: SimpleNamespace, lowest: float, fraction: float) -> Loop:
    """The loop whose recuperators have the conductance or the pinch that is asked for."""
    from scipy.optimize import brentq

    machines = _machines(fluid, params, lowest, fraction)
    wanted = params.recuperator_conductance
    closest = solve_loop(fluid, machines, _CLOSEST)
    if net_work(params, closest) <= 0:
        raise _no_net_work(params, closest)

    def slack(cold_end: float) -> float:
        """Rises with the difference, without a break where the temperatures cross or the loop ends."""
        try:
            loop = solve_loop(fluid, machines, cold_end)
        except Impossible:
            return 1.0
        curves = [recuperator(fluid, loop, name, 1.0) for name in loop.recuperators]
        pinch = min(each.pinch for each in curves)
        if wanted is None:
            return pinch / (params.recuperator_pinch or _DEFAULT_DIFFERENCE) - 1
        if pinch <= 0 or net_work(params, loop) <= 0:
            return pinch - 1 if pinch <= 0 else -1.0
        return wanted / (_flows(params, loop)[0] * sum(each.conductances().sum() for each in curves)) - 1

    widest = machines.turbine.outlet.temperature - machines.compressor.outlet.temperature
    if slack(_CLOSEST) >= 0:  # more conductance would change nothing that can be seen
        return closest
    # Going up from the closest, since a wider difference can use up the net work in recompression.
    for low, high in itertools.pairwise([_CLOSEST, *(widest * np.array([0.04, 0.08, 0.15, 0.3, 0.6, 1]))]):
        if slack(high) > 0:
            found = brentq(slack, low, high, xtol=1e-8)
            if abs(slack(found)) < 1e-3:
                return solve_loop(fluid, machines, found)
            break
    asked = "pinch" if wanted is None else "conductance"
    cause = f"no {asked} as asked for keeps its temperatures from crossing and leaves net work"
    remedy = f"Lower recompression_fraction or write `best`, or change recuperator_{asked}."
    raise Impossible(ONLY, cause, remedy, *(["recompression_fraction"] if fraction else []), f"recuperator_{asked}")


def _best(fluid: WorkingFluid, params: SimpleNamespace) -> tuple[float, float]:
    """The compressor's inlet pressure and the recompression fraction with the highest thermal efficiency."""
    from scipy.optimize import minimize

    highest, errors = params.turbine_inlet_pressure, []
    given = [params.compressor_inlet_pressure, params.recompression_fraction]
    free = [index for index, value in enumerate(given) if value == BEST]

    def chosen(shares: np.ndarray) -> tuple[float, float]:
        values = dict(enumerate(given)) | {i: x * (highest, 1)[i] for i, x in zip(free, shares.tolist(), strict=True)}
        return values[0], values[1] if values[1] > 1e-4 or given[1] != BEST else 0.0

    def loss(shares: np.ndarray) -> float:
        try:
            return -_loop(fluid, params, *chosen(shares)).efficiency
        except Impossible as error:
            errors.append(error)
            return 1.0

    # The best pressure is often just above the critical, on a ridge too narrow for an even scan.
    near_critical = [share * fluid.critical_pressure / highest for share in (1.05, 1.2, 1.4)]
    scans = [[0.2, 0.5, 0.75, *(share for share in near_critical if share < 0.9)], [0.1, 0.3]]
    start = min(map(np.array, itertools.product(*(scans[index] for index in free))), key=loss)
    found = minimize(
        loss,
        start,
        method="Nelder-Mead",
        bounds=[[(0.02, 0.95), (0, _MOST_RECOMPRESSED)][index] for index in free],
        options={"xatol": 2e-3, "fatol": 1e-5, "initial_simplex": [start, *(start + 0.04 * np.eye(len(free)))]},
    )
    if found.fun >= 1:
        raise errors[0]
    return chosen(found.x)


def _flows(params: SimpleNamespace, loop: Loop) -> tuple[float, Source]:
    """By default the source falls as far as the CO2 rises, which is Tse's capacitance ratio of one."""
    inlet, outlet = loop.heated[PRIMARY].inlet.temperature, loop.turbine.inlet.temperature
    hot = params.source_temperature
    if hot is None:
        hot = outlet + (params.source_approach or _DEFAULT_DIFFERENCE)
    if hot <= outlet:
        cause = f"the temperatures cross: a source at {hot:g} °C cannot heat the CO2 to {outlet:g} °C"
        raise Impossible(PRIMARY, cause, "Raise source_temperature, or remove it.", "source_temperature")
    returning = inlet + hot - outlet if params.source_return_temperature is None else params.source_return_temperature
    if returning >= hot:
        cause = f"a source that arrives at {hot:.1f} °C cannot heat the cycle and return at {returning:g} °C"
        raise Impossible(PRIMARY, cause, "Lower source_return_temperature.", "source_return_temperature")
    ratio = loop.heat / (enthalpy(params.source_fluid, hot) - enthalpy(params.source_fluid, returning))
    if params.source_flow is not None:
        flow = params.source_flow / ratio
    else:
        flow = params.mass_flow or (params.net_power or _DEFAULT_POWER) / net_work(params, loop)
    return flow, Source(params.source_fluid, flow * ratio, hot, returning)
