//! What a generated parser runs on.
//!
//! A public method starts at an [`EntryPoint`], which makes a [`Run`] and hands it to generated code.
//! Recursive descent needs no more than that. The other back ends keep a [`Stack`] of states, and
//! their values on one [`ValueStack`] for each type. The driver and the [`Walk`] step through those
//! states, and call a generated [`Handler`] wherever a value is to be made.

mod derivation;
mod driver;
mod elision;
mod entry;
mod faults;
mod guards;
mod inherited;
mod look_ahead;
mod run;
mod speculation;
mod stack;
mod values;
mod walk;

pub use derivation::{Derivation, Leaf, NodeId, RecordId, Recorder, derive, derive_ambiguous};
pub use driver::{Handler, Handlers, Progress};
pub use elision::{Keeper, Kept, NotKept, Returns};
pub use entry::EntryPoint;
pub use faults::Faults;
pub use guards::Guard;
pub use inherited::{Cloned, Copied, Location, NotCloned, NotCopied, Original, pass_again};
pub use run::{BoxedError, Cursor, Run, attempt};
pub(crate) use speculation::{Forest, Head, PathEntry, Readings, Speculation, Stretch, Tiebreak};
pub(crate) use stack::EntryId;
pub use stack::{Mark, Stack};
pub use values::{Field, ValueStack};
pub use walk::Walk;
