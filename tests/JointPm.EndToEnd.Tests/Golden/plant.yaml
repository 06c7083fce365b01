# An invented plant, for the golden outputs.
name: Golden plant
currency: EUR
calendar: {start: 2027-01-04, period: week, horizon: 8, timeZone: Europe/Paris}
planning: {clock: events, effort: 0.2, replanEvery: 0, timeLimitSeconds: 3600}
machineTypes:
  - id: press
    unitsPerHour: 50
    shiftHours: 8
    regularHours: 40
    overtimeHours: 16
    regularHourCost: 42
    overtimeHourCost: 70
    lease: {fee: 900, installCost: 1000, returnCost: 400, minTerm: 3, leadTime: 2, notice: 1}
    failure: {shape: 2.2, scaleHours: 300, repairCost: 4200, repairHours: 6}
    pm: {cost: 450, hours: 4, maxHours: 500}
machines:
  - {id: P1, type: press, status: owned, ageHours: 220}
  - {id: P2, type: press, status: leased, ageHours: 150}
  - {id: P3, type: press, status: available}
maintenance: {visitCost: 800, machinesPerVisit: 3, maxVisits: 1}
store: {stock: 1500, holdingCost: 0.06, reserve: 400, shortfallCost: 2}
warehouses:
  - id: North
    stock: 900
    leadTime: 1
    inTransit: [4000]
    holdingCost: 0.08
    serviceLevel: 0.95
    shortfallCost: 10
    vehicleCapacity: 1500
    vehicleCost: 190
    demand: {mean: [4000, 4000, 4500, 6500, 7000, 7000, 7000, 6500, 5000, 4000, 3500], stdDev: 400}
toolTypes:
  - {id: die, life: {shape: 3, scaleUses: 40000}, cost: 300, failureCost: 2000}
tools:
  - {id: D1, type: die, uses: 1200}
