//! What ends a check that would not end, or not fit: the limits, and the account of memory.

pub(crate) mod allocator;
pub(crate) mod memory;
pub(crate) mod overflow;
mod size;
pub(crate) mod system;

use std::cell::Cell;

use crate::diagnostic::{Problem, Span};

pub(crate) use size::Size;

thread_local! {
    /// The name that parsing or scope checking has come to last. Unwinding leaves nothing else of where they were.
    pub(crate) static LAST_NAME: Cell<Option<Span>> = const { Cell::new(None) };
}

/// The limit that ended a check. It travels by unwinding, since any step may be the one too many.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Exceeded {
    Steps,
    Nesting,
    Nodes,
    Binders,
    /// A universe level too high to be represented. No flag raises it.
    Level,
    Memory,
}

impl Exceeded {
    pub(crate) const LEVEL_CODE: &str = "level-overflow";

    #[cold]
    pub(crate) fn abort(self) -> ! {
        std::panic::resume_unwind(Box::new(self))
    }

    pub(crate) fn problem(self, span: Span) -> Box<Problem> {
        match self {
            Exceeded::Steps => Problem::limit(span, "the number of steps in this declaration", "--max-steps"),
            Exceeded::Nesting => Problem::limit(span, "the depth of this term", "--max-nesting"),
            Exceeded::Nodes => Problem::limit(span, "the number of nodes in the store", "--max-nodes"),
            Exceeded::Memory => Problem::limit(span, "the memory in use", "--max-memory")
                .note(format!("the limit is {}", memory::limit())),
            Exceeded::Level => {
                Problem::error(Exceeded::LEVEL_CODE, span, format!("a universe level here is above {}", u32::MAX))
            }
            Exceeded::Binders => {
                let mut problem = Problem::limit(span, "", "");
                problem.message = format!("more than {} variables are in scope at once", u16::MAX - 1);
                problem
            }
        }
    }
}
