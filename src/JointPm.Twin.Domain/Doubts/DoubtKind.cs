namespace JointPm.Twin.Domain.Doubts;

/// <summary>
/// What the twin did not believe, or had to assume. Users' programs and dashboards rely on these names.
/// </summary>
internal enum DoubtKind
{
    LearningShock,
    SalesNotReported,
    ShipmentsNotReported,
    HoursNotReported,
    ReceiptNotBooked,
    DispatchNotBooked,
    UnusualAmount,
    UnusualReceipt,
    UnusualCount,
    AboveFullLoad,
    ReportedTwice,
    StoreBelowZero,
    StockOut,
    ImpossibleReading,
    MeterRestarted,
    WrongClock,
    RepairNotLogged,
    RepeatedFailure,
    LongRepair,
    ProducedOffSite,
    FailuresNotReported,
    ProductNotNamed,
    ReportsLost,
    SessionLost,
}
