"""Physical constants and conversions that several families use."""

GRAVITY = 9.80665  # m/s²
STEFAN_BOLTZMANN = 5.670374e-8  # W/(m² K⁴)
STANDARD_PRESSURE = 101325.0  # Pa
JOULES_PER_KWH = 3.6e6
PASCALS_PER_BAR = 1e5
