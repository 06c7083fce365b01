# A scenario of several products for JointPm Twin. Every number here is invented: replace them with your own.
# Plan it with `jointpm plan FILE`, or load it into a running twin with PUT /api/v1/fleets/NAME.
# `jointpm init` with no --products writes one product, and explains the keys that are not explained here.

name: My plant
currency: EUR

calendar:
  start: 2027-01-04
  period: week
  horizon: 16
  timeZone: Europe/Paris
  workingTime: {days: mon-fri, from: "06:00", to: "22:00"}

# Each product's stock and reserve in the plant's own store.
products:
  - {id: Bracket, store: {stock: 3500, reserve: 700}}
  - {id: Hinge, store: {stock: 2500, reserve: 400}}
  - {id: Clip, room: 0.5, store: {stock: 1500}}    # a unit takes half a place on a vehicle

machineTypes:
  - id: press
    # In each period, each product that a machine makes takes one set-up.
    makes:
      - {product: Bracket, unitsPerHour: 50, setupHours: 2, setupCost: 120}
      - {product: Hinge, unitsPerHour: 45, setupHours: 3, setupCost: 180}
      - {product: Clip, unitsPerHour: 80, setupHours: 3, setupCost: 150}
    shiftHours: 8
    regularHours: 80
    overtimeHours: 40
    regularHourCost: 42
    overtimeHourCost: 70
    lease:
      fee: 1700
      installCost: 2000
      returnCost: 900
      minTerm: 4
      leadTime: 2
      notice: 1
      includedHours: 96
      excessHourCost: 12
    failure: {shape: 2.2, scaleHours: 700, repairCost: 4200, repairHours: 10}
    pm: {cost: 450, hours: 4, maxHours: 1000}

machines:
  - {id: P1, type: press, status: owned, ageHours: 420}
  - {id: P2, type: press, status: owned, ageHours: 150}
  - {id: P3, type: press, status: leased, ageHours: 310, committedPeriods: 3}
  - {id: P4, type: press, status: leased, ageHours: 60}
  - {id: P5, type: press, status: available}
  - {id: P6, type: press, status: available}

maintenance: {visitCost: 1500, machinesPerVisit: 6, maxVisits: 1}

# The costs that all products share. The stock stays 0, since each product has its own.
store: {stock: 0, holdingCost: 0.06, shortfallCost: 2}

# A warehouse's products share its vehicles. Each may have a holdingCost, serviceLevel or shortfallCost of its own.
warehouses:
  - id: North
    leadTime: 1
    holdingCost: 0.08
    serviceLevel: 0.95
    shortfallCost: 10
    vehicleCapacity: 1500
    vehicleCost: 190
    products:
      - product: Bracket
        stock: 1300
        inTransit: [5000]
        demand: {mean: [5000, 5300, 6200, 7300, 7900, 7900, 7300, 6400, 5300, 4400, 3800], stdDev: 500}
      - {product: Hinge, stock: 700, inTransit: [2400], demand: {mean: 2400, stdDev: 280}}
      - {product: Clip, stock: 400, inTransit: [900], serviceLevel: 0.9, demand: {mean: 900, stdDev: 180}}
  - id: South
    leadTime: 0
    holdingCost: 0.07
    serviceLevel: 0.9
    shortfallCost: 10
    vehicleCapacity: 1500
    vehicleCost: 150
    products:
      - product: Bracket
        stock: 900
        demand: {mean: [4200, 4500, 5100, 5700, 6000, 5700, 5100, 4500, 3900, 3300], stdDev: 400}
      - {product: Hinge, stock: 500, demand: {mean: 2100, stdDev: 240}}
      - {product: Clip, stock: 300, demand: {mean: 700, stdDev: 150}}

planning:
  lookAhead: auto
  commitments: confirmed
