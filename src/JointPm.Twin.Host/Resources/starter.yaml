# A scenario for JointPm Twin. Every number here is invented: replace them with your own.
# Plan it with `jointpm plan FILE`, or load it into a running twin with PUT /api/v1/fleets/NAME.
# A series is one number, or a list by period whose last entry repeats.

name: My plant
currency: EUR

calendar:
  start: 2027-01-04          # the ages and stocks below are the state on this morning
  period: week               # day, week or month
  horizon: 16                # periods in a plan
  timeZone: Europe/Paris
  openShare: 1               # series: 0 is a shutdown, 0.6 a three-day week
  workingTime: {days: mon-fri, from: "06:00", to: "22:00"}   # when machines usually run; places hours between reports

machineTypes:
  - id: press
    unitsPerHour: 50
    shiftHours: 8            # machines run in whole shifts
    regularHours: 80         # a period
    overtimeHours: 40
    regularHourCost: 42
    overtimeHourCost: 70
    lease:                   # leave out if every machine of the type is owned
      fee: 1700              # a period
      # feePer: month        # or day, week or year, if the fee is not quoted by the period
      installCost: 2000
      returnCost: 900
      minTerm: 4             # periods that a new machine stays
      leadTime: 2            # periods from order to installation
      notice: 1              # periods from notice to return
      includedHours: 96      # a period; each further hour costs excessHourCost
      excessHourCost: 12
      # earlyReturnShare: 0.5              # a machine may go back early, for this share of the fees left
      # pool: {hours: 1250, periods: 13}   # hours that the fee covers over several periods together
    failure:                 # a Weibull law over hours run; the twin refines it from events
      shape: 2.2             # above 1, failures come faster with age
      scaleHours: 700        # the age by which one failure is expected
      repairCost: 4200
      repairHours: 10
    pm:
      cost: 450              # one service, besides the visit
      hours: 4
      maxHours: 1000         # the lessor's limit between services
      # maxDays: 182         # or so many days, whichever comes first

machines:                    # ageHours: hours run since the last service
  - {id: P1, type: press, status: owned, ageHours: 420}
  - {id: P2, type: press, status: owned, ageHours: 150}
  - {id: P3, type: press, status: leased, ageHours: 310, committedPeriods: 3}
  - {id: P4, type: press, status: leased, ageHours: 60}
  - {id: P5, type: press, status: available}
  - {id: P6, type: press, status: available}
  # - {id: P7, type: press, status: available, lease: {fee: 6200, feePer: month, minTerm: 52}}   # its own contract

maintenance:
  visitCost: 1500            # shared by the machines that one visit services
  machinesPerVisit: 6
  maxVisits: 1               # series
  # bookingDays: 5           # days from booking a visit to the visit; the twin then plans none at shorter notice

store:                       # the plant's own stock
  stock: 2500
  holdingCost: 0.06          # a unit, a period
  reserve: 1200              # units kept against breakdowns, or auto
  shortfallCost: 2           # a unit under the reserve, a period

warehouses:
  - id: North
    stock: 2200
    leadTime: 1              # periods on the road
    inTransit: [8500]        # arrivals by period
    holdingCost: 0.08
    serviceLevel: 0.95       # the chance of ending a period with no backlog
    shortfallCost: 10        # a unit under the safety stock, a period
    vehicleCapacity: 1500
    vehicleCost: 190
    demand:
      mean: [8500, 9000, 10500, 12500, 13500, 13500, 12500, 11000, 9000, 7500, 6500, 6000]
      stdDev: 800
  - id: South
    stock: 1500
    leadTime: 0
    holdingCost: 0.07
    serviceLevel: 0.9
    shortfallCost: 10
    vehicleCapacity: 1500
    vehicleCost: 150
    demand:
      mean: [7000, 7500, 8500, 9500, 10000, 9500, 8500, 7500, 6500, 5500]
      stdDev: 650

planning:
  lookAhead: auto            # plans past the horizon, far enough to see the end of any lease that it signs
  # safety: economic         # raises each service level to the one that costs least
  commitments: confirmed     # the twin counts only on orders and notices that you report; assumed trusts its advice
  # policy: joint            # or periodic, gravity, individual, reactive
  # clock: wall              # events: now is the latest event's time, for histories
  # gap: 0.0001              # stop once the plan is proven this near the optimum
  # timeLimitSeconds: 60

# pins:                      # decisions that are already taken
#   - {date: 2027-01-18, visit: true}
#   - {machine: P4, date: 2027-03-01, until: 2027-12-31, onSite: false}

# toolTypes:                 # dies, molds and other tools that wear out
#   - {id: die, life: {shape: 3, scaleUses: 60000}, cost: 800, failureCost: 2500}
