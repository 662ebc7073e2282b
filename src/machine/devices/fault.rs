//! The orders that a peripheral cannot obey.

/// Why a peripheral cannot obey an order. A real 903 would hang, or its manuals do not say what it
/// would do; here the run stops before the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DeviceFault {
    /// The order is for a device whose channel the multiplexor has shut.
    #[error("an order to a device while the multiplexor's group A is shut")]
    ChannelShut,
    /// The handler with this number is to move its tape, and has none.
    #[error("magnetic tape handler {0} has no tape")]
    NoTape(u8),
    /// A word or a block is transferred, or a block closed, without the right control word first.
    #[error("a magnetic tape transfer or close that no control word has prepared for")]
    NotPrepared,
    /// A control word comes before the last block has been closed.
    #[error("a magnetic tape control word inside a block, which hangs the controller")]
    BlockOpen,
    /// The handler with this number has been driven 30 feet past the end marker.
    #[error("the magnetic tape on handler {0} has come to the end of its reel")]
    EndOfReel(u8),
    /// A column is read, and no card has been fed.
    #[error("a column is read with no card in the card reader")]
    NoCard,
    /// A line is sent to the printer while it is off line.
    #[error("a line is sent to the line printer, which is in manual")]
    PrinterInManual,
    /// A line is sent to the printer before it has finished the last.
    #[error("a line is sent to the line printer while it is busy")]
    PrinterBusy,
    /// The printer holds 2²⁴ characters that have not been taken from it.
    #[error("the line printer is out of paper")]
    OutOfPaper,
}
