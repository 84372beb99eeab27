//! The machine's inner loop: it enters thunks and λs, and overwrites thunks, until something else is needed.

use super::code::{Arithmetic, Body, Code, Operation, Target};
use super::heap::{Heap, Ref, Tag};
use super::words::Words;
use super::{Frame, Machine};
use crate::eval::primitive::arithmetic::{self, Small};
use crate::stats::Counter;

/// Units run between two looks at the limit on steps.
const BURST: u32 = 1 << 12;

/// Why the inner loop has stopped.
pub(super) enum Stop {
    /// This object is not a thunk or a λ, or it is a value that no thunk waits for.
    At(Ref),
    /// This object's unit has no code yet, or too little room, or the burst is over.
    Unprepared(Ref),
    Call(u32),
    IllTyped,
}

impl Machine<'_, '_> {
    pub(super) fn run_closures(&mut self, object: Ref) -> Stop {
        let mut state = State {
            heap: std::mem::take(&mut self.heap),
            stack: std::mem::take(&mut self.stack),
            base: self.base,
            fuel: BURST,
            frames: &mut self.frames,
            locals: &mut self.locals,
            globals: &self.globals,
            code: &self.code,
        };
        let stop = state.run(object);
        let steps = u64::from(BURST - state.fuel);
        (self.heap, self.stack, self.base) = (state.heap, state.stack, state.base);
        self.eval.stats.add(Counter::Reductions, steps);
        self.eval.charge(steps);
        stop
    }
}

struct State<'s, 'a> {
    heap: Heap,
    stack: Words,
    base: usize,
    fuel: u32,
    frames: &'s mut Vec<Frame>,
    locals: &'s mut [Ref],
    globals: &'s [Ref],
    code: &'s Code<'a>,
}

impl State<'_, '_> {
    #[inline(always)]
    fn run(&mut self, mut object: Ref) -> Stop {
        loop {
            let (info, available) = (self.heap.info(object), self.stack.len() - self.base);
            if self.heap.is(object, Tag::Forward) {
                object = self.heap.target(object);
                continue;
            }
            let is_thunk = self.heap.is(object, Tag::Thunk);
            if !is_thunk && (available == 0 || !self.heap.is(object, Tag::Function)) {
                if available > 0 || !self.heap.is_value(object) || !self.update(object) {
                    return Stop::At(object);
                }
                continue;
            }
            let body = &self.code.bodies[info as usize];
            if self.fuel == 0 || self.heap.room().min(self.stack.room()) < body.room as usize {
                return Stop::Unprepared(object);
            }
            let held = self.heap.fields(object);
            let (own, needed) = (held.len(), body.inputs as usize - held.len());
            if available < needed {
                object = self.heap.extend_within(object, self.stack[self.base..].iter().rev().copied());
                self.stack.truncate(self.base);
                continue;
            }
            self.locals[..own].iter_mut().zip(held).for_each(|(local, field)| *local = field.plain());
            if is_thunk {
                start_thunk(&mut self.heap, self.frames, &mut self.base, self.stack.len(), object);
            } else if !self.take_arguments(own, needed) {
                return Stop::IllTyped;
            }
            self.execute(body);
            match body.target {
                Target::Local(place) => object = self.locals[place as usize],
                Target::Head(head) => return Stop::Call(head),
            }
        }
    }

    /// Hands a value to the last frame, if that is a thunk's.
    #[inline(always)]
    fn update(&mut self, value: Ref) -> bool {
        let Some(&Frame { thunk: Some(thunk), base }) = self.frames.last() else { return false };
        self.frames.pop();
        self.heap.forward(thunk, value.plain());
        self.base = base as usize;
        true
    }

    /// Moves arguments to the locals from `start` on. It fails on a projection.
    #[inline(always)]
    fn take_arguments(&mut self, start: usize, count: usize) -> bool {
        let rest = self.stack.len() - count;
        let arguments = self.stack.whole()[rest..rest + count].iter().rev();
        for (local, argument) in self.locals[start..start + count].iter_mut().zip(arguments) {
            if argument.field().is_some() {
                return false;
            }
            *local = argument.plain();
        }
        self.stack.truncate(rest);
        true
    }

    #[inline(always)]
    fn arithmetic(&mut self, operation: &Arithmetic) -> Ref {
        let number = |place: u32| self.heap.as_nat(self.heap.follow(self.locals[place as usize]));
        let operands = number(operation.operands[0]).zip(number(operation.operands[1]));
        match operands.and_then(|(left, right)| arithmetic::small(operation.primitive, &[left, right])) {
            Some(Small::Nat(value)) => self.heap.allocate_nat(value),
            Some(Small::Bool(value)) => self.globals[operation.truths[usize::from(value)] as usize],
            None => {
                let captured = operation.places.iter().map(|&place| self.locals[place as usize]);
                self.heap.allocate_within(Tag::Thunk, operation.unit, captured)
            }
        }
    }

    #[inline(always)]
    fn execute(&mut self, body: &Body) {
        self.fuel -= 1;
        for (place, operation) in (body.inputs as usize..).zip(&body.operations) {
            self.locals[place] = match *operation {
                Operation::Close(tag, unit, ref places) => {
                    self.heap.allocate_within(tag, unit, places.iter().map(|&place| self.locals[place as usize]))
                }
                Operation::Global(number) => self.globals[number as usize],
                Operation::Project(field) => Ref::projection(field),
                Operation::Irrelevant(place) => self.locals[place as usize].irrelevant(),
                Operation::Arithmetic(ref operation) => self.arithmetic(operation),
            };
        }
        for (elim, &place) in self.stack.grow(body.spine.len()).iter_mut().zip(&body.spine) {
            *elim = self.locals[place as usize];
        }
    }
}

/// Arranges for a thunk to get the value that is computed next. `top` is the height of the stack.
#[inline(always)]
pub(super) fn start_thunk(heap: &mut Heap, frames: &mut Vec<Frame>, base: &mut usize, top: usize, thunk: Ref) {
    match frames.last() {
        // In tail position it has the value of the thunk before it, so a loop piles up no frames.
        Some(&Frame { thunk: Some(outer), .. }) if top == *base => heap.forward(thunk, outer),
        _ => {
            heap.set_running(thunk);
            frames.push(Frame { thunk: Some(thunk.plain()), base: std::mem::replace(base, top) as u32 });
        }
    }
}
