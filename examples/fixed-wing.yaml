# A small plane at 18 m/s that banks to turn, inside a geofence and outside a no-fly zone.
# Learn it with --pieces 8.
states: {east: [0, 1000], north: [0, 700], course: [-pi, pi]}
wrap: [course]
inputs: {bank: [-35deg, 35deg]}
parameters: {speed: 18, g: 9.81}
dynamics: {east: speed*sin(course), north: speed*cos(course), course: g*tan(bank)/speed}
avoid:
  - {east: [400, 600], north: [250, 450]}
start: {east: 120, north: 150, course: 50deg}
nominal: {bank: 'sin(atan2(850 - east, 480 - north) - course)'}   # to a point behind the zone
