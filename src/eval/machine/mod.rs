//! A call-by-need machine for long reductions. It interns only its result, and its stacks are vectors.
//!
//! It pushes arguments and enters heads, as Krivine's machine does, and overwrites a thunk with its value. It does not
//! say why its result is stuck: the caller finds that out, in few steps, from the term that it returns.

mod call;
mod closures;
mod code;
mod equal;
mod heap;
mod large;
mod read_back;
mod text;
mod words;

use self::call::{Alternative, Call};
use self::closures::{Stop, start_thunk};
use self::code::Code;
pub(super) use self::equal::Chains;
use self::heap::{Heap, Ref, Tag};
use self::large::LargeValues;
use self::words::Words;
use super::Eval;
use crate::stats::Counter;
use crate::term::builtin::Builtin;
use crate::term::symbol::Symbol;
use crate::term::{Exceeded, Node, Term};

/// Words allocated between two collections, at least. Both spaces then fit in the processor's cache.
const NURSERY: usize = 1 << 16;

/// What waits for the value that is being computed.
#[derive(Clone, Copy)]
struct Frame {
    /// A thunk to overwrite, or else the latest call.
    thunk: Option<Ref>,
    /// The base to go back to.
    base: u32,
}

struct Machine<'m, 'a> {
    eval: &'m mut Eval<'a>,
    code: Code<'a>,
    heap: Heap,
    spare: Heap,
    large: LargeValues,
    /// The size of the heap at which it is next collected.
    threshold: usize,
    globals: Vec<Ref>,
    /// Eliminations, the first on top.
    stack: Words,
    /// The eliminations below it belong to frames.
    base: usize,
    frames: Vec<Frame>,
    locals: Vec<Ref>,
    calls: Vec<Call<'a>>,
    slots: Vec<Ref>,
    alternatives: Vec<Alternative<'a>>,
    /// The positions of `zero` and `suc` in their data type.
    numerals: Option<[u32; 2]>,
    /// The objects that are yet to be compared, two by two.
    pairs: Vec<Ref>,
    /// The predecessor of the last operand that was `suc`s of something neutral. A recursion comes to it next.
    open_natural: Option<Ref>,
    turns_left: u64,
}

impl Eval<'_> {
    /// A reduct of the term that is in weak-head form, or a few steps from it.
    pub(super) fn run_machine(&mut self, term: Term) -> Term {
        // Loose indices become fresh levels for the while.
        let (first, count) = (self.top(term), self.loose(term));
        let variables = &self.variables(first + count)[first as usize..];
        let closed = self.instantiate_all(term, variables);
        let mut result = Machine::new(self).run(closed);
        result = self.close_lambdas(first, &vec![Symbol::UNDERSCORE; count as usize], result);
        (0..count).fold(result, |term, _| if let Node::Lam(_, body) = self.node(term) { body } else { term })
    }
}

impl<'m, 'a> Machine<'m, 'a> {
    fn new(eval: &'m mut Eval<'a>) -> Machine<'m, 'a> {
        let (code, heap, spare, globals, stack, frames, locals, calls, slots, alternatives) = Default::default();
        let mut position =
            |builtin| Some(eval.sig.builtin(builtin).and_then(|def| eval.sig.get(def).constructor())?.position);
        let numerals = position(Builtin::Zero).zip(position(Builtin::Suc)).map(Into::into);
        Machine {
            eval,
            numerals,
            code,
            heap,
            spare,
            large: LargeValues::default(),
            threshold: NURSERY,
            globals,
            stack,
            base: 0,
            frames,
            locals,
            calls,
            slots,
            alternatives,
            pairs: Vec::new(),
            open_natural: None,
            turns_left: u64::MAX,
        }
    }

    fn run(&mut self, term: Term) -> Term {
        let object = self.load(term);
        self.evaluate(object).map_or(term, |value| self.read_back(value))
    }

    /// Each turn applies an object to the eliminations above the base. There is no value if the turns run out.
    fn evaluate(&mut self, mut object: Ref) -> Option<Ref> {
        loop {
            self.turns_left = self.turns_left.checked_sub(1)?;
            if self.heap.size() + self.frames.len() + self.stack.len() > self.threshold {
                object = self.collect(object);
            }
            object = match self.run_closures(object) {
                Stop::Call(head) => self.call(head),
                Stop::IllTyped => self.ill_typed(),
                Stop::Unprepared(object) => {
                    let room = self.room_for(self.heap.info(object));
                    self.heap.reserve(room);
                    self.stack.reserve(room);
                    object
                }
                Stop::At(value) if self.heap.is_value(value) && self.stack.len() == self.base => {
                    let Some(frame) = self.frames.pop() else { return Some(value) };
                    self.base = frame.base as usize;
                    self.resume()
                }
                Stop::At(object) => self.enter(object),
            }
        }
    }

    /// What the inner loop leaves: a projection that was put off, or a neutral term with more eliminations.
    fn enter(&mut self, object: Ref) -> Ref {
        let info = self.heap.info(object);
        match self.heap.tag(object) {
            Tag::Selection => {
                let record = self.heap.fields(object)[0];
                start_thunk(&mut self.heap, &mut self.frames, &mut self.base, self.stack.len(), object);
                self.stack.extend([Ref::projection(info)].into_iter());
                record
            }
            Tag::Applied => {
                self.stack.extend(self.heap.fields(object).iter().rev().copied());
                self.call(info)
            }
            // Its value needs its value.
            Tag::Running => Exceeded::Steps.abort(),
            _ => self.ill_typed(),
        }
    }

    #[inline(always)]
    fn tick(&mut self) {
        self.eval.step();
        self.eval.stats.count(Counter::Reductions);
    }

    #[cold]
    fn ill_typed(&mut self) -> Ref {
        self.eval.met_ill_typed = true;
        self.stack.truncate(self.base);
        self.load(Term::UNKNOWN)
    }

    /// What stays alive counts against the limit on nodes, at two words a node.
    #[cold]
    fn collect(&mut self, mut current: Ref) -> Ref {
        self.open_natural = None;
        let thunks = self.frames.iter_mut().filter_map(|frame| frame.thunk.as_mut());
        let roots = self.globals.iter_mut().chain(self.stack.iter_mut()).chain(&mut self.slots).chain(thunks);
        self.heap.collect(&mut self.spare, roots.chain(&mut self.pairs).chain([&mut current]));
        self.sweep_large();
        let live = self.heap.size() + self.frames.len() + self.stack.len();
        let bytes = size_of_val(&self.frames[..]) + size_of_val(&self.calls[..]) + size_of_val(&self.slots[..]);
        if live + bytes / 4 > (self.eval.limits.nodes as usize * 2).min(heap::CAPACITY) {
            Exceeded::Nodes.abort();
        }
        self.threshold = live + (live + self.globals.len() + self.slots.len()).max(NURSERY);
        current
    }
}
