format: 1
title: A tank that is heated
simulation: {step: 1 h, duration: 3 h}
blocks:
  tank: {type: stratified_tank, fluid: water, volume: 0.3 m3, nodes: 2, heater_heights: [0.1], heater_1_power: 2 kW}
metrics:
  stored: final(tank.energy_change) in kWh
log:
  ports: [tank.heat_loss]
